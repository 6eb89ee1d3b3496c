import pytest

from morpho.dictionary import Dictionary, Entry, PackedDictionary

ENTRIES = [
    Entry("canta", "cantare", "V+S3", 2),
    Entry("canto", "cantare", "V+S1", 1),
    Entry("canto", "canto", "N+S", 9),
    Entry("città", "città", "N+S"),
    Entry("gatti", "gatto", "N+P", 4),
]


@pytest.fixture(params=[".tsv", ".csv", ".dict", ".fcd"])
def words(request, tmp_path):
    path = tmp_path / f"words{request.param}"
    Dictionary(ENTRIES).save(path)
    return path


def entries_of(path):
    return sorted(Dictionary.open(path))


@pytest.mark.parametrize("flags", [[], ["--huffman"]])
def test_pack_and_unpack_give_the_same_file(cli, words, tmp_path, flags):
    packed, back = tmp_path / "packed.fcd", tmp_path / f"back{words.suffix}"
    assert cli("dict", "pack", words, "-o", packed, *flags) == ("", "", 0)
    assert PackedDictionary.open(packed).huffman == bool(flags)
    assert cli("dict", "unpack", packed).out.startswith("canta\tcantare\tV+S3\t2\n")
    if words.suffix != ".fcd":
        cli("dict", "unpack", packed, "-o", back)
        assert back.read_bytes() == words.read_bytes()


def test_a_bad_list_leaves_the_output_alone(cli, tmp_path):
    packed = tmp_path / "a.fcd"
    packed.write_bytes(b"old")
    result = cli("dict", "pack", "-", "-o", packed, stdin="a\tb\tc\nd\te\n")
    assert (result.status, packed.read_bytes()) == (1, b"old")
    assert "<stdin>:2:4: expected 3 fields" in result.err
    assert "no entries" in cli("dict", "pack", "-", "-o", packed).err


def test_unimorph_order(cli):
    result = cli("dict", "list", "-", "--unimorph", stdin="cane\tcani\tN;PL\n")
    assert result.out == "cani\tcane\tN;PL\n"


def test_lookup(cli, words):
    assert cli("dict", "lookup", words, stdin="canto\n\ncitta\u0300\nzz").out.splitlines() == [
        "canto\tcanto\tN+S\t9",
        "canto\tcantare\tV+S1\t1",
        "\t\t\t",
        "citta\u0300\tcittà\tN+S\t0",
        "zz\t\t\t",
    ]


def test_dictionaries_are_consulted_in_order(cli, words, tmp_path):
    mine = tmp_path / "mine.tsv"
    mine.write_text("gatti\tGatti\tPROPN\n")
    first, second = f"gatti\tGatti\tPROPN\t0\t{mine}\n", f"canta\tcantare\tV+S3\t2\t{words}\n"
    assert cli("dict", "lookup", mine, "--then", words, "gatti", "canta").out == first + second
    every = cli("dict", "lookup", mine, "gatti", "--then", words, "--all").out
    assert every == f"{first}gatti\tgatto\tN+P\t4\t{words}\n"


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        (["--prefix", "cant"], [0, 1, 2]),
        (["--pattern", "*tt?"], [3, 4]),
        (["--regex", "c.*[aà]"], [0, 3]),
        (["--lemma", "cantare"], [0, 1]),
        (["--lemma", "cantare", "--prefix", "canto"], [1]),
        (["--tag", "N+S"], [2, 3]),
        (["--tag", "*+S?"], [0, 1]),
        (["--pos", "N", "--by-count"], [2, 4, 3]),
        (["--min-count", 2, "--max-count", 4], [0, 4]),
        (["--max-count", 0], [3]),
        (["--prefix", "z"], []),
    ],
)
def test_list(cli, words, conditions, expected):
    lines = cli("dict", "list", words, *conditions).out.splitlines()
    assert [tuple(line.split("\t")[:3]) for line in lines] == [ENTRIES[n].row for n in expected]


def test_extract_writes_any_format(cli, words, tmp_path):
    cli("dict", "extract", words, "--min-count", 4, "-o", tmp_path / "core.fcd", "--huffman")
    assert entries_of(tmp_path / "core.fcd") == [ENTRIES[2], ENTRIES[4]]


