"""Suggestions, the inflection of new lemmas, and proposed entries."""

import json
import random
from pathlib import Path

import pytest

import morpho
from morpho.errors import UsageError

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
GRAMMAR = EXAMPLES / "nouns.lexc", EXAMPLES / "umlaut.twol"
DIX = """<?xml version="1.0" encoding="UTF-8"?>
<dictionary><alphabet/><sdefs><sdef n="n"/><sdef n="sg"/><sdef n="pl"/></sdefs><pardefs>
<pardef n="cat__n"><e><p><l/><r><s n="n"/><s n="sg"/></r></p></e>
<e><p><l>s</l><r><s n="n"/><s n="pl"/></r></p></e></pardef>
<pardef n="cit/y__n"><e><p><l>y</l><r>y<s n="n"/><s n="sg"/></r></p></e>
<e><p><l>ies</l><r>y<s n="n"/><s n="pl"/></r></p></e></pardef></pardefs>
<section id="main" type="standard"><e><i>cat</i><par n="cat__n"/></e>
<e><i>cit</i><par n="cit/y__n"/></e></section></dictionary>
"""


@pytest.mark.parametrize(
    ("language", "typed", "meant"),
    [
        ("it", "gattto", "gatto"),
        ("it", "perchè", "perché"),
        ("it", "Cittá", "Città"),
        ("it", "portamello", "portamelo"),
        ("it", "ilgatto", "il gatto"),
        ("de", "Kindergartentühr", "Kindergartentür"),
        ("en", "TEH", "THE"),
        ("en", "london", "London"),
        ("en", "acommodaton", "accommodation"),
        ("en", "books", "books"),
    ],
)
def test_the_first_suggestion(language, typed, meant):
    assert morpho.load(language).suggest(typed)[0] == meant


def test_a_tolerated_misspelling_is_not_suggested():
    assert "perchè" not in morpho.load("it").suggest("percchè", limit=50)


@pytest.mark.parametrize("word", ["", "xqzwkjxqzw", "ab" * 30, "Haus" * 10_000 + "q"], ids=len)
def test_a_hopeless_word_has_no_suggestion(word):
    assert morpho.load("de").suggest(word, distance=3) == []


def test_the_command_keeps_a_line_for_each_word(cli):
    result = cli("suggest", "-m", "it", "--limit", "1", stdin="gattto\nxqzwkj\n\npane\n")
    assert result.out == "gattto\tgatto\nxqzwkj\t\n\npane\tpane\n"
    row = json.loads(cli("suggest", "-m", "it", "--format=jsonl", "--distance=0", "gattto").out)
    assert row == {"form": "gattto", "suggestions": []}
    with pytest.raises(UsageError, match="distance"):
        morpho.load("it").suggest("pane", distance=9)


@pytest.mark.parametrize("kind", ["tsv", "lexc"])
@pytest.mark.parametrize("seed", range(3))
def test_every_word_one_edit_away_is_found(tmp_path, kind, seed):
    chance, letters = random.Random(seed), "bdжλ"
    words = {"".join(chance.choices(letters, k=chance.randint(3, 5))) for _ in range(60)}
    rows = [f"{w}\t{w}\tX" if kind == "tsv" else f"{w} # ;" for w in sorted(words)]
    path = tmp_path / f"words.{kind}"
    path.write_text("LEXICON Root\n" * (kind == "lexc") + "\n".join(rows), "utf-8")
    model = morpho.compile(path)
    for _ in range(30):
        typed = "".join(chance.choices(letters, k=4))
        cuts = [(typed[:at], typed[at:]) for at in range(5)]
        near = {a + new + b[cut:] for a, b in cuts for new in ("", *letters) for cut in (0, 1)}
        near |= {a + b[1::-1] + b[2:] for a, b in cuts}
        found = set(model.suggest(typed, limit=1000, distance=1))
        assert near & words <= found <= words


