"""`morpho fst trace` on Hunspell's files."""

import json

import pytest

import morpho

AFFIXES = """\
SET UTF-8
NEEDAFFIX n
FORBIDDENWORD !
KEEPCASE k
ONLYINCOMPOUND o
CIRCUMFIX x
COMPOUNDFLAG c
FORCEUCASE u
CHECKCOMPOUNDDUP
CHECKCOMPOUNDTRIPLE
COMPOUNDWORDMAX 3
SFX S Y 2
SFX S y ies [^aeiou]y
SFX S 0 s [^y]
SFX R Y 1
SFX R 0 er/S .
SFX L N 1
SFX L 0 ly .
PFX U Y 1
PFX U 0 un .
PFX G Y 1
PFX G 0 ge/x .
SFX T Y 1
SFX T 0 t/xG .
SFX W Y 1
SFX W go went go
"""
ENTRIES = """\
15
city/S
lock/RUc
kind/LU
scissor/Sn
teh/!
km/k
cran/oc
mach/T
smith/Sc
ball/c
ox/c
street/cu
Paris
McCoy/S
go/W
"""


@pytest.fixture
def trace(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "x.aff").write_text(AFFIXES)
    (tmp_path / "x.dic").write_text(ENTRIES)

    def run(*args):
        found = cli("fst", "trace", "x.dic", "--format", "jsonl", *args)
        assert found[1:] == ("", 0)
        return json.loads(found.out)

    return run


def steps(route):
    return [f"{c['after']} {c['file']}:{c['line']}" for c in route["changes"] if c["file"]]


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("Cities", ["city x.dic:2", "cities x.aff:13"]),
        (
            "unlockers",
            ["lock x.dic:3", "locker x.aff:16", "lockers x.aff:14", "unlockers x.aff:20"],
        ),
        ("locksmiths", ["lock x.dic:3", "lock#smith x.dic:10", "lock#smiths x.aff:14"]),
        ("city-Paris", ["city x.dic:2", "city#Paris x.dic:14"]),
        ("1984", []),
    ],
)
def test_a_word_shows_its_entries_and_rules(trace, word, expected):
    (route,) = trace(word)["routes"]
    assert steps(route) == expected


def test_the_table(trace, cli):
    assert cli("fst", "trace", "x.aff", "Cities").out.splitlines() == [
        "Cities: city+fl=S+sfx=S",
        "                           city+fl=S+sfx=S",
        "    city/S                 city             x.dic:2",
        "    SFX S y ies [^aeiou]y  cities           x.aff:13",
        "    as written             Cities",
    ]
    assert trace("MCCOY")["routes"][0]["changes"][0]["rule"] == "McCoy/S"


@pytest.mark.parametrize(
    ("word", "place", "cause"),
    [
        ("qqq", ":0", "no entry is qqq"),
        ("city-qqq", ":0", "no entry is qqq"),
        ("a" * 400, ":0", "longer than Hunspell allows"),
        ("kinds", "x.dic:4", "kind lacks the flag S"),
        ("citys", "x.aff:14", "does not meet the condition [^y]"),
        ("lockerly", "x.aff:16", "SFX L may not follow"),
        ("unkindly", "x.aff:18", "cross product"),
        ("went", "x.aff:26", "FULLSTRIP"),
        ("scissor", "x.dic:5", "NEEDAFFIX"),
        ("teh", "x.dic:6", "FORBIDDENWORD"),
        ("KM", "x.dic:7", "KEEPCASE"),
        ("cran", "x.dic:8", "ONLYINCOMPOUND"),
        ("macht", "x.aff:24", "CIRCUMFIX"),
        ("paris", "x.dic:14", "writes this word Paris"),
        ("Mccoy", "x.dic:15", "inner capitals"),
        ("citylock", "x.dic:2", "city may not begin a compound"),
        ("smithslock", "x.aff:14", "COMPOUNDPERMITFLAG"),
        ("lockstreet", "x.dic:13", "FORCEUCASE"),
        ("locklock", "x.aff:9", "CHECKCOMPOUNDDUP"),
        ("balllock", "x.aff:10", "CHECKCOMPOUNDTRIPLE"),
        ("locksmithcranball", "x.aff:11", "COMPOUNDWORDMAX"),
        ("balllocklock", "x.aff:9", "CHECKCOMPOUNDDUP"),
        ("oxball", "x.aff:0", "COMPOUNDMIN"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_names_its_cause(trace, word, place, cause):
    found = trace(word)
    first = found["stops"][0]["diagnostic"]
    assert not found["routes"]
    assert cause in first["message"]
    assert f"{first['file']}:{first['line']}" == place


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["-g", "town+fl=S"], "no entry has the lemma town"),
        (["-g", "city"], "start with city+fl=S"),
        (["-g", "city+fl=S+sfx=L"], "lacks the flag L"),
        (["-g", "city+fl=S+odd"], "no affixes of city have the tag odd"),
        (["-g", "go+fl=W+sfx=W"], "no rule of SFX W"),
        (["-g", "scissor+fl=Sn"], "NEEDAFFIX"),
        (["-g", "city+fl=S", "--expect", "cities"], "the forms of this analysis are city"),
        (["cities", "--expect", "city"], "the analyses of this word are city+fl=S+sfx=S"),
    ],
)
def test_an_analysis_without_its_form(trace, args, cause):
    assert cause in trace(*args)["stops"][0]["diagnostic"]["message"]


def test_spellings_that_differ_unseen(trace, tmp_path):
    (tmp_path / "x.aff").write_text("SET UTF-8\nIGNORE e\n")
    (tmp_path / "x.dic").write_text("2\nexam\nt\xfcr\n", "utf-8")
    assert steps(trace("Exam")["routes"][0]) == ["xam x.dic:2"]
    assert "NFC" in trace("tu\u0308r")["stops"][0]["diagnostic"]["message"]


def test_generating(trace):
    (route,) = trace("-g", "mach+fl=T+pfx=G+sfx=T")["routes"]
    assert steps(route) == ["mach x.dic:9", "macht x.aff:24", "gemacht x.aff:22"]


def test_complex_prefixes_are_shown_as_written(trace, tmp_path):
    rules = "PFX A Y 1\nPFX A 0 re/B do\nPFX B Y 1\nPFX B 0 un .\n"
    (tmp_path / "x.aff").write_text(f"COMPLEXPREFIXES\n{rules}")
    (tmp_path / "x.dic").write_text("1\ndone/A\n")
    changes = trace("unredone")["routes"][0]["changes"]
    assert [(each["rule"], each["after"]) for each in changes] == [
        ("done/A", "done"),
        ("PFX A 0 re/B do", "redone"),
        ("PFX B 0 un .", "unredone"),
    ]


@pytest.mark.filterwarnings("ignore::morpho.MorphoWarning")
def test_every_verdict_on_hunspells_own_tests_is_the_lookups_and_is_explained(cli, data):
    lists = sorted((data / "conformance/hunspell").glob("*.[gw][or]o*"))
    assert lists
    for path in lists:
        words = path.read_text("utf-8", "replace").split()
        pair = [path.with_suffix(".aff"), path.with_suffix(".dic")]
        out = cli("fst", "trace", *pair, "--format", "jsonl", stdin="\n".join(words) + "\n").out
        model = morpho.compile(pair)
        for word, found in zip(words, map(json.loads, out.splitlines()), strict=True):
            readings = model.analyse(word, guess=False)
            assert [r["analysis"] for r in found["routes"]] == [r.analysis for r in readings]
            assert bool(found["stops"]) != bool(readings)
            assert not word.isalpha() or all(map(steps, found["routes"])), (path, word)
