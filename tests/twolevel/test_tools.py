import subprocess
from itertools import islice

import pytest

import twolevel
from twolevel import Grammar, GrammarError, Source

# French lançons: c must be ç before the ending -ons, and the rule leaves it free elsewhere.
LEXICON = """Multichar_Symbols +Stem +1Pl +Inf
LEXICON Root
lanc first-group ;
fall no-person ;
LEXICON first-group
+Stem:+ # ;
+1Pl:+ons # ;
LEXICON no-person
+Inf:oir # ;
"""
RULES = """Alphabet a c ç f i l n o r s c:ç %+:0 ;
Rules
"cedilla" c:ç <= _ %+:0 o n s ;
"""
TABLE = """ALPHABET c ç n o s
ANY @
RULE "soft c" 5 6
   c o n s c @
   c o n s ç @
1: 2 1 1 1 1 1
2: 2 3 1 1 1 1
3: 2 1 4 1 1 1
4: 2 1 1 5 1 1
5. 0 0 0 0 0 0
"""


def test_the_steps_of_a_traced_word(grammar):
    (route,) = grammar(LEXICON, RULES).trace("lançons").routes
    assert (route.analysis, route.lexical, route.surface) == ("lanc+1Pl", "lanc+ons", "lançons")
    assert "".join(step.surface or "0" for step in route.steps) == "lanç0ons"
    assert [step.lexicon for step in route.steps] == ["Root"] * 4 + ["first-group"] * 4
    assert [(step.entry, step.line) for step in route.steps if step.entry] == [
        ("lanc first-group", 3),
        ("+1Pl:+ons #", 7),
    ]


def test_the_three_runs_on_rules_alone(grammar):
    rules = grammar(twol=RULES)
    assert rules.check("l a n c:ç +:0 o n s")
    assert rules.check("lanc:ç+:0ons")
    assert not rules.check("l a n c +:0 o n s")
    assert rules.check("l a:x").stops[0].kind == "alphabet"
    assert [route.surface for route in rules.generate("lanc+ons").routes] == ["lançons"]
    assert {route.surface for route in rules.generate("lanc").routes} == {"lanc", "lanç"}
    assert {route.lexical for route in rules.analyse("lanç", zeros=0).routes} == {"lanc", "lanç"}
    assert "lanc+ons" in {route.lexical for route in rules.analyse("lançons").routes}
    assert rules.analyse("lançons", limit=3).cut


def test_a_state_table_checks_pair_strings():
    rules = Grammar(rules=[Source("cedilla.rul", TABLE)])
    assert rules.check("f l o c o n")
    assert rules.check("c o n t e")
    assert rules.check("l a n c:ç o n s")
    assert rules.check("l a n c o n s").stops[0].name == "soft c"


@pytest.mark.parametrize(
    ("query", "kind", "name", "pair", "place", "so_far"),
    [
        (("lancons", None), "rule", "cedilla", "s", ("rules.twol", 3), "lancon"),
        (("lancons", "lanc+1Pl"), "rule", "cedilla", "s", ("rules.twol", 3), "lancon"),
        (("fallx", None), "lexicon", "no-person", "", ("words.lexc", 8), "fall"),
        ((None, "fall+1Pl"), "lexicon", "no-person", "", ("words.lexc", 8), "fall"),
        (("rions", None), "lexicon", "Root", "", ("words.lexc", 2), ""),
    ],
)
def test_what_stops_the_furthest_path(grammar, query, kind, name, pair, place, so_far):
    trace = grammar(LEXICON, RULES).trace(*query)
    stop = trace.stops[0]
    assert not trace
    assert (stop.kind, stop.name, stop.pair, stop.route.surface) == (kind, name, pair, so_far)
    assert (stop.diagnostic.file, stop.diagnostic.line) == place


CONFLICT = 'Alphabet a p ;\nRules\n"one" N:n <= _ p ;\n"two" N:m <= _ p ;'


def test_every_rule_that_stops_a_form_is_named(grammar):
    stops = grammar("LEXICON Root\naNp # ;", CONFLICT).trace(analysis="aNp").stops
    assert {(stop.name, stop.pair) for stop in stops} == {("one", "p"), ("two", "p")}


def test_flags_and_undefined_lexicons_stop_paths(grammar):
    lexicon = grammar("Multichar_Symbols @R.G.ON@\nLEXICON Root\na@R.G.ON@ # ;\nb Gone ;")
    assert [(stop.kind, stop.name) for stop in lexicon.trace("a").stops] == [("flag", "@R.G.ON@")]
    assert "Gone is not defined" in lexicon.trace("bc").stops[0].diagnostic.message


