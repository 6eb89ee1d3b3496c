from contextlib import closing

import pytest

from morpho import MorphoError, Reading, SourceError
from morpho.disambiguation import Token


@pytest.fixture
def cg3(peer, backend):
    peer("vislcg3")
    return lambda rules: closing(
        backend("cg3", grammar=f'DELIMITERS = "<.>" ;\nSECTION\n{rules}\n')
    )


def test_rules_narrow_and_are_traced(cg3, tokens):
    with cg3("REMOVE:no-verb (VERB) IF (-1C (DET)) ;\nMAP (@OBJ) (NOUN) ;") as grammar:
        (_, porta) = grammar.disambiguate(tokens("la/DET porta/VERB+Mood=Ind/NOUN"))
    assert [r.tag for r in porta.readings + porta.rejected] == ["NOUN", "VERB+Mood=Ind"]
    assert set(porta.trace) == {"REMOVE:3:no-verb", "@OBJ", "MAP:4"}


def test_no_rule_looks_into_another_sentence(cg3, tokens):
    with cg3("REMOVE (VERB) IF (-1 (DET)) ;") as grammar:
        texts = "la/DET", "", "porta/VERB/NOUN", "la/DET porta/VERB/NOUN"
        done = grammar.disambiguate_all(list(map(tokens, texts)))
    assert [[len(t.readings) for t in sentence] for sentence in done] == [[1], [], [2], [1, 1]]


def test_a_grammar_may_change_a_reading(cg3, tokens):
    with cg3("SUBSTITUTE (NOUN) (PROPN) (NOUN) ;") as grammar:
        assert grammar.disambiguate(tokens("Rosa/NOUN+N=1"))[0].reading.tag == "PROPN+N=1"


def test_untouched_readings_come_back_as_they_were(cg3):
    forms = ['"', "<s>", "a b", "\\", "@", "#1", ";", "<STREAMCMD:FLUSH>", "é", "."]
    sentence = [
        Token(f, (Reading(f, "A+B=1", "A", 0.12345, "corpus"), Reading(f, "@C", "@C", 2, "guess")))
        for f in forms
    ]
    sentence.append(Token("ev", (Reading("ev", "<n><nom>", "n", written="ev<n><nom>"),)))
    with cg3("REMOVE (absent) ;") as grammar:
        assert grammar.disambiguate(sentence) == sentence


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("SELECT NOUN ;", "my.grammar:3: vislcg3: .*undefined set 'NOUN'"),
        ("EXTERNAL # hidden\n ONCE no-such-program (*) ;", "EXTERNAL rules"),
        ("REMCOHORT (A) ;", "adds, removes or moves a token in: x y"),
    ],
)
def test_faults_are_explained(cg3, tags, rule, message):
    with pytest.raises(SourceError, match=message), cg3(rule) as grammar:
        tags(grammar, "x/A y/B")


def test_a_missing_program_is_named(backend, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(MorphoError, match="Debian's package cg3"):
        backend("cg3", grammar="SECTION")


def test_includes_are_found_beside_the_grammar(cli, peer, tmp_path):
    peer("vislcg3")
    (tmp_path / "sets.cg3").write_text("LIST D = DET ;\n")
    (tmp_path / "g.cg3").write_text('DELIMITERS = "<.>" ;\nINCLUDE sets.cg3 ;\nSELECT D ;\n')
    options = "--backend", "cg3", "-O", f"grammar={tmp_path / 'g.cg3'}"
    done = cli("tag", "-m", "it", *options, stdin="la nel")
    assert "\tla\til\tDET" in done.out and "2-3\tnel" in done.out and "Undecided" not in done.out


@pytest.mark.parametrize(
    ("given", "rule", "analysis"),
    [
        (Reading("a", "N;PL", "N"), "SUBSTITUTE (PL) (SG) (N) ;", "a+N;SG"),
        (Reading("a", "<n>+b<x>", "n", written="a<n>+b<x>"), "ADD (y) (x) ;", "a<n>+b<x><y>"),
        (Reading("a#b", "N", "N", written="a+V+Cmp#b+N"), "ADD (y) (N) ;", "a+V+Cmp#b+N+y"),
    ],
)
def test_a_changed_reading_keeps_its_style(cg3, given, rule, analysis):
    with cg3(rule) as grammar:
        (token,) = grammar.disambiguate([Token("w", (given,))])
    assert (token.reading.lemma, token.reading.analysis) == (given.lemma, analysis)
