import json
import os
import random
import select
import signal
import subprocess
import sys
from functools import partial

import pytest

MORPHO = [sys.executable, "-m", "morpho"]
EXACT = ("--exact", "--format", "xerox")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


@pytest.fixture(scope="module")
def model(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    (folder / "a.tsv").write_text(
        "re\tre\tNOUN\ngru\tgru\tNOUN\ncittà\tcittà\tNOUN\na\\n\ta\\t\tX\n", "utf-8"
    )
    (folder / "b.dict").write_text("re#ra\\SM[MS,MP\n")
    assert cli("compile", folder / "a.tsv", folder / "b.dict", "-o", folder / "m.morpho") == (
        "",
        "",
        0,
    )
    return folder / "m.morpho"


def start(*args, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*MORPHO, *args], **pipes, **options)


def test_the_three_formats(cli, model):
    assert cli("analyse", "gru", "-m", model, "zzz").out == "gru\tgru\tNOUN\nzzz\t\t\n"
    assert cli("analyze", "-m", model, *EXACT, "re", "zzz").out == (
        "re\tra+SM+MP\nre\tra+SM+MS\nre\tre+NOUN\n\nzzz\t+?\n\n"
    )
    reading = {"lemma": "città", "tag": "NOUN", "pos": "NOUN", "weight": 0, "source": "lexicon"}
    line = cli("analyse", "-m", model, "--format", "jsonl", "citta\u0300").out
    assert json.loads(line) == {"form": "citta\u0300", "readings": [reading]}
    assert cli("generate", "-m", model, stdin="ra\tSM+MS\n").out == "re\tra\tSM+MS\n"


@pytest.mark.parametrize("options", [EXACT, EXACT[1:]])
def test_untidy_input_stays_aligned(cli, model, options):
    tidy = "gru\tgru+NOUN\n\n\t+?\n\ngru\tgru+NOUN\n\n"
    for given in (
        "gru\n\ngru",
        "\ufeffgru\r\n\r\ngru\r\n",
        " gru\t\n \ngru \n",
        "gru\r\rgru".encode("utf-16"),
    ):
        assert cli("analyse", "-m", model, *options, stdin=given).out == tidy


@pytest.mark.parametrize(
    ("command", "known"),
    [("analyse", ["re", "città", "a\\n", ""]), ("generate", ["re+NOUN", "ra+SM+MS", "a\\t+X"])],
)
def test_the_kernels_cache_changes_no_answer(cli, model, command, known):
    rng = random.Random(1)
    lines = [rng.choice([*known, str(rng.randrange(3000))]) for _ in range(20_000)]
    lines += [f"word{number}" for number in range(20_000)] + lines[:500]
    answers = cli(command, "-m", model, *EXACT, "--", *dict.fromkeys(lines)).out.split("\n\n")
    expected = dict(zip(dict.fromkeys(lines), answers, strict=False))
    found = cli(command, "-m", model, *EXACT, stdin="\n".join(lines)).out
    assert found.split("\n\n")[:-1] == [expected[line] for line in lines]


def test_a_line_too_long_for_a_word(cli, model):
    out, err, status = cli("analyse", "-m", model, stdin="gru\n" + "x" * 70_000)
    assert (out, status) == ("gru\tgru\tNOUN\n", 1)
    assert "<stdin>:2: longer than the limit" in err


def test_a_bad_source_leaves_the_output_alone(cli, tmp_path):
    (tmp_path / "bad.tsv").write_text("re\tre\tNOUN\ngru\n")
    (tmp_path / "out").write_text("old")
    _, err, status = cli("compile", tmp_path / "bad.tsv", "-o", tmp_path / "out")
    assert status == 1 and "bad.tsv:2:" in err and "\n  gru\n" in err
    assert (tmp_path / "out").read_text() == "old"


def test_strict_turns_a_warning_into_an_error(cli, tmp_path):
    (tmp_path / "a.tsv").write_bytes(b"citt\xe0\tcitt\xe0\tNOUN\n")
    assert cli("compile", tmp_path / "a.tsv", "-o", tmp_path / "out", "--strict").status == 1
    assert not (tmp_path / "out").exists()
    _, err, status = cli("compile", tmp_path / "a.tsv", "-o", tmp_path / "out")
    assert status == 0 and err.startswith("morpho: warning: ")


@pytest.mark.parametrize(
    ("args", "status", "cause"),
    [
        ((), 2, "usage: morpho"),
        (("analyse", "re"), 2, "--model"),
        (("analyse", "-m", "fi", "re"), 1, "one of de, en, es, fr, it, pt"),
        (("analyse", "-m", __file__, "re"), 1, "not a morpho model"),
        (("compile", __file__, "-o", "out.morpho"), 1, "the extension must tell"),
        (("compile", "absent.tsv", "-o", "out.morpho"), 1, "absent.tsv"),
        (("compile", "a.tsv", "-o", "a.tsv"), 2, "would be overwritten"),
    ],
)
def test_exit_statuses(cli, args, status, cause):
    outcome = cli(*args)
    assert (outcome.out, outcome.status) == ("", status) and cause in outcome.err


@posix_only
@pytest.mark.parametrize("options", [(), EXACT])
def test_a_live_pipe_is_answered_and_ctrl_c_is_quiet(model, options):
    # A job in the background of a script ignores Ctrl-C, and its children would too.
    interruptible = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with start("analyse", "-m", model, *options, preexec_fn=interruptible) as process:
        process.stdin.write(b"gru\n")
        process.stdin.flush()
        assert select.select([process.stdout], [], [], 30)[0]
        assert process.stdout.readline().startswith(b"gru\tgru")
        process.send_signal(signal.SIGINT)
        assert (process.wait(30), process.stderr.read()) == (130, b"")


@posix_only
def test_a_closed_pipe_is_quiet(model):
    with start("analyse", "-m", model) as process:
        process.stdout.close()
        assert (process.communicate(b"re\n" * 50_000)[1], process.returncode) == (b"", 0)


@posix_only
def test_output_is_utf8_under_any_locale(model):
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    with start("analyse", "-m", model, "città", env=os.environ | ascii_only) as process:
        assert process.communicate() == ("città\tcittà\tNOUN\n".encode(), b"")


def test_lookup_imports_nothing_heavy(model):
    script = (
        "import sys; from morpho.cli.main import main; main(sys.argv[1:]); "
        "heavy = ('pynini', 'twolevel.', 'numpy', 'marisa_trie'); "
        "found = {name for name in sys.modules if name.startswith(heavy)} - {'twolevel.errors'}; "
        "print(*found, file=sys.stderr)"
    )
    for name in (model, "it"):
        command = [sys.executable, "-c", script, "analyse", "-m", name, "re", "zzzare"]
        assert subprocess.run(command, capture_output=True, check=True).stderr.strip() == b""
