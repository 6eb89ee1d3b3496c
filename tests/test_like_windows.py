"""What differs on Windows, imitated on Linux: no flock, no fork, and no replacing of open files."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from morpho.dictionary import Dictionary

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"
SITE = """
import fcntl, glob, mmap, multiprocessing, os, pathlib, struct, subprocess, sys, types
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

# A shared flock shows other processes that a lock's file is open, and so cannot be removed.
def opening(path, *args, real=os.open, **options):
    descriptor = real(path, *args, **options)
    if str(path).endswith(".lock"):
        fcntl.flock(descriptor, fcntl.LOCK_SH)
    return descriptor

def removing(path, real=os.unlink, **options):
    if not str(path).endswith(".lock"):
        return refusing_open_files(real)(path, **options)
    with open(path) as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise PermissionError(13, "the file is in use") from None
        if not os.path.samestat(os.fstat(file.fileno()), os.stat(path)):
            raise PermissionError(13, "the file is in use")
        real(path)

def locking(descriptor, mode, size):
    region = struct.pack("hhqqi", fcntl.F_WRLCK, os.SEEK_CUR, 0, size, 0)
    try:
        fcntl.fcntl(descriptor, fcntl.F_OFD_SETLK, region)
    except BlockingIOError:
        raise PermissionError(13, "the region is locked") from None

os.open, os.replace, os.unlink = opening, refusing_open_files(os.replace), removing
sys.modules["msvcrt"] = types.SimpleNamespace(LK_NBLCK=2, locking=locking)
"""
WRITER = """
import sys
from morpho.dictionary import edit
print(flush=True); sys.stdin.read()
for _ in range(20):
    with edit("a.tsv", create=True) as dictionary:
        dictionary.add("cani", "cane", "NOUN", 1)
"""

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the imitation needs /proc")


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


def test_writers_take_turns_and_leave_no_lock(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(SITE)
    (folder := tmp_path / "words").mkdir()
    writers = [
        subprocess.Popen(
            [sys.executable, "-W", "error", "-c", WRITER],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(tmp_path)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        for _ in range(3)
    ]
    for writer in writers:
        with writer.stdout:
            writer.stdout.readline()
    for writer in writers:
        writer.stdin.close()
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    assert Dictionary.open(folder / "a.tsv").entries("cani")[0].uses == 60
    assert os.listdir(folder) == ["a.tsv"]
