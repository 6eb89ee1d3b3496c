"""lexd, .dix, .twoc, directions and stages: sources in, words or messages out."""

import pytest

import morpho
from twolevel import Grammar, GrammarError, Selection, Source, compile_grammar, paths
from twolevel.network import directed

STEMS = "LEXICON A\na[x]\nb[y]\nLEXICON B\nc[x]\nd\n"


def lexd(text, *rules, generating=False, warn=None, **selection):
    sources = [Source("a.lexd", text)], [Source("a.twol", each) for each in rules]
    network = compile_grammar(*sources, selection=Selection(**selection), warn=warn)
    return listed(directed(network, generating=generating))


def listed(network):
    found = (path for path, _ in zip(paths(network), range(30), strict=False))
    return {u if u == w else f"{u}:{w}" for u, w, _ in found}


def dictionary(entries, paradigms="", head=""):
    return (
        f'{head}<dictionary><sdefs><sdef n="n"/><sdef n="pl"/></sdefs>\n'
        f"<pardefs>{paradigms}</pardefs>\n"
        f'<section id="main" type="standard">\n{entries}\n</section></dictionary>\n'
    )


def dix(entries, paradigms="", generating=False, **selection):
    source = Source("a.dix", dictionary(entries, paradigms))
    network = compile_grammar([source], selection=Selection(**selection))
    return listed(directed(network, generating=generating))


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(**texts):
        names = [name.replace("_", ".") for name in texts]
        for name, text in zip(names, texts.values(), strict=True):
            (tmp_path / name).write_text(text, "utf-8")
        return names

    return write


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("A B", "ac ad bc bd"),
        ("A A", "aa bb"),
        (":A B[-x] A:", "da:ad db:bd"),
        ("A:B", "a:c b:d"),
        ("A[x] B?", "a ac ad"),
        ("A[x]|B[x] [<n>:s]", "a<n>:as c<n>:cs"),
        ("[p] < A[y] > [s]", "b pb bs pbs"),
        ("(A B)[x]", "ac ad bc"),
        ("(A B)[^[x,y]]", "ac ad bd"),
        ("A?(1) [-] A?(1)", "- a-a b-b"),
        ("[/x(y|z:w)?[1-2]/]", "x1 x2 xy1 xy2 xz1:xw1 xz2:xw2"),
        (r"[a\ b\:\#] # note", None),
    ],
)
def test_patterns(line, expected):
    assert lexd(f"PATTERNS\n{line}\n{STEMS}") == set(expected.split() if expected else ["a b:#"])


def test_roots_meet_vowels_and_an_alias_is_free():
    text = "PATTERNS\nC(1) :V C(2) V:\nLEXICON C(2)\nk t\ns m\nLEXICON V\n<a>:a\n<i>:i\n"
    assert lexd(text) == {"kt<a>:kat", "kt<i>:kit", "sm<a>:sam", "sm<i>:sim"}
    assert lexd(f"PATTERNS\nA Z\n{STEMS}ALIAS A Z") == {"aa", "ab", "ba", "bb"}


def test_a_quantifier_reaches_as_far_as_in_lexd_with_a_warning():
    warnings = []
    assert "1x" in lexd("PATTERNS\nD+\n[x]\nPATTERN D\n[1]\n", warn=warnings.append)
    assert [(each.line, each.message[-2:]) for each in warnings] == [(2, "1x")]


