import pytest

from morpho.dictionary import Dictionary, Entry, ListOptions, read_entries
from morpho.errors import SourceError, UsageError

TEXT = "e#e\\C[$e\\SF[FN\nsogni#sognare\\V[S2IP,S1CP{4}$sogno\\SM[MP\n"
ENTRIES = [
    Entry("e", "e", "C"),
    Entry("e", "e", "SF+FN"),
    Entry("sogni", "sognare", "V+S2IP"),
    Entry("sogni", "sognare", "V+S1CP", 4),
    Entry("sogni", "sogno", "SM+MP"),
]


def test_each_code_is_an_entry(write):
    assert list(Dictionary.open(write("a.dict", TEXT))) == ENTRIES


def test_writing_gives_a_line_to_each_form(tmp_path):
    Dictionary([ENTRIES[0], *ENTRIES[2:], ENTRIES[1]]).save(tmp_path / "a.dict")
    assert (tmp_path / "a.dict").read_text() == TEXT


def test_other_separators(write, awkward_entries):
    options = ListOptions(separators="\t§/:;")
    path = write("a.dict", "C#\tC#/N:S;P § c / V :\r\n\n")
    assert list(read_entries(path, options)) == [
        ("C#", "C#", "N+S"),
        ("C#", "C#", "N+P"),
        ("C#", "c", "V"),
    ]
    entries = awkward_entries(1, 300)
    Dictionary(entries).save(path, options)
    assert sorted(Dictionary.open(path, options)) == sorted(entries)


@pytest.mark.parametrize("separators", ["#$", "##$[,", "#$a[,", "#$%[,"])
def test_impossible_separators(write, separators):
    with pytest.raises(UsageError):
        list(read_entries(write("a.dict", TEXT), ListOptions(separators=separators)))


def test_only_the_escape_of_a_separator_is_one(write):
    path = write("a.dict", "C%23#C%23\\N[\n100%#%41\\N[\n,#,\\F[\n")
    assert list(read_entries(path)) == [("C#", "C#", "N"), ("100%", "%41", "N"), (",", ",", "F")]


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("re", 3, "expected '#'"),
        ("re#re", 6, "a part of speech after the lemma"),
        ("re#re\\SM", 9, "even with no code"),
        ("re#re\\SM[MS$", 13, "after the lemma"),
        ("#re\\SM[", 1, "the form is empty"),
        ("re#re\\[MS", 7, "the part of speech is empty"),
        ("C##C\\N[", 3, "write it %23"),
        ("re#re\\SM[MS re\\SF[FS", 15, "write it %5C"),
    ],
)
def test_a_fault_is_pointed_at(write, line, column, cause):
    with pytest.raises(SourceError, match=cause) as caught:
        list(read_entries(write("a.dict", f"{TEXT}{line}\n")))
    assert (caught.value.line, caught.value.column, caught.value.text) == (3, column, line)
