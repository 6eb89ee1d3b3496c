"""`morpho fst lint` on Hunspell's files."""

import pytest


@pytest.fixture
def lint(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(affixes, entries, *args):
        (tmp_path / "x.aff").write_bytes(affixes.encode("latin-1"))
        (tmp_path / "x.dic").write_bytes(entries.encode("latin-1"))
        return cli("fst", "lint", *(args or ["x.dic"]))

    return run


PLURAL = "SFX S Y 1\nSFX S 0 s .\n"


@pytest.mark.parametrize(
    "names", [["x.aff"], ["x.dic"], ["x.aff", "x.dic"], ["-m", "x.dic"], ["."]]
)
def test_any_name_of_the_pair_will_do(lint, names):
    assert lint(PLURAL, "1\ncat/S\n", *names) == ("", "no problems found\n", 0)
    found = lint(PLURAL, "1\ncat/SQ\n", *names)
    assert found.out.endswith("x.dic:2: flag Q is not defined, so it does nothing\n")
    assert found[1:] == ("1 problem found\n", 1)


@pytest.mark.parametrize(
    ("affixes", "entries", "expected"),
    [
        (PLURAL, "7\ncat/S\n", "x.dic:1: this counts 7 entries, but there are 1"),
        ("SFX S Y 2\nSFX S 0 s .\n", "1\ncat/S\n", "x.aff:1: the heading counts 2 rows"),
        ("SFX S Y 1\nSFX S 0 s/Q .\n", "1\ncat/S\n", "x.aff:2: flag Q is not defined"),
        ("SET UTF-8\n", "1\ncaf\xe9\n", "x.dic:2: a byte is not UTF-8"),
        ("KEEPCAS K\n", "1\ncat\n", "x.aff:1: Hunspell has no option KEEPCAS"),
        ("PHONE 1\nPHONE A B\n", "1\ncat\n", "x.aff:1: PHONE is not supported"),
        (PLURAL, "1\ncat\n", "x.aff:2: SFX S is never used"),
        ("SFX S Y 1\nSFX S 0 s/S .\n", "1\ncat\n", "x.aff:2: SFX S is never used: only unused"),
        ("SFX S Y 1\nSFX S y ies [^y]\n", "1\ncity/S\n", "x.aff:2: this rule never applies"),
        ("PFX P Y 1\nPFX P ab c ac\n", "1\nabs/P\n", "x.aff:2: this rule never applies"),
        (
            "SFX S Y 2\nSFX S 0 s .\nSFX S 0 s .\n",
            "1\ncat/S\n",
            "x.aff:3: this rule repeats line 2",
        ),
        (PLURAL, "3\ncat/S\ncat\ncat/S\n", "x.dic:4: the entry cat repeats line 2"),
        ("AF 1\nAF S\n" + PLURAL, "2\ncat/1\ndog/2\n", "x.dic:3: no AF line has the number 2"),
    ],
)
def test_each_fault_has_its_line(lint, affixes, entries, expected):
    (line,) = lint(affixes, entries).out.splitlines()
    assert line.startswith(expected)


def test_flags_of_options_and_continuations_are_in_use(lint):
    affixes = "KEEPCASE K\nCOMPOUNDRULE 1\nCOMPOUNDRULE n*\nSFX A Y 1\nSFX A ab er/S [ac]b\n"
    assert lint(affixes + PLURAL, "2\nMcNab/AK\n1/n\n").out == ""


def test_a_further_dictionary_is_named_in_its_faults(lint, tmp_path):
    (tmp_path / "more.dic").write_text("1\ncat/S\n")
    found = lint(PLURAL, "1\ncat/S\n", "x.dic", "more.dic")
    assert found.out == "more.dic:2: the entry cat repeats line 2 of x.dic\n"


def test_a_fault_that_repeats_is_counted_and_can_be_listed(lint):
    entries = "100\n" + "".join(f"w{n}\xff/Q\n" for n in range(100))
    lines = lint("SET UTF-8\n", entries).out.splitlines()
    assert len(lines) == 21
    assert lines[1].endswith("(and in 99 more places)")
    assert lines[-1].endswith("(and 80 more like it; --all lists them)")
    assert lint("SET UTF-8\n", entries, "x.dic", "--all").err == "200 problems found\n"


def test_what_cannot_be_read_is_an_error_with_its_line(lint):
    found = lint("\nSET Klingon\n", "0\n")
    assert found.status
    assert "x.aff:2: unknown encoding" in found.err