def test_the_rules_decide_whether_a_mark_is_a_symbol():
    text, warnings = "PATTERNS\n[te\u0301]\n", []
    whole, split = (
        'Alphabet t e X:0 ;\nRules\n"r" X:0 <=> _ ;'.replace("X", x) for x in ("e\u0301", "\u0301")
    )
    assert lexd(text, whole) == {"te\u0301:t"}
    assert lexd(text, split, warn=warnings.append) == {"te\u0301:te"}
    assert "lexd -U" in warnings[0].message
    assert lexd(text, split, graphemes="whole") == {"te\u0301"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "PATTERNS\nA   Stme\nLEXICON Stem\nx\nLEXICON A\ny",
            "2:5: no lexicon .* did you mean Stem",
        ),
        ("PATTERNS\nA\nLEXICON A(2)\nx", "4:2: an entry of A has 2 segments, not 1"),
        ("PATTERNS\nA\nLEXICON A\nx  y", "4:4: an entry of A has only 1 segment"),
        ("PATTERNS\nA(3)\nLEXICON A\nx", "2:1: A has no segment 3"),
        ("PATTERNS\nP\nPATTERN P\n[a] (P)", "4:1: pattern P is used inside itself"),
        ("PATTERNS\n[a<n]", "2:3: this symbol has no closing '>'"),
        ("PATTERNS\n[a] |", "2:6: | needs a lexicon or pattern after it"),
        ("PATTERNS\n[/a+/]", r"2:4: \+ can only follow a group"),
        ("PATTERNS\nA:B\nLEXICON A\nx\ny\nLEXICON B\nz", "2:1: .* A has 2 and B has 1"),
        ("PATTERNS\nA\nLEXICON A\nLEXICON B\nx", "3:1: lexicon A has no entries"),
        ("PATTERNS\n" + "[a]|[b] " * 20, "2:1: the choices of this line make over 10,000"),
        ("PATTERNS\n" + "(" * 100, "2:66: brackets are nested"),
        ("x\n", "1:1: expected PATTERNS"),
    ],
)
def test_faults_in_lexd(text, message):
    with pytest.raises(GrammarError, match=f"^a.lexd:{message}"):
        lexd(text)


def test_lint_of_lexd():
    text = f"PATTERNS\nA[xx]\nB\n{STEMS}LEXICON Spare\ne:\u0301\n"
    found = [f"{d.line} {d.message}" for d in Grammar([Source("a.lexd", text)]).lint()]
    assert found == [
        "2 this line gives no word: no entry passes its filters",
        "2 no entry has the tag xx",
        "10 lexicon Spare cannot be reached from PATTERNS",
        "11 a combining mark after : joins it, so the : is read as a letter",
    ]


def test_the_parts_of_an_entry():
    plural = '<pardef n="s"><e><i/></e><e><p><l>s</l><r><s n="pl"/></r></p></e></pardef>'
    entry = '<e><i>a</i><par n="s"/><p><l><b/>b</l><r><g><b/>b</g><j/><a/></r></p></e>'
    assert dix(entry, plural) == {"a# b+~:a b", "a<pl># b+~:as b"}
    assert dix(r"<e><re>(x|[1-2])\+?</re></e>") == {"x", "1", "2", "x+", "1+", "2+"}
    assert dix("<e><ig>a&amp;&#233;</ig></e>") == {"#a&é:a&é"}


@pytest.mark.parametrize(
    ("selection", "analysed", "generated"),
    [({}, "aegh", "begi"), ({"variant": "x", "alt": "x"}, "adehi", "bdehi")],
)
def test_what_is_selected(selection, analysed, generated):
    marks = 'r="LR"', 'r="RL"', 'i="yes"', 'alt="x"', 'v="x"', 'v="y"', 'vl="x"', 'vr="x"'
    entries = "".join(f"<e {m}><i>{c}</i></e>" for m, c in zip(marks, "abcdeghi", strict=True))
    assert dix(entries, **selection) == set(analysed)
    assert dix(entries, generating=True, **selection) == set(generated)


