"""CoNLL-U Plus is read by its header, and written back in the same columns."""

import random

import pytest

from morpho.errors import SourceError
from morpho.text import conllu

STANDARD = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC"
WORDS = [["I", "gatti", "dormono"], ["#", "Bevo", "vino"]]


def plus(columns, **cells):
    def row(number, form):
        own = {"ID": str(number), "FORM": form, "MY:NE": f"n{number}", **cells}
        return "\t".join(own.get(name, "_") for name in columns.split()) + "\n"

    sentences = ("".join(row(*word) for word in enumerate(each, 1)) + "\n" for each in WORDS)
    return f"# global.columns = {columns}\n" + "# a comment\n".join(sentences)


@pytest.mark.parametrize("seed", range(40))
def test_any_choice_of_columns_reads_back(seed):
    rng = random.Random(seed)
    names = ["FORM", *rng.sample([*STANDARD.replace("FORM", "MY:NE").split()], rng.randint(1, 10))]
    rng.shuffle(names)
    text = plus(" ".join(names), LEMMA="x", MISC="A=b")
    sentences = list(conllu.parse(text.splitlines()))
    assert [[row.form for row in each.words] for each in sentences] == WORDS
    assert {row.lemma for row in sentences[1].rows} == {"x" if "LEMMA" in names else "_"}
    assert "".join(map(str, sentences)) == text


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize(
    "columns", [f"{STANDARD} MY:NE", "FORM MISC UPOS LEMMA ID FEATS XPOS HEAD DEPREL DEPS"]
)
def test_tagging_fills_the_named_columns(cli, columns, jobs):
    done = cli("tag", "-m", "it", "--jobs", jobs, stdin=plus(columns))
    assert (done.out.splitlines()[0], done.err) == (f"# global.columns = {columns}", "")
    cats = dict(zip(columns.split(), done.out.splitlines()[2].split("\t"), strict=True))
    assert (cats["FORM"], cats["LEMMA"], cats["UPOS"]) == ("gatti", "gatto", "NOUN")
    assert cats.get("MY:NE", "n2") == "n2"


def test_a_result_without_a_column_is_not_dropped_in_silence(cli, tmp_path):
    text = plus("ID FORM UPOS MY:NE")
    done = cli("tag", "-m", "it", stdin=text)
    assert "2\tgatti\tNOUN\tn2\n" in done.out
    assert done.err.count("has no column LEMMA or FEATS") == 1
    assert cli("tag", "-m", "it", "--format", "tsv", stdin=text).err == ""
    (tmp_path / "a").write_text(text)
    (tmp_path / "b").write_text("Ciao.")
    assert "other columns" in cli("tag", "-m", "it", tmp_path / "a", tmp_path / "b").err


def test_a_search_reads_the_header(cli, tmp_path):
    (tmp_path / "a.conllup").write_text(plus("UPOSTAG FORM", UPOSTAG="X"))
    assert cli("query", "--count", '[pos="X"]', tmp_path / "a.conllup").out.split()[0] == "6"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# global.columns = ID LEMMA\n1\ta", ":1: global.columns must name the column FORM"),
        ("# global.columns = FORM A A", ":1: global.columns names A twice"),
        ("# global.columns = ID FORM A\n1\ta", ":2: a CoNLL-U row has 3 columns"),
        ("# global.columns = ID FORM\n1\ta\n# global.columns = FORM ID\nb\t2", ":3: the columns"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(SourceError, match=message):
        list(conllu.parse(text.splitlines()))
