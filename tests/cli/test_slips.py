"""Slips at the shell, under every command: none may lose a file or pass in silence."""

import gzip
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import morpho
from morpho.cli import analyse
from morpho.files.container import Container

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    (tmp_path / "à.tsv").write_text("città\tcittà\tN\n", "utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def shell(line, **environment):
    command = ["sh", "-c", f'"$0" -m morpho {line}', sys.executable]
    done = subprocess.run(command, capture_output=True, env={**os.environ, **environment})
    return done.stdout.decode(), done.stderr.decode(), done.returncode


@pytest.mark.parametrize(
    "line",
    [
        "compile à.tsv -o nouns.lexc",
        "senses train senses.conllu -o senses.conllu",
        "senses train senses.conllu -o tagged.conllu",
        "query --index tagged.conllu -o treebank.conllu",
        "dict frequencies à.tsv -o à.tsv",
        "dict unknown à.tsv sonetto.txt -o à.tsv",
        "induce treebank.conllu -o treebank.conllu",
    ],
)
def test_an_output_never_replaces_a_source(cli, line):
    target = Path(line.split()[-1])
    before = target.read_bytes()
    outcome = cli(*line.split())
    assert (outcome.status, target.read_bytes()) == (2, before)
    assert "would be overwritten" in outcome.err


def test_a_dash_is_never_a_file_name(cli):
    assert cli("compile", "à.tsv", "-o", "-").status == 2
    assert cli("tagset", "corpus", "-t", "reduced.tagset", "tagged.conllu", "-o", "-").out
    assert not Path("-").exists()
    expected = cli("query", "[]", "tagged.conllu").out
    assert cli("compile", "à.tsv", "-o", "./-").status == 0
    assert cli("query", "[]", stdin=Path("tagged.conllu").read_bytes()).out == expected
    assert cli("dict", "pack", "à.tsv", "-o", "./-").status == 0
    assert cli("dict", "list", "-", stdin="re\tre\tN\n").out.startswith("re\t")


@pytest.mark.parametrize(
    "line",
    [
        "tagset corpus -t reduced.tagset tagged.conllu -o",
        "cascade run sonetto.rules sonetto.txt -o",
        "induce treebank.conllu --relabel",
    ],
)
def test_an_output_is_compressed_if_its_name_says_so(cli, line):
    assert [cli(*line.split(), name).status for name in ("out", "out.gz")] == [0, 0]
    assert gzip.decompress(Path("out.gz").read_bytes()) == Path("out").read_bytes() != b""


@pytest.mark.parametrize(
    "line",
    [
        "analyse -m bare.morpho re",
        "eval --coverage -m bare.morpho tagged.conllu",
        "fst export -m bare.morpho",
        "cascade annotate -m bare.morpho sonetto.txt",
        "dict unknown bare.morpho sonetto.txt",
    ],
)
def test_a_model_without_a_lexicon_is_refused_where_one_is_needed(cli, line):
    Container({}).save("bare.morpho")
    out, err, status = cli(*line.split())
    assert (out, status, err.count("\n")) == ("", 1, 1)
    assert "bare.morpho: the model has no lexicon" in err


@pytest.mark.parametrize(
    "line", ["query @ tagged.conllu", "dict lookup à.tsv @", "induce treebank.conllu --word @"]
)
def test_a_word_with_a_stray_byte_is_refused(cli, line):
    outcome = cli(*line.replace("@", '"citt\udce0"').split())
    assert outcome.status == 1 and "is not UTF-8" in outcome.err


def test_operands_may_follow_options_under_a_subcommand(cli):
    outcome = cli("tagset", "split", "A+x=1", "--encoding", "utf-8", "B+y=2")
    assert (outcome.status, len(outcome.out.splitlines())) == (0, 2)


def test_an_empty_transducer_is_reported(cli):
    Path("none.att").touch()
    assert "none.att: the transducer has no" in cli("compile", "none.att", "-o", "m.morpho").err


def test_a_library_that_cannot_be_loaded_gets_one_line(cli, monkeypatch):
    def fail(args):
        raise ImportError("\nadvice\n\nlibm.so: failed to map segment\n")

    monkeypatch.setattr(analyse, "run", fail)
    message = "morpho: error: cannot load a library: libm.so: failed to map segment\n"
    assert cli("analyse", "-m", "it") == ("", message, 1)


def test_half_a_surrogate_pair_in_a_section_is_damage():
    container = Container({"bad": rb'["\ud800"]', "good": rb'["\ud83d\ude00"]'})
    assert container.json("good") == ["😀"]
    with pytest.raises(morpho.ModelError, match="damaged"):
        container.json("bad")


def test_one_word_is_not_taken_for_many():
    with pytest.raises(TypeError):
        morpho.compile("à.tsv").analyse_many("città")


@posix_only
def test_accents_in_words_and_file_names_under_an_ascii_locale():
    locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert shell("dict lookup à.tsv città", **locale) == ("città\tcittà\tN\t0\n", "", 0)


@posix_only
def test_closed_standard_streams():
    assert shell("compile à.tsv -o m.morpho <&- >&- 2>&-") == ("", "", 0)
    assert shell("analyse -m absent re 2>&-") == ("", "", 1)
    _, err, status = shell("analyse -m m.morpho re >&-")
    assert (status, err.count("\n")) == (1, 1)
