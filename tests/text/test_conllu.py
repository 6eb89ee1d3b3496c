import io

import pytest

from morpho.errors import MorphoWarning, SourceError
from morpho.text import conllu


def row(id, form, lemma="_", upos="_", feats="_", misc="_"):
    return f"{id}\t{form}\t{lemma}\t{upos}\t_\t{feats}\t_\t_\t_\t{misc}\n"


FIRST = (
    "# sent_id = a=1\n# free comment\n"
    + row("1-2", "nel")
    + row(1, "in", "in", "ADP")
    + row(2, "il", "il", "DET", "Definite=Def|Number=Sing")
    + row("2.1", "gap")
    + row(3, "New York", misc="SpaceAfter=No|Gloss=a")
    + row(4, "#")
    + "\n"
)
SECOND = "# text = Sì\n" + row("0.1", "gap") + row(1, "Sì") + "\n"
CORPUS = FIRST + SECOND


def parse(text, **options):
    return list(conllu.parse(text.splitlines(), "c.conllu", **options))


def test_everything_is_written_back():
    out = io.StringIO()
    conllu.write(parse(CORPUS), out)
    assert out.getvalue() == CORPUS


def test_words_tokens_comments_and_line_numbers():
    first, second = parse(CORPUS)
    assert [(w.form, w.line) for w in first.words] == [
        ("in", 4), ("il", 5), ("New York", 7), ("#", 8),
    ]  # fmt: skip
    assert [(t.form, len(t.words)) for t in first.tokens] == [("nel", 2), ("New York", 1), ("#", 1)]
    assert (first.get_comment("sent_id"), first.text) == ("a=1", "nel New York#")
    assert (second.line, second.text) == (10, "Sì")


def test_tags_and_misc_are_edited_in_place():
    word = parse(CORPUS)[0].words[2]
    word.tag = "NUM+NumType=Card+Number=Plur"
    word.set_misc("SpaceAfter", None)
    word.set_misc("Sense", "x")
    assert (word.upos, word.feats) == ("NUM", "Number=Plur|NumType=Card")
    assert word.misc == "Gloss=a|Sense=x"


@pytest.mark.parametrize(
    "saved",
    [
        CORPUS.replace("\n", "\r\n").encode("utf-8-sig"),
        CORPUS.replace("\n", "\r").encode("utf-16"),
        CORPUS.replace("\n", "\n \n").encode(),
        CORPUS.replace("\n\n", "\n").rstrip().encode(),
        CORPUS.replace("\t", " \t ").replace("\n", "\t\n").encode(),
        CORPUS.replace("\t_", "\t").encode(),
    ],
    ids=["bom-crlf", "utf16-cr", "blank-rows", "no-blank-rows", "spaces", "empty-cells"],
)
def test_the_way_a_file_was_saved_changes_nothing(saved, tmp_path):
    (tmp_path / "c.conllu").write_bytes(saved)
    assert "".join(map(str, conllu.read(tmp_path / "c.conllu"))) == CORPUS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (row(1, "a") + "2\tb\tb\n", "c.conllu:2: a CoNLL-U row has 10 columns .* found 3"),
        ("Plain text.", "c.conllu:1: .* found no tab"),
        (row(1, "a") + row(3, "b"), "c.conllu:2: expected word 2, found ID 3"),
        (row("x", "a"), "c.conllu:1: 'x' is not an ID"),
        (row("1-3", "a") + row(1, "a"), "c.conllu:1: range 1-3 runs past the end"),
        (row("1-2", "a") + row(1, "a") + row("2-3", "a"), "c.conllu:3: range 2-3 must span"),
    ],
)
def test_faults_are_placed(text, message):
    with pytest.raises(SourceError, match=message):
        parse(text)


def test_a_last_comment_is_not_lost_silently():
    with pytest.warns(MorphoWarning, match="c.conllu:14"):
        parse(CORPUS + "# the end\n")


def test_an_endless_sentence_is_refused():
    with pytest.raises(SourceError, match="more than"):
        list(conllu.parse(iter(lambda: "# comment", None)))


def test_raw_text_is_told_from_conllu():
    assert conllu.looks_like_conllu(CORPUS.splitlines())
    assert not conllu.looks_like_conllu(["#hashtag", "1 giorno di sole"])


def test_a_real_treebank_is_written_back(data):
    path = data / "treebanks/cs_pud-ud-test.conllu"
    assert "".join(map(str, conllu.read(path))) == path.read_text(encoding="utf-8")
