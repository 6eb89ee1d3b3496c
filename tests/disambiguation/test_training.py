"""What training learns, and what it stores."""

import json
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest

import morpho
from morpho.disambiguation.perceptron.storage import Stored
from morpho.files.container import Container

SENTENCE = "Maria la porta nella casa."


@pytest.mark.parametrize("backend", ["perceptron", "hmm"])
@pytest.mark.parametrize("with_lexicon", [True, False])
def test_context_decides(cli, tagged, word_list, table, tmp_path, backend, with_lexicon):
    lexicon = ["-m", word_list] if with_lexicon else []
    cli("train", tagged, *lexicon, "--backend", backend, "-o", tmp_path / "m")
    rows = table(
        cli("tag", "-m", tmp_path / "m", stdin=f"{SENTENCE} Il gatto guarda la porta.").out
    )
    assert [" ".join(row[1:4]) for row in rows if row[1] in ("la", "porta")] == [
        *("la la PRON", "porta portare VERB", "la il DET"),
        *("la il DET", "porta porta NOUN"),
    ]


def test_the_lexicons_tags_are_lined_up_with_the_corpus(cli, trained, tagged, table):
    assert not re.search("lavano|gatti", tagged.read_text("utf-8"))
    rows = table(cli("tag", "-m", trained, stdin="Le ragazze lavano i gatti.").out)
    assert rows[2][2:4] == ["lavare", "VERB"]
    assert "Number=Plur|Person=3" in rows[2][5]
    assert rows[4][2:6] == ["gatto", "NOUN", "_", "Gender=Masc|Number=Plur"]


def test_a_convention_spreads_to_tags_that_the_corpus_lacks(cli, table, tmp_path):
    stems = ["cant", "parl", "salt", "ball", "suon", "gioc"]
    endings = {"o": 1, "i": 2, "a": 3}
    entries = [f"{s}{e}\t{s}are\tVERB+Person={n}\n" for s in stems for e, n in endings.items()]
    (tmp_path / "w.tsv").write_text("".join(entries))
    rows = [
        f"1\t{stem}{ending}\t{stem}are\tVERB\t_\tPerson={endings[ending]}|Voice=Act\t_\t_\t_\t_\n\n"
        for stem, ending in zip(stems, "oaoaoa", strict=True)
    ]
    (tmp_path / "c.conllu").write_text("".join(rows))
    cli("compile", tmp_path / "w.tsv", "-o", tmp_path / "w")
    cli("train", tmp_path / "c.conllu", "-m", tmp_path / "w", "-o", tmp_path / "m")
    assert table(cli("tag", "-m", tmp_path / "m", stdin="canti").out)[0][5] == "Person=2|Voice=Act"


def test_a_user_list_is_heard(cli, trained, table, tmp_path):
    (tmp_path / "user.tsv").write_text("va\tandare\tV:3s\n")
    result = cli("tag", "-m", trained, "--user", tmp_path / "user.tsv", stdin="Paolo va a Roma.")
    assert table(result.out)[1][2:4] == ["andare", "VERB"]


def retagged(tagged, path, change):
    lines = [line.split("\t") for line in tagged.read_text("utf-8").split("\n")]
    for cells in lines:
        if cells[0].isdigit():
            cells[3:6] = change(*cells[3:6])
    path.write_text("\n".join(map("\t".join, lines)), "utf-8")
    return path


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            lambda pos, _, feats: ["_", f"{pos[:2]}{len(feats) % 7}-----", "_"],
            ["_", "VE2-----", "_"],
        ),
        (lambda pos, _, feats: [f"{pos.lower()}+x", "_", "a|b"], ["verb+x", "_", "a|b"]),
    ],
)
def test_any_tagset(cli, tagged, table, tmp_path, change, expected):
    corpus = retagged(tagged, tmp_path / "c.conllu", change)
    expected = table(corpus.read_text("utf-8"))[1][3:6] if expected[0] == "_" else expected
    cli("train", corpus, "-o", tmp_path / "m")
    assert table(cli("tag", "-m", tmp_path / "m", stdin=SENTENCE).out)[2][3:6] == expected
    assert (
        json.loads(cli("eval", "-m", tmp_path / "m", corpus, "--format=json").out)["all"]["tag"]
        > 95
    )