def test_weights_an_acx_and_a_declared_encoding(files, tmp_path):
    entries = (
        '<e w="2"><p><l>é\'</l><r>x</r></p></e><e w="0.5"><i>é</i><p><l>\'</l><r>y</r></p></e>'
    )
    head = '<?xml version="1.0" encoding="ISO-8859-2"?>'
    (tmp_path / "a.dix").write_bytes(dictionary(entries.replace("é", "ő"), "", head).encode("l2"))
    files(a_acx='<analysis-chars><char value="\'"><equiv-char value="`"/></char></analysis-chars>')
    model = morpho.compile("a.dix", strict=True)
    assert [(r.lemma, r.weight) for r in model.analyse("ő`", exact=True)] == [("őy", 1), ("x", 2)]
    assert model.generate("x") == ["ő'"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (dictionary('<e><i>a<s n="pll"/></i></e>'), "4:8: the tag pll .* did you mean pl"),
        (dictionary('<e><par n="x"/></e>'), "4:4: paradigm x is not defined"),
        (dictionary("<e><i>a</e>"), "4:10: .* mismatched tag; <i> is open"),
        (dictionary("<e><i>a & b</i></e>"), "4:10: .*&amp;"),
        (dictionary("<e>a</e>"), "4:.*the text 'a' must stand inside"),
        (dictionary("<e><p><r/></p></e>"), "4:7: <p> holds one <l>"),
        (dictionary('<e r="lr"/>'), '4:1: r is "LR" or "RL"'),
        (dictionary('<e w="1,5"/>'), "4:1: w is a number"),
        (dictionary("<e><re>a-b</re></e>"), "4:9: stray '-'"),
        (dictionary("<e><i><prm/></i></e>"), "4:7: .*metadix"),
        (dictionary("&a;", "", '<!DOCTYPE d [<!ENTITY a "b">]>'), "1:.* entity a is not expanded"),
        (dictionary("&a;", "", '<!DOCTYPE d SYSTEM "d.dtd">'), "4:1: the entity a"),
        ("<html/>", "1:1: <html> cannot stand first"),
    ],
)
def test_faults_in_a_dictionary(text, message):
    with pytest.raises(GrammarError, match=f"^a.dix:{message}"):
        compile_grammar([Source("a.dix", text)])


def test_lint_and_trace_of_a_dictionary():
    entries = '<e><i>a</i></e>\n<e><i>a</i></e>\n<e><i><b/>b</i></e>\n<e r="RL"><i>c</i></e>'
    grammar = Grammar([Source("a.dix", dictionary(entries, '<pardef n="p"><e/></pardef>'))])
    assert [f"{d.line} {d.message}" for d in grammar.lint()] == [
        "2 paradigm p is never used",
        "5 this entry repeats that of line 4",
        "6 the surface side of this entry can begin with a space",
    ]
    assert grammar.trace("c").stops[0].summary == "the entry `c` is only generated (a.dix:7)"
    assert grammar.trace("c", "c", generating=True).routes[0].steps[-1].line == 7


@pytest.mark.parametrize("stages", [[], ["--then", "b.regex"]])
@pytest.mark.parametrize(
    "lexicon",
    [
        {"a_lexc": "LEXICON Root\na:x # ; ! Dir/LR\na:y # ; ! Dir/RL\n"},
        {"a_lexd": "PATTERNS\nA\n[a:y] # Dir/RL\nLEXICON A\na:x # Dir/LR\n"},
    ],
)
def test_directions(cli, files, lexicon, stages):
    sources = [files(**lexicon, b_regex="q -> r")[0], *stages]
    assert cli("fst", "paths", *sources).out.count("\n") == 2
    sources.append("--directions")
    assert cli("compile", *sources, "-o", "a.morpho").status == 0
    model = morpho.load("a.morpho")
    assert (model.generate("a"), len(model.analyse("x")), model.analyse("y")) == (["y"], 1, [])
    for given in (sources, ["a.morpho"]):
        assert cli("fst", "paths", *given).out == "a\tx\n"
        assert cli("fst", "paths", *given, "--generator").out == "a\ty\n"
    assert cli("fst", "trace", *sources, "x").out.startswith("x: a\n")
    assert cli("fst", "trace", *sources, "y").out.startswith("y: no analysis")
    assert cli("fst", "trace", *sources, "-g", "a", "--expect", "y").out.startswith("a: y\n")


