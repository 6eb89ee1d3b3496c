import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import morpho
from morpho.files.atomic import atomic_write

FIXTURE = Path(__file__).parents[1] / "fixtures" / "model-v1.morpho"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


def test_a_version_1_model_opens_whole():
    model = morpho.load(FIXTURE)
    assert [each.analysis for each in model.analyse("Bücher")] == [
        "Buch+NOUN+Gender=Neut+Number=Plur"
    ]
    assert model.generate("ansagen", "VERB+VerbForm=Part") == ["angesagt"]
    assert [word.form for word in model.analyse("zum")[0].words] == ["zu", "dem"]
    assert [(each.lemma, each.source) for each in model.analyse("malte")[:1]] == [
        ("malen", "guess")
    ]


def test_any_damage_gets_a_one_line_refusal(tmp_path):
    content = FIXTURE.read_bytes()
    flipped = [
        content[:at] + bytes([content[at] ^ 4]) + content[at + 1 :] for at in range(len(content))
    ]
    for number, damaged in enumerate(
        [b"", b"PK\3\4", content[:20], content[:-1], content + b"\0", *flipped]
    ):
        path = tmp_path / f"{number}.morpho"
        path.write_bytes(damaged)
        with pytest.raises(morpho.ModelError, match=rf"\A[^\n]*{path.name}: [^\n]+\Z"):
            morpho.load(path)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_write(tmp_path / "out") as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@linux_only
def test_a_write_keeps_links_and_permissions(tmp_path):
    (tmp_path / "real").write_text("old")
    (tmp_path / "real").chmod(0o600)
    (tmp_path / "link").symlink_to("real")
    with atomic_write(tmp_path / "link") as file:
        file.write(b"new")
    assert (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


@linux_only
def test_a_kill_leaves_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    script = (
        "import os, sys; from morpho.files.atomic import atomic_write\n"
        "with atomic_write(sys.argv[1]) as file: "
        "file.write(b'new'); file.flush(); os.kill(os.getpid(), 9)"
    )
    done = subprocess.run([sys.executable, "-c", script, tmp_path / "out"], check=False)
    assert done.returncode == -signal.SIGKILL
    assert (tmp_path / "out").read_text() == "old"


@linux_only
def test_a_full_disk_leaves_the_old_file(tmp_path):
    import resource

    (tmp_path / "a.tsv").write_text("re\tre\tNOUN\n")
    (tmp_path / "out").write_text("old")
    done = subprocess.run(
        [
            sys.executable,
            "-B",
            "-m",
            "morpho",
            "compile",
            tmp_path / "a.tsv",
            "-o",
            tmp_path / "out",
        ],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40, 40)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "cannot write" in done.stderr
    assert (tmp_path / "out").read_text() == "old"
    assert sorted(os.listdir(tmp_path)) == ["a.tsv", "out"]