def test_the_first_corpus_sets_the_conventions(cli, tagged, table, tmp_path):
    other = retagged(
        tagged, tmp_path / "o.conllu", lambda p, x, f: [p, x, f.replace("|VerbForm=Fin", "")]
    )
    for corpora, marked in ((tagged, other, other), True), ((other, tagged, tagged), False):
        cli("train", *corpora, "-o", tmp_path / "m")
        feats = table(cli("tag", "-m", tmp_path / "m", stdin=SENTENCE).out)[2][5]
        assert "Mood=Ind" in feats
        assert ("VerbForm=Fin" in feats) == marked


def test_named_sets_stand_side_by_side(cli, tagged, trained, table, tmp_path):
    lower = retagged(tagged, tmp_path / "c.conllu", lambda p, x, f: [p.lower(), x, f])
    cli(
        "train", lower, "-m", trained, "--name", "classic", "--backend", "hmm", "-o", tmp_path / "m"
    )
    for choice, pos in ([], "NOUN"), (["--statistics", "classic"], "noun"):
        assert table(cli("tag", "-m", tmp_path / "m", *choice, stdin="casa").out)[0][3] == pos
    assert "only classic, default" in cli("tag", "-m", tmp_path / "m", "--statistics", "x").err
    assert cli("analyse", "-m", tmp_path / "m", "casa").out == "casa\tcasa\tS:fs\n"


