import gzip
import lzma

import pytest

from morpho.dictionary import Dictionary, Entry, ListOptions, read_entries
from morpho.errors import MorphoWarning, SourceError, UsageError

ROWS = [("città", "città", "N"), ("cani", "cane", "N,PL")]
TSV = "città\tcittà\tN\ncani\tcane\tN,PL\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", TSV),
        ("a.TSV.gz", gzip.compress(TSV.encode())),
        ("a.tsv.xz", lzma.compress(TSV.encode())),
        ("a.tsv", "\ufeff" + TSV.replace("\n", "\r\n")),
        ("a.tsv", TSV.replace("\n", "\r")[:-1]),
        ("a.csv", TSV.encode("utf-16")),
        ("a.tsv", "\n  \n città \tcittà\u00a0\t N\t\n\t\t\ncani\tcane\tN,PL\n\n"),
        ("a.tsv", '"città"\t"città"\t"N"\n"cani"\t"cane"\t"N,PL"\n'),
        ("a.tsv", "Form\tLemma\tTag\n" + TSV),
        ("a.tsv", "# form\tlemma\ttag\n" + TSV),
        ("a.csv", 'città,città,N\n,,\ncani, cane, "N,PL" \n'),
        ("a.csv", "città;città;N\ncani;cane;N,PL\n"),
        ("a.csv", "sep=|\ncittà|città|N\ncani|cane|N,PL\n"),
        ("a.csv", "Nouns;;\n\nTAG ;Note;Word form;LEMMA\nN;x;città;città\nN,PL;;cani;cane\n"),
        ("a.csv", 'Nouns, 2024\n"form","lemma","POS"\ncittà,città,N\ncani,cane,"N,PL"\n'),
    ],
)
def test_files_as_people_save_them(write, name, content):
    assert list(read_entries(write(name, content))) == ROWS


@pytest.mark.parametrize(
    "row",
    [
        ('"', '"', "PUNCT"),
        ("#bleich", "bleichen", 'VER -- "so", a+b'),
        ('"a', 'b"', '"x" y'),
        ("'=x", "-", ""),
        ("form", "form", "POS"),
        ("words", "word", "tag"),
        ("a,b,c", "d;e;f", "form,lemma,tag"),
        ("a\u2028b", "km/h", "0"),
    ],
)
def test_no_character_is_reserved_between_tabs(write, row):
    assert list(read_entries(write("a.tsv", "\t".join(row) + "\n" + TSV))) == [row, *ROWS]


@pytest.mark.parametrize(
    ("content", "tag"), [("cani,cane,N;PL;M", "N;PL;M"), ("cani;cane;N,PL,M", "N,PL,M")]
)
def test_the_signs_in_a_tag_are_not_taken_for_the_delimiter(write, content, tag):
    assert list(read_entries(write("a.csv", content))) == [("cani", "cane", tag)]


def test_columns_can_be_named(write):
    path = write("a.tsv", "cane\tcani\tN\tPL\n")
    options = ListOptions(columns=("lemma", "form", "pos", "tag"))
    assert list(read_entries(path, options)) == [("cani", "cane", "N+PL")]
    with pytest.raises(UsageError, match="must include form and lemma"):
        list(read_entries(path, ListOptions(columns=("form", "tag"))))


def test_a_space_is_kept_by_quotes_or_by_option(write):
    path = write("a.tsv", 'a\t"b "\tT\nc\td \tT\n')
    assert [row[1] for row in read_entries(path)] == ["b ", "d"]
    assert [row[1] for row in read_entries(path, ListOptions(keep_spaces=True))] == ["b ", "d "]


def test_a_fourth_column_of_numbers_is_the_counter(write):
    path = write("a.tsv", "a\tb\tT\t2\nc\td\tT\na\tb\tT\t 3\n")
    assert list(Dictionary.open(path)) == [Entry("a", "b", "T", 5), Entry("c", "d", "T", 0)]


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        (TSV.encode("cp1252"), "Windows-1252"),
        ("Nouns\n\n" + TSV, "taken for a title: Nouns"),
        ("a\tb\tc\nform\tlemma\ttag\n" + TSV, "a.tsv:1: above the header"),
    ],
)
def test_a_guess_is_announced(write, content, notice):
    with pytest.warns(MorphoWarning, match=notice):
        assert list(read_entries(write("a.tsv", content))) == ROWS


@pytest.mark.parametrize(
    ("name", "content", "line", "column", "cause"),
    [
        ("a.tsv", "cani cane N\n" + TSV, 1, 12, "expected 3 fields"),
        ("a.tsv", TSV + "\nre\tre\n", 4, 6, "found 2"),
        ("a.tsv", TSV * 20_000 + "re\t\tN\n", 40_001, 4, "the lemma is empty"),
        ("a.tsv", TSV + "re\tre\tN\tx\n", 3, 9, "more than the 3 fields"),
        ("a.tsv", "x" * 70_000 + "\tx\tN\n", 1, 1, "longer than the limit"),
        ("a.csv", "a,b,c\nre,re,N,PL\n", 2, 9, "quote a field"),
        ("a.csv", 'a,b,c\nre,"re,N\n', 2, 4, "does not end properly"),
        ("a.csv", 'a,b,c\nd,e,f\nre,"r\te",N\n', 3, 4, "holds a tab"),
        ("a.csv", "Title\nlemma,tag,note\na,b,c\n", 2, 1, "no form column"),
        ("a.csv", "form,lemma,tag,count\na,b,c,-1\n", 2, 7, "not a whole number"),
    ],
    ids=range(10),
)
def test_a_fault_is_pointed_at(write, name, content, line, column, cause):
    with pytest.raises(SourceError, match=cause) as caught:
        list(read_entries(write(name, content)))
    error = caught.value
    assert (error.line, error.column, error.text) == (line, column, content.split("\n")[line - 1])
