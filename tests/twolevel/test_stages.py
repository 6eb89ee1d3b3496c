"""A grammar is a lexicon and its stages: a rule is explained alike wherever its stage stands."""

import json
import random
from pathlib import Path

import pytest

import morpho
from tests.twolevel.test_against_hfst import SEEDS, random_twolc
from twolevel import GrammarError, Source, compile_grammar

WORDS = ["Dacher", "Kinde", "Däch", "Dächerx", "Haüser"]
IDLE = {"idle.twol": 'Alphabet q q:z ;\nRules\n"q" q:z <=> q _ ;\n', "idle.regex": "q -> z || q _"}


@pytest.fixture(autouse=True)
def idle_stages(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in IDLE.items():
        Path(name).write_text(text)


@pytest.fixture
def stops(cli):
    def run(sources, *given):
        done = cli("fst", "trace", "--format", "jsonl", *sources, *given)
        assert done.status == 0, done.err
        return [
            [(stop["kind"], stop["name"], stop["pair"], stop["diagnostic"]) for stop in trace]
            for trace in (json.loads(line)["stops"] for line in done.out.splitlines())
        ]

    return run


def placings(lexicon, rules):
    for idle in IDLE:
        yield [lexicon, rules, "--then", idle]
        yield [lexicon, "--then", idle, "--then", rules]


@pytest.mark.parametrize(
    "action",
    [
        ["trace", "Dächer", *WORDS],
        ["trace", "-g", "Haus+NOUN+Gender=Neut+Number=Plur", "--expect", "Haüser"],
        ["check", "D a:ä c h"],
        ["generate", "Dach+er"],
        ["analyse", "Dach", "--limit", "3"],
        ["draw", "--rule", "Umlaut"],
        ["test"],
    ],
    ids=lambda action: action[0],
)
def test_rules_behind_then_are_the_rules_alone(cli, umlaut, action):
    alone = cli("fst", action[0], *umlaut, *action[1:])
    assert alone.status == 0 and alone.out
    assert cli("fst", action[0], umlaut[0], "--then", umlaut[1], *action[1:]) == alone


def test_other_stages_change_no_explanation(stops, umlaut):
    alone = stops(umlaut, *WORDS)
    assert [found[0][0] for found in alone] == ["rule", "lexicon", "rule", "lexicon", "rule"]
    for sources in placings(*umlaut):
        assert stops(sources, *WORDS) == alone, sources


@pytest.mark.parametrize("seed", SEEDS)
def test_random_rules_are_blamed_alike(seed, stops):
    rng = random.Random(seed)
    strings = ["".join(rng.choices("aabbc", k=rng.randint(1, 4))) for _ in range(8)]
    Path("a.lexc").write_text("LEXICON Root\n" + "".join(f"{text} # ;\n" for text in strings))
    Path("a.twol").write_text(random_twolc(rng).replace("0:e", "b:e"))
    words = [*strings, *(text.replace("a", "b", 1) for text in strings)]
    alone = stops(["a.lexc", "a.twol"], *words)
    for sources in placings("a.lexc", "a.twol"):
        assert [found[:1] for found in stops(sources, *words)] == [found[:1] for found in alone]


def test_a_rule_sees_what_the_stage_before_it_wrote(stops, umlaut):
    Path("a.foma").write_text('regex [{Dich} "+":"+" e r] .o. i -> a;')
    Path("b.regex").write_text("i -> a || K _")
    for sources, word in (
        (["a.foma", "--then", umlaut[1]], "Dacher"),
        ([umlaut[0], "--then", "b.regex", "--then", umlaut[1]], "Kander"),
    ):
        (found,) = stops(sources, word)
        assert ("rule", "Umlaut", ".#.") in [stop[:3] for stop in found]


def test_a_relation_beside_two_level_rules_takes_its_own_blame(stops, umlaut):
    Path("a.regex").write_text("r -> s || _ .#.")
    ((first, *_),) = stops([*umlaut, "--then", "a.regex"], "Dächer")
    assert "turns Dächer into Däches" in first[3]["message"]


def test_the_comments_of_each_file_run_on_its_own_stage(cli, umlaut):
    Path("b.twol").write_text(IDLE["idle.twol"] + "!@ q q:z\n!@ q q\n")
    done = cli("fst", "test", *umlaut, "--then", "b.twol")
    assert done.out.startswith('b.twol:5:1: should pass, but rule "q"')
    assert done.out.endswith("3 passed, 1 failed\n")
    assert "one stage" in cli("fst", "check", *umlaut, "--then", "b.twol", "a").err


def test_a_grammar_error_is_a_morpho_error():
    with pytest.raises(morpho.MorphoError) as caught:
        compile_grammar([Source("a.lexc", "LEXICON Root\na")])
    assert isinstance(caught.value, GrammarError) and caught.value.diagnostic.line == 2
