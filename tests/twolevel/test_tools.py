import subprocess
from itertools import islice

import pytest

import twolevel
from twolevel import Grammar, GrammarError, Source

# An example: u is ü if, but not only if, cher follows.
LEXICON = """Multichar_Symbols +NNomSg +NNomPl
LEXICON Root
Buch end-reg-uml ;
Bündni end-reg-s ;
LEXICON end-reg-uml
+NNomSg:+ # ;
+NNomPl:+er # ;
LEXICON end-reg-s
+NNomSg:s # ;
"""
RULES = """Alphabet B c d e h i k n r s u ü u:ü %+:0 ;
Rules
"umlaut" u:ü <= _ c h %+:0 e r ;
"""
TABLE = """ALPHABET u ü c h e r
ANY @
RULE "cher" 6 7
   u u c h e r @
   ü u c h e r @
1: 1 2 1 1 1 1 1
2: 1 2 3 1 1 1 1
3: 1 2 1 4 1 1 1
4: 1 2 1 1 5 1 1
5: 1 2 1 1 1 6 1
6. 0 0 0 0 0 0 0
"""


def test_the_walk_through_buecher(grammar):
    (route,) = grammar(LEXICON, RULES).trace("Bücher").routes
    assert (route.analysis, route.lexical, route.surface) == ("Buch+NNomPl", "Buch+er", "Bücher")
    assert "".join(step.surface or "0" for step in route.steps) == "Büch0er"
    assert [step.lexicon for step in route.steps] == ["Root"] * 4 + ["end-reg-uml"] * 3
    assert [(step.entry, step.line) for step in route.steps if step.entry] == [
        ("Buch end-reg-uml", 3),
        ("+NNomPl:+er #", 7),
    ]


def test_the_three_runs_on_rules_alone(grammar):
    rules = grammar(twol=RULES)
    assert rules.check("B u:ü c h +:0 e r")
    assert rules.check("Bu:üch+:0er")
    assert not rules.check("B u c h +:0 e r")
    assert rules.check("B u:x").stops[0].kind == "alphabet"
    assert [route.surface for route in rules.generate("Buch+er").routes] == ["Bücher"]
    assert {route.surface for route in rules.generate("Buch").routes} == {"Buch", "Büch"}
    assert {route.lexical for route in rules.analyse("Bü", zeros=0).routes} == {"Bu", "Bü"}
    assert "Buch+er" in {route.lexical for route in rules.analyse("Bücher").routes}
    assert rules.analyse("Bücher", limit=3).cut


def test_the_state_table_of_the_lecture():
    rules = Grammar(rules=[Source("lecture.rul", TABLE)])
    assert rules.check("B u c h")
    assert rules.check("B u c k")
    assert rules.check("B u:ü c h e r")
    assert rules.check("B u c h e r").stops[0].name == "cher"


@pytest.mark.parametrize(
    ("query", "kind", "name", "pair", "place", "so_far"),
    [
        (("Bucher", None), "rule", "umlaut", "r", ("rules.twol", 3), "Buche"),
        (("Bucher", "Buch+NNomPl"), "rule", "umlaut", "r", ("rules.twol", 3), "Buche"),
        (("Bündnix", None), "lexicon", "end-reg-s", "", ("words.lexc", 8), "Bündni"),
        ((None, "Bündni+NNomPl"), "lexicon", "end-reg-s", "", ("words.lexc", 8), "Bündni"),
        (("Haus", None), "lexicon", "Root", "", ("words.lexc", 2), ""),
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

    pairs = "! a comment\nB u:ü c h +:0 e r\n\nB u c h +:0 e r\n"
    assert failing("pairs.txt", pairs) == [4]
    assert failing("pairs.txt", pairs, negative=True) == [2]
    comments = "!!€ Buch+er\n!!€ Büch0er\n!!$ Buch+er\n!!$ Buch0er\n!!$ Buch\n!!$ Buch\n"
    assert failing("rules.twol", comments) == [5]
    table = "Bücher\tBuch+NNomPl\nBucher\t+?\nBuch\tBuch+NNomPl\nBündnis\t+?\n"
    assert failing("words.tsv", table) == [3, 3, 4]
    assert failing("forms.tsv", "Buch+NNomPl\tBücher\nBuch+NNomSg\tBuch", generate=True) == [2]


def test_pair_strings_are_judged_as_by_hfst(grammar, peer, tmp_path):
    (tmp_path / "rules.twol").write_text(RULES)
    rules = tmp_path / "rules.hfst"
    subprocess.run([peer("hfst-twolc"), "-q", tmp_path / "rules.twol", "-o", rules], check=True)
    for pairs in ("u:ü c h +:0 e r", "u c h +:0 e r", "u c h + e r", "x y", "x:y", "u:ü \\:"):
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
    with pytest.raises(GrammarError, match="did you mean umlaut"):
        grammar(twol=RULES).draw("Umlaute")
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