def test_endless_and_explosive_lexicons_are_cut(grammar):
    assert grammar("LEXICON Root\no L ;\nLEXICON L\nx:0 L ;\n# ;").trace("o").cut
    compounds = grammar("LEXICON Root\nlaA:la N ;\nlaB:la N ;\nLEXICON N\n# ;\nRoot ;")
    assert len(compounds.trace("la" * 40).routes) == 20
    assert not compounds.trace("la" * 40 + "z")


def test_any_symbol_is_traced(grammar):
    assert grammar("LEXICON Root\n< ? a:b > # ;").trace("жb").routes[0].analysis == "жa"


def test_lint(grammar):
    lexc = """Multichar_Symbols +N +Sg
LEXICON Root
pa+N+Sg:pa # ;
pa+Nom:pa # ;
aNp # ;
a Gone ;
LEXICON Unused
a # ;"""
    found = [(item.line, item.message) for item in grammar(lexc, CONFLICT).lint()]
    expected = [
        (4, "+Nom looks like a tag"),
        (5, "leave the entry `aNp #` with no surface form; for example, rule"),
        (6, "Gone is not defined"),
        (7, "Unused cannot be reached"),
        (4, "conflict: in `_ p`"),
    ]
    assert [line for line, _ in found] == [line for line, _ in expected]
    assert all(part in message for (_, message), (_, part) in zip(found, expected, strict=True))
    assert grammar(LEXICON, RULES).lint() == []


def test_examples(grammar):
    def failing(name, text, **options):
        outcome = grammar(LEXICON, RULES).test(Source(name, text), **options)
        return [failure.line for failure in outcome.failures]

    pairs = "! a comment\nl a n c:ç +:0 o n s\n\nl a n c +:0 o n s\n"
    assert failing("pairs.txt", pairs) == [4]
    assert failing("pairs.txt", pairs, negative=True) == [2]
    comments = "!!€ lanc+ons\n!!€ lanç0ons\n!!$ lanc+ons\n!!$ lanc0ons\n!!$ lanc\n!!$ lanc\n"
    assert failing("rules.twol", comments) == [5]
    table = "lançons\tlanc+1Pl\nlancons\t+?\nlanc\tlanc+1Pl\nfalloir\t+?\n"
    assert failing("words.tsv", table) == [3, 3, 4]
    assert failing("forms.tsv", "lanc+1Pl\tlançons\nlanc+Stem\tlanc", generate=True) == [2]


def test_pair_strings_are_judged_as_by_hfst(grammar, peer, tmp_path):
    (tmp_path / "rules.twol").write_text(RULES)
    rules = tmp_path / "rules.hfst"
    subprocess.run([peer("hfst-twolc"), "-q", tmp_path / "rules.twol", "-o", rules], check=True)
    for pairs in ("c:ç +:0 o n s", "c +:0 o n s", "c + o n s", "x y", "x:y", "c:ç \\:"):
        theirs = subprocess.run(["hfst-pair-test", "-s", rules], input=f"{pairs}\n".encode())
        assert bool(grammar(twol=RULES).check(pairs)) == (theirs.returncode == 0), pairs


def test_drawing_a_rule(grammar, peer):
    dot = grammar(twol='Alphabet a b ; Rules "r" a:b => b _ ;').draw("r")
    arcs = {line.strip() for line in dot.splitlines() if "label" in line and "->" in line}
    assert arcs == {
        '0 -> 0 [label="other"];',
        '0 -> 1 [label="b"];',
        '1 -> 0 [label="a:b other"];',
        '1 -> 1 [label="b"];',
    }
    with pytest.raises(GrammarError, match="did you mean cedilla"):
        grammar(twol=RULES).draw("Cedillas")
    peer("dot")
    assert "a:b other</text>" in twolevel.to_svg(dot)


def network(entries):
    return twolevel.compile_grammar([Source("x", f"LEXICON Root\n{entries}")])


def test_drawing_a_network():
    assert '[label="\\":\\\\"]' in twolevel.draw(network('%":\\ # ;'))
    with pytest.raises(GrammarError, match="at most 300"):
        twolevel.draw(network("a" * 400 + " # ;"))


def test_paths_and_summaries():
    cyclic = network("a Root ;\nb # ;")
    assert [path.lower for path in islice(twolevel.paths(cyclic), 3)] == ["b", "ab", "aab"]
    sample = list(islice(twolevel.random_paths(cyclic, 1), 30))
    assert sample == list(islice(twolevel.random_paths(cyclic, 1), 30))
    assert {"b", "ab"} <= {path.lower for path in sample}
    assert twolevel.summarise(cyclic).paths is None
    assert twolevel.summarise(network("< [a | b]^10 > # ;"))[:2] == (11, 20)
    assert twolevel.summarise(network("< [a | b]^10 > # ;")).paths == 1024
    assert len(list(twolevel.paths(network('Root "weight: 1" ;\na # ;')))) == 1
