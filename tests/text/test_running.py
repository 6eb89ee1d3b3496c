import json
import re

import pytest

import morpho
from morpho.errors import MorphoError
from morpho.text import conllu, coverage
from morpho.text.formats import cg3
from morpho.text.running import analyse_text

LEXICON = """\
in	in	ADP
il	il	DET
l'	il	DET
nel	in	ADP+&il+DET
mare	mare	NOUN+Number=Sing
mari	mare	NOUN+Number=Plur
porta	porta	NOUN+Number=Sing
porta	portare	VERB+Person=3
"""
TEXT = "L\u2019onda  nel\nmare, 3. Il"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("running")
    (folder / "words.tsv").write_text(LEXICON, encoding="utf-8")
    (folder / "language.toml").write_text('sources = ["words.tsv"]\nword_boundary = "+&"\n')
    morpho.compile([folder]).save(folder / "m.morpho")
    return folder / "m.morpho"


def analysed(cli, model, *options):
    done = cli("analyse", "-m", model, "--text", *options, stdin=TEXT)
    assert (done.status, done.err) == (0, "")
    return done.out


def test_tokens_have_readings_and_sentences_an_empty_line(cli, model):
    assert analysed(cli, model, "--format", "lemmas") == (
        "L\u2019\til\nonda\nnel\tin il\nmare\tmare\n,\t,\n3\t3\n.\t.\n\nIl\til\n\n"
    )


def test_json_offsets_point_into_the_original(cli, model):
    tokens = [json.loads(line) for line in analysed(cli, model, "--format", "jsonl").splitlines()]
    assert [TEXT[t["start"] : t["end"]] for t in tokens] == [t["form"] for t in tokens]
    assert [r["pos"] for t in tokens[4:7] for r in t["readings"]] == ["PUNCT", "NUM", "PUNCT"]


def test_the_streams_hold_the_same_tokens_and_apertium_the_spaces(cli, model):
    stream = analysed(cli, model, "--format", "apertium")
    assert stream.startswith("^L\u2019/il<DET>$^onda/*onda$  ^nel/in<ADP>+il<DET>$\n^mare/")
    cohorts = cg3.read(analysed(cli, model, "--format", "cg3").split("\n"))
    assert [form for form, _ in cohorts] == re.findall(r"\^([^/]*)/", stream)


def test_exact_is_the_transducer_alone(cli, model):
    assert "3\t\t\n" in analysed(cli, model, "--exact")


def test_a_line_is_answered_before_the_next_is_read(model):
    lines = iter(["il mare.\n", "il"])
    assert next(analyse_text(morpho.load(model).analyser, lines)).endswith(".\t.\tPUNCT\n")
    assert next(lines) == "il"


def gold(*rows):
    cells = (row.split() for row in rows)
    return conllu.parse(f"{i}\t{f}\t{m}\t{u}\t_\t{x}\t_\t_\t_\t_" for i, f, m, u, x in cells)


def test_coverage_counts_each_measure_and_lists_the_misses(model):
    sentences = gold(
        "1-2 nel _ _ _",
        "1 in in ADP _",
        "2 il il DET _",
        "3 Mare mare NOUN Number=Sing",
        "4 porta portare VERB Person=2",
        "5 onde onda NOUN Number=Plur",
        "6 mari mare NOUN Number=Plur",
        "7 a/b a/b NOUN _",
    )
    result = coverage.measure(morpho.load(model).analyser, sentences)
    assert result.figures() == pytest.approx(
        {
            "lemma_in_lexicon": 75,
            "lemma_with_guesses": 75,
            "pairs_per_word": 1,
            "form_generated": 200 / 3,
            "first_form": 100,
            "forms_per_query": 1,
            "word_f1": 200 * 6 / (7 + 9),
        }
    )
    report = result.report(misses=5)
    assert "1\tonde\tonda/NOUN\t\n" in report
    assert "1\tporta\tportare+VERB+Person=2\t\n" in report
    assert "1\ta/b\ta / b\n" in report


def test_coverage_of_nothing_is_refused(model):
    with pytest.raises(MorphoError, match="no words"):
        coverage.measure(morpho.load(model).analyser, [])


PHRASES = ["sin", "sin embargo", "a pesar", "a pesar de que", "p. ej.", "d'accord avec", "de"]


@pytest.fixture(params=["tsv", "fcd", "lexc"])
def phrases(request, cli, tmp_path):
    source, model = tmp_path / "a.tsv", tmp_path / "a.morpho"
    source.write_text("".join(f"{form}\t{form}\tX\n" for form in PHRASES))
    if request.param == "fcd":
        assert cli("dict", "pack", source, "-o", tmp_path / "a.fcd").status == 0
        return tmp_path / "a.fcd"
    if request.param == "lexc":
        source = tmp_path / "a.lexc"
        entries = "".join(f"{form.replace(' ', '% ')} # ;\n" for form in PHRASES)
        source.write_text(f"LEXICON Root\n{entries}")
    assert cli("compile", source, "-o", model).status == 0
    return model


def test_the_longest_entry_with_spaces_is_one_token(cli, phrases):
    text = "Sin  embargo, a pesar de ti. A pesar de que p. ej. Ana sin\nembargo d'accord avec\n"
    lines = cli("analyse", "-m", phrases, "--text", "--format", "jsonl", stdin=text).out
    tokens = [json.loads(line) for line in lines.splitlines()]
    assert "|".join(token["form"] for token in tokens) == (
        "Sin  embargo|,|a pesar|de|ti|.|A pesar de que|p. ej.|Ana|sin|embargo|d'accord avec"
    )
    assert all(text[token["start"] : token["end"]] == token["form"] for token in tokens)
    assert tokens[0]["readings"][0]["lemma"] == "sin embargo"


def test_entries_with_spaces_are_found_in_a_line_of_any_length(cli, phrases):
    out = cli("analyse", "-m", phrases, "--text", stdin="a pesar de que " * 20_000).out
    assert [line.split("\t")[0] for line in out.split("\n") if line] == ["a pesar de que"] * 20_000