def test_training_is_reproducible(tagged, word_list, trained, tmp_path):
    for seed in "12":
        command = [sys.executable, "-m", "morpho", "train", tagged, "-m", word_list, "-o", seed]
        subprocess.run(command, check=True, cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": seed})
        assert (tmp_path / seed).read_bytes() == trained.read_bytes()


def test_one_word_is_a_corpus(cli, table, tmp_path):
    cli("train", "-", "-o", tmp_path / "m", stdin="1\ta\t_\tX\t_\t_\t_\t_\t_\t_\n")
    rows = table(cli("tag", "-m", tmp_path / "m", stdin="B 3 !").out)
    assert [row[2:4] for row in rows] == [["B", "X"], ["3", "X"], ["!", "X"]]


@pytest.mark.parametrize(
    ("arguments", "corpus", "message", "status"),
    [
        ([], "", "<stdin>: it has no tagged word", 1),
        ([], "1\ta\t_\t_\t_\t_\t_\t_\t_\t_\n", "<stdin>: it has no tagged word", 1),
        ([], "\n1\ta\tb\n", "<stdin>:2: a CoNLL-U row has 10 columns", 1),
        (["-O", "epoch=2"], None, "this chain takes perceptron.epochs", 2),
        (["-O", "epochs=x"], None, "a number from 1", 2),
        (["--name", "a/b"], None, "a name of statistics", 2),
    ],
)
def test_bad_input_leaves_no_model(cli, tagged, tmp_path, arguments, corpus, message, status):
    text = tagged.read_bytes() if corpus is None else corpus
    result = cli("train", "-", *arguments, "-o", tmp_path / "m", stdin=text)
    assert result.status == status
    assert message in result.err
    assert not list(tmp_path.iterdir())


def test_a_model_without_a_tagger_says_how_to_get_one(cli, word_list):
    assert "morpho train" in cli("tag", "-m", word_list, stdin="casa").err


def test_tokens_keep_their_other_readings_and_their_place(trained):
    model = pickle.loads(pickle.dumps(morpho.load(trained)))
    (tokens,) = model.tag(f"  {SENTENCE}")
    porta, nella = tokens[2:4]
    assert (porta.start, porta.end, porta.reading.lemma) == (11, 16, "portare")
    assert porta.rejected[0].tag == "NOUN+Gender=Fem+Number=Sing"
    assert 1 >= porta.scores[porta.reading] > porta.scores[porta.rejected[0]] >= 0
    assert [word.form for word in nella.reading.words] == ["in", "la"]
    assert [word.reading.pos for word in nella.words] == ["ADP", "DET"]
    assert model.tag(" ") == []


@pytest.mark.parametrize("backend", ["perceptron", "hmm"])
def test_format_version_1_still_opens(cli, table, backend):
    model = Path(__file__).parents[1] / "fixtures/tagger-v1.morpho"
    rows = table(cli("tag", "-m", model, "--statistics", backend, stdin=SENTENCE).out)
    assert " ".join(row[3] for row in rows) == "PROPN PRON VERB _ ADP DET NOUN PUNCT"


def test_a_later_format_version_is_refused(cli, trained, tmp_path):
    container = Container.open(trained)
    index = json.dumps(container.json("tagger/index") | {"version": 4}).encode()
    container.with_sections({"tagger/index": index}).save(tmp_path / "m")
    assert "format version 4" in cli("tag", "-m", tmp_path / "m").err


def test_unlike_corpora_in_one_file_are_told_apart(cli, tagged, table, tmp_path):
    first = tagged.read_text("utf-8") * 15
    other = first.replace("|VerbForm=Fin", "") * 2
    result = cli("train", "-", "--backend=hmm", "-o", tmp_path / "m", stdin=first + other)
    line = first.count("\n") + 1
    assert f"other conventions from line {line} on" in result.err
    assert "VerbForm=Fin" in table(cli("tag", "-m", tmp_path / "m", stdin=SENTENCE).out)[2][5]
    assert cli("train", "-", "--backend=hmm", "-o", tmp_path / "m", stdin=first * 3).err == ""


def test_a_user_list_may_be_in_the_corpuss_tagset(cli, tagged, table, tmp_path):
    (tmp_path / "user.tsv").write_text("piano\tpiano\tADV\n")
    cli("train", tagged, "-o", tmp_path / "m")
    for user, is_adverb in ([], False), (["--user", tmp_path / "user.tsv"], True):
        rows = table(cli("tag", "-m", tmp_path / "m", *user, stdin="Paolo mangia piano.").out)
        assert (rows[2][3] == "ADV") == is_adverb


@pytest.mark.parametrize("statistics", ["default", "cg3"])
def test_a_tagger_of_version_1_tags_exactly_as_it_did(cli, peer, tagged, tmp_path, statistics):
    """Its corpus has layered features, and its lexicon compounds, prefixes and joined words."""
    if statistics == "cg3":
        peer("vislcg3")
    model = Path(__file__).parents[1] / "fixtures/tagger-v1-styles.morpho"
    expected = model.with_suffix(f".{statistics}.jsonl").read_text("utf-8")
    text = " ".join(json.loads(line)["text"] for line in expected.splitlines())
    cli("train", tagged, "-m", model, "--name", "new", "--backend", "hmm", "-o", tmp_path / "m")
    for each in model, tmp_path / "m":
        arguments = "-m", each, "--statistics", statistics, "--format", "jsonl"
        assert cli("tag", *arguments, stdin=text).out == expected


@pytest.mark.parametrize("statistics", ["second", "perceptron"])
def test_format_version_2_opens(cli, table, statistics):
    model = Path(__file__).parents[1] / "fixtures/tagger-v2.morpho"
    rows = table(cli("tag", "-m", model, "--statistics", statistics, stdin=SENTENCE).out)
    assert " ".join(row[3] for row in rows) == "PROPN PRON VERB _ ADP DET NOUN PUNCT"


def test_a_layered_feature_is_one_feature_of_the_perceptron(cli, tmp_path):
    cli("train", "-", "-o", tmp_path / "m", stdin="1\ta\ta\tNOUN\t_\tN[psor]=Sing\t_\t_\t_\t_\n")
    stored = Stored.from_bytes(bytes(Container.open(tmp_path / "m").get("tagger/default/0")))
    assert [part for part in stored.part_numbers if " " not in part] == ["N[psor]=Sing"]
