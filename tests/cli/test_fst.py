import json
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
LEXC, TWOL = EXAMPLES / "nouns.lexc", EXAMPLES / "umlaut.twol"
PLURAL = "Buch+NOUN+Gender=Neut+Number=Plur"


def test_the_three_runs(cli):
    checked = cli("fst", "check", TWOL, stdin="B u:ü c h +:0 e r\n\nB u c h +:0 e r\n").out
    assert [line.split("\t")[-1] for line in checked.splitlines()[:2]] == ["accepted", "rejected"]
    assert cli("fst", "generate", TWOL, "Haus+er").out == "Haus+er\tHäuser\n"
    assert "Bücher\tBuch+er\n" in cli("fst", "analyse", TWOL, "Bücher").out


def test_trace(cli):
    assert cli("fst", "trace", LEXC, TWOL, "Bücher").out.startswith(f"Bücher: {PLURAL}\n")
    failed = cli("fst", "trace", LEXC, TWOL, "-g", PLURAL, "--expect", "Bucher")
    assert f'{TWOL}:12:1: rule "Umlaut" stops' in failed.out
    record = json.loads(cli("fst", "trace", "--format", "jsonl", LEXC, TWOL, "Bucher").out)
    assert record["stops"][0]["name"] == "Umlaut"


def test_lint_and_test_fail_with_status_1(cli, tmp_path):
    (tmp_path / "more.lexc").write_text("LEXICON Unused\na # ;")
    (tmp_path / "pairs.txt").write_text("B u c h +:0 e r\n")
    assert cli("fst", "lint", LEXC, TWOL).status == 0
    assert cli("fst", "lint", LEXC, tmp_path / "more.lexc", TWOL).status == 1
    assert cli("fst", "test", TWOL, "-N", tmp_path / "pairs.txt").out == "3 passed, 0 failed\n"
    assert cli("fst", "test", TWOL, tmp_path / "pairs.txt").status == 1


@pytest.mark.parametrize("built", [False, True])
def test_lists_and_models_are_transducers_too(cli, tmp_path, built):
    source = tmp_path / "list.tsv"
    source.write_text("cani\tcane\tN+Pl\nun po'\tpoco\tADV\n")
    if built:
        cli("compile", source, "-o", source := tmp_path / "list.morpho")
    rows = {"cane+N+Pl\tcani", "poco+ADV\tun po'"}
    assert set(cli("fst", "paths", source).out.splitlines()) == rows
    assert "paths\t2\n" in cli("fst", "info", source).out
    assert cli("fst", "draw", source).out.startswith("digraph")
    cli("fst", "export", source, "-o", tmp_path / "list.att")
    assert set(cli("fst", "paths", tmp_path / "list.att").out.splitlines()) == rows
    cli("fst", "export", source, "--invert", "-o", tmp_path / "inverse.att")
    assert "cani\tcane+N+Pl\n" in cli("fst", "paths", tmp_path / "inverse.att").out


def test_draw_svg(cli, peer, tmp_path):
    peer("dot")
    assert cli("fst", "draw", TWOL, "-o", tmp_path / "rule.svg").status == 0
    assert "<svg" in (tmp_path / "rule.svg").read_text()


def test_strict_makes_a_warning_an_error_and_writes_nothing(cli, tmp_path):
    source, model = tmp_path / "x.lexc", tmp_path / "x.morpho"
    source.write_text("LEXICON Root\ncane Nuon ;\nLEXICON Noun\n# ;")
    outcome = cli("compile", source, "--strict", "-o", model)
    assert outcome.status == 1
    assert "x.lexc:2:6: lexicon Nuon is not defined; did you mean Noun?" in outcome.err
    assert not model.exists()


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["trace", "word"], 2),
        (["trace", TWOL, "word"], 1),
        (["check", LEXC, "a"], 1),
        (["info"], 2),
    ],
)
def test_missing_parts_are_named(cli, arguments, status):
    outcome = cli("fst", *arguments)
    assert outcome.status == status
    assert outcome.err.startswith("morpho: error: ")


def test_export_does_not_overwrite_a_source(cli, tmp_path):
    source = tmp_path / "words.lexc"
    source.write_text("LEXICON Root\na # ;\n")
    assert cli("fst", "export", source, "-o", source).status == 2
    assert source.read_text() == "LEXICON Root\na # ;\n"


def test_pair_strings_in_comments_are_run(cli, tmp_path):
    rules = tmp_path / "rules.twol"
    rules.write_text('Alphabet a b ;\nRules "r" a:e <=> _ b ;\n  !@ a:e b ! good\n!@ a b\n')
    outcome = cli("fst", "test", rules)
    assert "rules.twol:4" in outcome.out
    assert outcome.out.endswith("1 passed, 1 failed\n")


@pytest.mark.parametrize(
    ("sources", "word", "wrong", "message"),
    [
        ((LEXC, TWOL), "Bücher", PLURAL + "r", "no tag +Number=Plurr; did you mean +Number=Plur?"),
        ((EXAMPLES / "english.foma",), "cities", "city+N+Pk", "no tag +Pk; did you mean +Pl?"),
        (
            (EXAMPLES / "spanish.dix",),
            "casas",
            "casa<n><f><pll>",
            "no tag <pll>; did you mean <pl>?",
        ),
    ],
)
def test_a_mistyped_tag_is_named(cli, sources, word, wrong, message):
    for arguments in (word, "--expect", wrong), ("--generate", wrong):
        assert cli("fst", "trace", *sources, *arguments).out.endswith(f"{message}\n")


def test_a_tag_that_is_spelled_out_is_not_called_unknown(cli, tmp_path):
    (tmp_path / "a.lexc").write_text("Multichar_Symbols +N\nLEXICON Root\nab+Dim+N:ac # ;")
    out = cli("fst", "trace", tmp_path / "a.lexc", "ab", "--expect", "ab+Dim+N").out
    assert "lexicon Root" in out
    assert "no tag" not in out
