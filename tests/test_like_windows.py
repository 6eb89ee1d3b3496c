"""What differs on Windows, imitated on Linux: no flock, no fork, and no replacing of open files."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
SITE = """
import glob, mmap, multiprocessing, os, pathlib, subprocess, sys
sys.modules["fcntl"] = None
del mmap.MAP_SHARED, os.O_TMPFILE
multiprocessing.set_start_method("spawn")

def refusing_open_files(call):
    def checked(*paths, **options):
        held = {os.path.realpath(link) for link in glob.glob("/proc/self/fd/*")}
        held.update(pathlib.Path("/proc/self/maps").read_text().split())
        if not options and held & set(map(os.path.realpath, paths)):
            raise PermissionError(13, "the file is in use")
        return call(*paths, **options)
    return checked

os.replace, os.unlink = refusing_open_files(os.replace), refusing_open_files(os.unlink)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="open files are found through /proc")
def test_files_are_replaced_and_jobs_are_started(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(SITE)
    (tmp_path / "a.tsv").write_text("cani\tcane\tNOUN\n")
    (tmp_path / "story.txt").write_text("I cani dormono.\n")
    (tmp_path / "a.conllu").write_bytes((EXAMPLES / "tagged.conllu").read_bytes())

    def morpho(command):
        done = subprocess.run(
            [sys.executable, "-m", "morpho", *command.split()],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(tmp_path)},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, done.stderr
        assert "sitecustomize" not in done.stderr
        return done.stdout

    morpho("dict pack a.tsv -o a.fcd")
    for dictionary in "a.fcd", "a.tsv":
        morpho(f"dict add {dictionary} gatti gatto NOUN")
        assert "\tgatto\t" in morpho(f"dict lookup {dictionary} gatti")
    morpho("compile a.fcd -o a.morpho")
    morpho("train a.conllu -m a.morpho -o a.morpho")
    assert "\tcane\t" in morpho("tag -m a.morpho --jobs 2 story.txt")
