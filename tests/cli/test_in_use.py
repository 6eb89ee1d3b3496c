"""Faults that users met: stray bytes, written tokens in searches, several files."""

import pytest

ROWS = """\
1 Parla parlare VERB _|2-3 della _ _ _|2 di di ADP _|3 la il DET Definite=Def;Gender=Fem
4 casa casa NOUN Gender=Fem|5-7 portamelo _ _ _|5 porta portare VERB _|6 me me PRON _
7 lo lo PRON _|8 =1+1 =1+1 SYM _"""


@pytest.fixture
def query(cli):
    rows = [row.split() for row in ROWS.replace("\n", "|").split("|")]
    text = "".join("\t".join([*r[:4], "_", r[4].replace(";", "|"), *"____"]) + "\n" for r in rows)
    return lambda *arguments: cli("query", *arguments, stdin=text + "\n").out


@pytest.mark.parametrize(
    ("pattern", "count"),
    [
        ('"della"', 1),
        ('[token="della"]', 1),
        ('"della" "casa" "portamelo"', 1),
        ('"la"', 1),
        ('[token="della" & pos="DET"]', 1),
        ("[word=lemma]", 5),
        ("[word!=lemma]", 3),
        (r'"\p{Lu}.*"', 1),
        ('[feats contains "Gender=Fem"]', 2),
        ('[feats matches "Gender=Fem"]', 1),
    ],
)
def test_hits_are_counted(query, pattern, count):
    assert query(pattern, "--count", "--strategy", "standard") == f"{count}\n"


def test_a_concordance_shows_what_was_written(query):
    assert query('"la"', "--format", "tsv") == "1\tParla\tdella\tcasa portamelo =1+1\n"


def test_no_cell_of_a_csv_file_is_a_formula(query):
    heading, row = query('[pos="SYM"]', "--format", "csv", "--context", "0").splitlines()
    assert heading.endswith("place,left,match,right")
    assert "=1+1" in row
    assert not row.split(",")[2].strip('"').startswith("=")


def test_one_zero_byte_does_not_make_the_input_utf16(cli):
    result = cli("analyse", "-m", "it", stdin=b"pane\nca\0ne\nvino\n")
    assert (result.status, "<stdin>:2" in result.err) == (1, True)


def test_a_file_name_for_a_text_gets_a_hint(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("analyse", "-m", "it", "--text", "story.txt").err == ""
    (tmp_path / "story.txt").write_text("pane")
    assert "--text < story.txt" in cli("analyse", "-m", "it", "--text", "story.txt").err


def test_a_tab_and_two_spaces_are_kept(cli):
    out = cli("tag", "-m", "it", stdin="Vado\tnel  mare blu.").out
    rows = [line.split("\t") for line in out.splitlines() if "SpacesAfter" in line]
    assert [(row[1], row[9]) for row in rows] == [
        ("Vado", r"SpacesAfter=\t"),
        ("nel", r"SpacesAfter=\s\s"),
    ]


def test_several_files_are_documents_with_distinct_ids(cli, tmp_path):
    files = [tmp_path / "a.txt", tmp_path / "b.txt"]
    for path in files:
        path.write_text("Piove. Nevica.")
    cli("tag", "-m", "it", *files, "--output-dir", tmp_path)
    joined = "".join(path.with_suffix(".conllu").read_text() for path in files)
    for text in joined, cli("tag", "-m", "it", *files).out:
        lines = text.splitlines()
        assert [x for x in lines if "newdoc" in x] == ["# newdoc id = a.txt", "# newdoc id = b.txt"]
        assert len({line for line in lines if "sent_id" in line}) == 4


def test_a_bundled_language_is_looked_up_as_a_dictionary(cli):
    assert "vino\tvino\tNOUN" in cli("dict", "lookup", "it", "vino").out


def test_lemmas_of_raw_text_are_counted_with_a_tagger(cli):
    out = cli(
        "dict", "frequencies", "--by", "lemma", "-m", "it", stdin="Il gatto vede i gatti."
    ).out
    assert "\tgatto\tNOUN\t2\t" in out


def test_a_long_table_is_looked_up_and_only_its_failures_are_traced(cli, tmp_path):
    words = [a + b + c for a in "abcdefghi" for b in "abcdefghi" for c in "abcdefghi"]
    (tmp_path / "a.lexc").write_text("LEXICON Root\n" + "".join(f"{w} # ;\n" for w in words[1:]))
    (tmp_path / "a.tsv").write_text("".join(f"{word}\t{word}\n" for word in words))
    result = cli("fst", "test", tmp_path / "a.lexc", tmp_path / "a.tsv")
    assert (result.status, result.out.count("should give")) == (1, 1)
    assert "aaa should give aaa" in result.out