@pytest.mark.parametrize(("rare", "common"), [("cat", "cot"), ("cot", "cat")])
def test_weights_and_counters_rank_suggestions(cli, tmp_path, rare, common):
    (tmp_path / "a.lexc").write_text(f'LEXICON Root\n{rare} # "weight: 2" ;\n{common} # ;\n')
    assert morpho.compile(tmp_path / "a.lexc").suggest("cut") == [common, rare]
    rows = f"form\tlemma\ttag\tuses\n{rare}\t{rare}\tN\t1\n{common}\t{common}\tN\t90\n"
    (tmp_path / "a.tsv").write_text(rows)
    cli("dict", "pack", tmp_path / "a.tsv", "-o", tmp_path / "a.fcd")
    assert morpho.load(tmp_path / "a.fcd").suggest("cut") == [common, rare]


@pytest.mark.parametrize(
    ("language", "query", "form"),
    [
        ("it", "blorpicare+VERB+Tense=Fut+Number=Sing+Person=1", "blorpicherò"),
        ("es", "googlear+VERB+Tense=Past+Number=Sing+Person=1", "googleé"),
        ("de", "gendern+VERB+VerbForm=Part", "gegendert"),
        ("de", "Blorbung+Case=Nom+Number=Plur", "Blorbungen"),
    ],
)
def test_an_unknown_lemma_is_inflected_only_on_request(cli, language, query, form):
    model = morpho.load(language)
    assert model.generate(query) == []
    assert model.generate(query, guess=True) == [form]
    line = cli("generate", "-m", language, "--guess", query).out
    assert line.startswith(f"{form}\t")
    assert line.endswith("+Guess\n")


def test_a_listed_lemma_is_not_guessed_at():
    assert morpho.load("fr").generate("falloir+VERB+Person=1", guess=True) == []


def test_guessing_works_for_a_grammar_and_a_list(tmp_path):
    assert morpho.compile(GRAMMAR).generate("Fach+Number=Plur", guess=True) == ["Fächer"]
    (tmp_path / "a.tsv").write_text("city\tcity\tN+Sg\ncities\tcity\tN+Pl\ncats\tcat\tN+Pl\n")
    assert morpho.compile(tmp_path / "a.tsv").generate("party", "N+Pl", guess=True) == ["parties"]


def test_an_entry_is_proposed_through_the_rules_and_can_be_pasted(cli, tmp_path):
    out = cli("fst", "propose", *GRAMMAR, "--text", "-", stdin="Tuch, Tücher, Häuser. Fach").out
    assert "Häuser" not in out
    assert "Fach Neuter ; ! in Root; explains Fach; predicts Fächer" in out
    entry = out.splitlines()[1]
    assert entry == "Tuch Neuter ; ! in Root; explains Tuch Tücher"
    lexicon = GRAMMAR[0].read_text("utf-8").replace("LEXICON Root", f"LEXICON Root\n{entry}")
    (tmp_path / "more.lexc").write_text(lexicon, "utf-8")
    assert morpho.compile([tmp_path / "more.lexc", GRAMMAR[1]]).analyse("Tücher")[0].lemma == "Tuch"


def test_a_pattern_for_any_word_hides_no_unknown_word(cli, tmp_path):
    lexicon = "LEXICON Root\ncat N ;\nhorse N ;\n<[a|c|d|e|g|h|o|r|s|t]+> X ;\n"
    (tmp_path / "a.lexc").write_text(
        lexicon + "LEXICON N\n+Sg:0 # ;\n+Pl:s # ;\nLEXICON X\n+X:0 # ;"
    )
    out = cli("fst", "propose", tmp_path / "a.lexc", "--text", "-", stdin="cats dog dogs").out
    assert out.startswith("! dog dogs\ndog N ;")


def test_an_entry_is_proposed_for_a_dix_file(cli, tmp_path):
    (tmp_path / "a.dix").write_text(DIX)
    arguments = tmp_path / "a.dix", "--text", "-", "--format", "jsonl"
    group = json.loads(cli("fst", "propose", *arguments, stdin="cats party parties").out)
    assert group["entries"][0]["entry"] == '<e lm="party"><i>part</i><par n="cit/y__n"/></e>'


def test_proposing_needs_a_lexicon(cli):
    result = cli("fst", "propose", GRAMMAR[1], "--text", "-", stdin="Tuch")
    assert (result.status, "in .lexc files" in result.err) == (2, True)