def test_add_and_remove(cli, words):
    assert "added 1 entry" in cli("dict", "add", words, "--", "-ismo", "-ismo", "X").err
    added = cli("dict", "add", words, "--from", "-", stdin="re\tre\tN\t1\ngatti\tgatto\tN+P\t1\n")
    assert "added 1 entry; it already had 1" in added.err
    assert "removed 1 entry" in cli("dict", "remove", words, "canto", "canto").err
    assert "removed 2 entries" in cli("dict", "remove", words, "--lemma", "cantare").err
    listed = cli("dict", "remove", words, "--from", "-", stdin="città\tcittà\tN+S\na\tb\tc\n")
    assert "removed 1 entry; it lacked 1" in listed.err
    assert entries_of(words) == [
        ("-ismo", "-ismo", "X", 0),
        ("gatti", "gatto", "N+P", 5),
        ("re", "re", "N", 1),
    ]


def test_merge_and_diff(cli, words, tmp_path):
    other, merged = tmp_path / "other.tsv", tmp_path / "merged.dict"
    other.write_text("gatti\tgatto\tN+P\t1\nre\tre\tN\t0\n")
    cli("dict", "merge", words, other, "-o", merged)
    assert cli("dict", "diff", words, merged).out == "~\tgatti\tgatto\tN+P\t4\t5\n+\tre\tre\tN\n"
    assert cli("dict", "diff", merged, words, "--ignore-counts").out == "-\tre\tre\tN\n"
    cli("dict", "merge", other, words, "-o", words)
    assert cli("dict", "diff", words, merged) == ("", "", 0)


def test_codes_are_listed_and_renamed(cli, words):
    listing = "pos N 3,pos V 2,code P 1,code S 2,code S1 1,code S3 1,"
    assert cli("dict", "codes", words).out == listing.replace(" ", "\t").replace(",", "\n")
    cli("dict", "rename", words, "--pos", "N", "V", "--pos", "V", "N", "--code", "S", "Sg")
    assert [e.tag for e in entries_of(words)] == ["N+S3", "N+S1", "V+Sg", "V+Sg", "V+P"]


def test_renaming_joins_entries_that_become_equal(cli, tmp_path):
    path = tmp_path / "a.tsv"
    path.write_text("re\tre\tN:sg\t1\nre\tre\tN:pl\t2\n")
    cli("dict", "rename", path, "--tag", "N:sg", "N:inv", "--code", "pl", "inv")
    assert path.read_text() == "re\tre\tN:inv\t3\n"


def test_stats_are_the_sizes_of_real_files(cli, tmp_path):
    dictionary = Dictionary((f"gatt{n // 2}", "gatto", f"N+{n % 2}", n % 2) for n in range(1000))
    for name in ("a.tsv", "a.fcd"):
        dictionary.save(tmp_path / name)
    plain, packed = ((tmp_path / name).stat().st_size for name in ("a.tsv", "a.fcd"))
    out = cli("dict", "stats", tmp_path / "a.fcd").out
    assert out.startswith(
        "entries\t1000\nforms\t500\nambiguous forms\t500\nlemmas\t1\ntags\t2\nentries used\t500\n"
        f"uses\t500\nbytes as TSV\t{plain}\nbytes front-coded\t{packed}\t{1 - packed / plain:.1%}"
    )


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["add", "re"], 2, "FORM LEMMA TAG"),
        (["add", "", "re", "N"], 1, "the form is empty"),
        (["remove"], 2, "say what to remove"),
        (["remove", "--prefix", ""], 2, "say what to remove"),
        (["remove", "zz"], 1, "no such entry"),
        (["rename", "--pos", "V", "X", "--code", "S33", "Y"], 1, "did you mean S3?"),
        (["list", "--regex", "ca(n"], 1, "ca(n\n    ^"),
        (["list", "--min-count", 2, "--max-count", 1], 2, "greater"),
        (["list", "--huffman"], 2, "needs an .fcd"),
    ],
)
def test_a_refusal_changes_nothing(cli, words, arguments, status, message):
    before = words.read_bytes()
    result = cli("dict", arguments[0], words, *arguments[1:])
    assert (result.status, result.out, words.read_bytes()) == (status, "", before)
    assert message in result.err


def test_the_options_of_an_input_do_not_garble_the_dictionary(cli, tmp_path):
    path = tmp_path / "a.tsv"
    path.write_text("però\tperò\tC\ncani\tcane\tN\n")
    adding = ["dict", "add", path, "--from", "-", "--unimorph", "--encoding", "cp1250"]
    new = "żółw\tżółwie\tN\n".encode("cp1250")
    assert "give its columns too" in cli(*adding, stdin=new).err
    cli(*adding, "--dict-columns", "form,lemma,tag", stdin=new)
    cli("dict", "count", path, "--encoding", "latin-1", stdin="però".encode("latin-1"))
    assert path.read_text() == "però\tperò\tC\t1\ncani\tcane\tN\t0\nżółwie\tżółw\tN\t0\n"
