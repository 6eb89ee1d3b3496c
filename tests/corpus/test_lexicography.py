import json

import pytest

from morpho.dictionary import Dictionary

WORDS = """\
canta	cantare	VERB+Number=Sing+Person=3
canta	cantare	VERB+Mood=Imp+Person=2
cantavano	cantare	VERB+Tense=Imp
canto	cantare	VERB+Person=1
canto	canto	NOUN
il	il	DET
l'	il	DET
lodavano	lodare	VERB+Tense=Imp
nel	in	ADP+&il+DET
portavano	portare	VERB+Tense=Imp
"""


def conllu(*rows):
    lines = []
    for row in rows:
        number, form, lemma, upos, xpos, feats = (*row.split(), *"____")[:6]
        lines.append("\t".join([number, form, lemma, upos, xpos, feats, *"____"]))
    return "# text\n" + "\n".join(lines) + "\n\n"


TAGGED = conllu(
    "1 Il il DET",
    "2 Gallo gallo NOUN",
    "3 canta cantare VERB _ Mood=Ind|Person=3",
    "4-5 nel",
    "4 in in ADP",
    "5 il il DET",
    "6 canto canto NOUN _ Number=Sing",
    "7 = = SYM",
    "8 . . PUNCT",
)


@pytest.fixture
def words(tmp_path):
    path = tmp_path / "words.tsv"
    path.write_text(WORDS)
    return path


def used(path):
    return {f"{e.form} {e.tag}": e.uses for e in Dictionary.open(path) if e.uses}


def test_raw_text_counts_for_every_reading(cli, words):
    result = cli("dict", "count", words, stdin="Il canto, l’eco: IL CANTO 12.")
    assert "counted 5 of 6 words" in result.err
    assert used(words) == {"il DET": 2, "l' DET": 1, "canto NOUN": 2, "canto VERB+Person=1": 2}
    cli("dict", "count", words, stdin="il")
    assert used(words)["il DET"] == 3
    cli("dict", "count", words, "--reset", stdin="il")
    assert used(words) == {"il DET": 1}


@pytest.mark.parametrize("add", [False, True])
def test_tagged_text_counts_for_the_reading_that_it_has(cli, words, add):
    cli("dict", "count", words, *["--add"] * add, stdin=TAGGED)
    assert used(words) == {
        "il DET": 2,
        "canta VERB+Number=Sing+Person=3": 1,
        "canto NOUN": 1,
        "nel ADP+&il+DET": 1,
    } | ({"gallo NOUN": 1, "in ADP": 1} if add else {})


def test_another_tagset_is_matched_by_lemma_and_xpos(cli, tmp_path):
    path = tmp_path / "a.dict"
    path.write_text("porta#porta\\SF[FS$portare\\V[S3IP,S2MP\n")
    text = conllu("1 porta porta NOUN", "2 porta portare VERB V+S2MP", "3 porta portare VERB")
    cli("dict", "count", path, stdin=text)
    assert path.read_text() == "porta#porta\\SF[FS{1}$portare\\V[S3IP{1},S2MP{2}\n"


def test_a_bad_corpus_changes_no_counter(cli, words):
    result = cli("dict", "count", words, stdin=TAGGED + "1\til\til\n")
    assert (result.status, words.read_text()) == (1, WORDS)
    assert "<stdin>:12" in result.err


def test_counters_rank_the_readings_of_a_model(cli, words, tmp_path):
    cli("dict", "count", words, stdin=TAGGED)
    cli("dict", "pack", words, "-o", tmp_path / "a.fcd")
    cli("compile", words, "-o", tmp_path / "a.morpho")
    for model in ("a.fcd", "a.morpho"):
        out = cli("analyse", "-m", tmp_path / model, "--format", "jsonl", "canto").out
        assert [(r["lemma"], round(r["weight"], 2)) for r in json.loads(out)["readings"]] == [
            ("canto", 0.0),
            ("cantare", 0.69),
        ]


def test_unknown_words_come_by_frequency(cli, words):
    text = "Zebre e zebre. Il canto di Ugo, 1999: zebre di www.example.org"
    assert cli("dict", "unknown", words, "--guesses", 0, stdin=text).out.splitlines() == [
        "zebre\tzebre\t?\t3",
        "di\tdi\t?\t2",
        "Ugo\tUgo\t?\t1",
        "e\te\t?\t1",
    ]


def test_guessed_entries_can_be_added(cli, words, tmp_path):
    new, text = tmp_path / "new.csv", "saltavano il saltavano zzz"
    cli("dict", "unknown", words, "--min-count", 2, "-o", new, stdin=text)
    cli("dict", "add", words, "--from", new)
    assert list(Dictionary.open(words))[-1] == ("saltavano", "saltare", "VERB+Tense=Imp", 2)
    assert cli("dict", "unknown", words, "--min-count", 2, stdin=text) == ("", "", 0)


def test_a_model_can_be_the_dictionary_or_the_guesser(cli, words, tmp_path):
    model, mine = tmp_path / "a.morpho", tmp_path / "mine.tsv"
    cli("compile", words, "-o", model)
    mine.write_text("re\tre\tNOUN\n")
    assert cli("dict", "unknown", model, "--then", mine, stdin="il re di").out == "di\tdi\t?\t1\n"
    assert cli("dict", "unknown", mine, "-m", model, stdin="il re").out == "il\til\tDET\t1\n"


def test_frequencies_of_forms_and_lemmas(cli):
    forms = cli("dict", "frequencies", stdin=TAGGED).out.splitlines()
    assert forms[:2] == ["rank\tform\tcount\tper_million", "1\t.\t1\t125000.0"]
    lower = cli("dict", "frequencies", "--lower", "--min-count", 2, stdin=TAGGED).out
    assert lower.splitlines()[1:] == ["1\til\t2\t250000.0"]
    lemmas = cli("dict", "frequencies", "--by", "lemma", "--no-punctuation", stdin=TAGGED).out
    assert lemmas.splitlines()[1:4] == [
        "1\til\tDET\t2\t285714.3",
        "2\t=\tSYM\t1\t142857.1",
        "2\tcantare\tVERB\t1\t142857.1",
    ]


def test_frequencies_for_a_spreadsheet(cli, tmp_path):
    cli("dict", "frequencies", "-o", tmp_path / "a.csv", stdin=TAGGED)
    assert "\n1,'=,1,125000.0\n" in (tmp_path / "a.csv").read_text()


def test_raw_text_has_no_lemmas(cli):
    result = cli("dict", "frequencies", "--by", "lemma", stdin="il canto")
    assert (result.status, "no lemmas" in result.err) == (1, True)