FIRST = 'Alphabet a b d a:b ;\nRules\n"ab" a:b <=> _ .#. ;\n'
SECOND = 'Alphabet a b c d b:c ;\nRules\n"bc"\nb:c <=> d _ ;\n'


def test_stages_follow_each_other(cli, files):
    files(a_lexc="LEXICON Root\nda # ;\n", a_twol=FIRST, b_twol=SECOND, c_xfst="[ c -> 0 ]")
    files(w_tsv="db\tx\tN\n", language_toml='sources = ["a.lexc", "a.twol"]\nthen = ["b.twol"]')
    parallel = cli("fst", "paths", "a.lexc", "a.twol", "b.twol")
    assert parallel.out == "da\tdb\n" and "--then" in parallel.err
    staged = "a.lexc", "a.twol", "--then", "b.twol"
    assert cli("fst", "paths", *staged) == cli("fst", "paths", ".") == ("da\tdc\n", "", 0)
    model = morpho.compile(["a.lexc", "a.twol", "w.tsv"], then=["b.twol", "c.xfst"])
    assert {reading.lemma for reading in model.analyse("d")} == {"da", "x"}
    assert 'b.twol:3:1: rule "bc" stops at b after `d`' in cli("fst", "trace", *staged, "db").out
    files(d_lexd="PATTERNS\n[dc:e]\n")
    assert cli("fst", "paths", *staged, "--then", "d.lexd").out == "da\te\n"
    assert "a stage is" in cli("compile", "a.lexc", "--then", "w.tsv", "-o", "a.morpho").err
    with pytest.raises(TypeError):
        morpho.compile("a.lexc", then=3)


def test_lint_names_the_stage_that_loses_an_entry(cli, files):
    files(a_lexd="PATTERNS\nA\nLEXICON A\na\nb\n", b_twol='Alphabet a b ;\nRules\n"no" b:b /<= _ ;')
    files(a_regex="q -> r")
    assert cli("fst", "lint", "a.lexd", "--then", "a.regex", "--then", "b.twol").out.startswith(
        'a.lexd:5:1: b.twol leaves the entry `b` no word; for example, rule "no" stops at b'
    )
    files(a_regex="~$b")
    found = cli("fst", "lint", "a.lexd", "--then", "a.regex", "--then", "b.twol").out
    assert found == "a.lexd:5:1: ~$b leaves the entry `b` no word\n"


def test_a_twoc_file_pairs_a_prefix_with_its_tag(cli, files):
    sources = files(
        a_lexc="Multichar_Symbols [+] [-] %<neg%>\nLEXICON Root\n[+]:un S ;\nS ;\n"
        "LEXICON S\ndo # ;\ndo%<neg%>[-]:do # ;\n",
        a_twoc='Alphabet %[%+%]:0 %[%-%]:0 ;\nRules\n"Tag" %[%+%]:0 => _ :* %[%-%]: ;\n'
        '"Prefix" %[%-%]:0 => %[%+%]: :* _ ;\n',
    )
    assert sorted(cli("fst", "paths", *sources).out.splitlines()) == ["do\tdo", "do<neg>\tundo"]
    assert (
        'a.twoc:4:1: rule "Prefix"'
        in cli("fst", "trace", *sources, "do", "--expect", "do<neg>").out
    )


def test_lexicons_of_several_formats_share_their_rules(cli, files):
    sources = files(
        a_lexc="LEXICON Root\nda # ;\n",
        a_lexd="PATTERNS\n[aa]\n",
        a_dix=dictionary("<e><i>ba</i></e>"),
        a_twol=FIRST,
    )
    assert sorted(cli("fst", "paths", *sources).out.split()[1::2]) == ["ab", "bb", "db"]
    for word, place in (("db", "a.lexc:2"), ("ab", "a.lexd:2"), ("bb", "a.dix:4")):
        assert place in cli("fst", "trace", *sources, word).out
    # A folder is compiled as it was before the other formats were read.
    assert cli("fst", "paths", ".").out == "da\tdb\n"
