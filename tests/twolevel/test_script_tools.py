"""`fst trace`, `lint`, `test` and `shell` on scripts."""

import json
import os
import random
import select
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import morpho
from tests.twolevel import random_scripts

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


@pytest.fixture
def english(tmp_path):
    """The tutorial's script, with some of its text replaced."""

    def make(*changes):
        shutil.copy(EXAMPLES / "english.lexc", tmp_path)
        text = (EXAMPLES / "english.foma").read_text()
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "english.foma").write_text(text)
        return tmp_path / "english.foma"

    return make


@pytest.fixture
def trace(cli):
    def run(*arguments):
        done = cli("fst", "trace", "--format", "jsonl", *arguments)
        assert done.status == 0, done.err
        return json.loads(done.out)

    return run


@pytest.mark.parametrize(
    "arguments", [["cities"], ["-g", "city+N+Pl"], ["cities", "--expect", "city+N+Pl"]]
)
def test_a_trace_shows_each_rule_that_changed_the_string(english, trace, arguments):
    (route,) = trace(english(), *arguments)["routes"]
    assert [(c["rule"], Path(c["file"]).name, c["line"], c["after"]) for c in route["changes"]] == [
        ("Lexicon", "english.lexc", 3, "city^s"),
        ("YToI", "english.foma", 7, "citi^s"),
        ("InsertE", "english.foma", 8, "citi^es"),
        ("Cleanup", "english.foma", 9, "cities"),
    ]
    assert [step["line"] for step in route["steps"] if step["entry"]] == [4, 9, 22]


@pytest.mark.parametrize(
    ("changes", "arguments", "name", "said"),
    [
        ((), ["tryed"], "YToI", "turns try^ed into tri^ed"),
        ((), ["-g", "day+N+Pl", "--expect", "daies"], "YToI", "leaves day^s as it is"),
        ((), ["-g", "cat+N+Pl+Pl"], "Lexicon", "go as far as cat+N"),
        ((), ["catz"], "Lexicon", "go as far as cat"),
        ((), ["-g", "cat+N+Pl", "--expect", "kitten"], "Lexicon", "no one rule"),
        ((), ["a^"], "Cleanup", "nothing comes out"),
        (("| x | c h", "| c h"), ["foxes"], "InsertE", "leaves fox^s as it is"),
        (
            (".o. Cleanup", ".o. NoX .o. Cleanup", "read lexc", "def NoX ~$x;\nread lexc"),
            ["-g", "fox+N+Sg"],
            "NoX",
            "rejects fox",
        ),
        ((".o. Cleanup", ".o. ~$x .o. Cleanup"), ["fox"], "~$x", "rejects fox; without it"),
    ],
)
def test_a_failure_is_put_down_to_a_rule_or_the_lexicon(
    english, trace, changes, arguments, name, said
):
    found = trace(english(*changes), *arguments)
    assert (found["routes"], found["stops"][0]["name"]) == ([], name)
    assert said in found["stops"][0]["diagnostic"]["message"]


def test_a_trace_follows_the_stack_unions_inverses_and_flags(tmp_path, trace):
    path = tmp_path / "a.foma"
    path.write_text(
        'set flag-is-epsilon ON\ndef Words [a "@P.F.x@" | b] "@R.F.x@" c | g o;\n'
        "def Undo d <- c;\ndef Last d -> e;\nregex Last;\n"
        "regex {go}:{went} .P. [Words .o. c -> d .o. [x <- y].i];\ncompose net\n"
    )
    assert [c["after"] for c in trace(path, "ae")["routes"][0]["changes"]] == ["ac", "ad", "ae"]
    assert [route["surface"] for route in trace(path, "-g", "go")["routes"]] == ["went"]
    assert trace(path, "-g", "bc")["stops"][0]["kind"] == "flag"


def test_a_word_with_countless_sources_is_traced_from_its_analysis(english, trace):
    deletions = " .o. ".join(f'{c} ? ? "<{c}>" -> 0 .o. "<{c}>" -> 0' for c in "abcdefgi")
    path = english(
        "Lexicon .o.",
        f'Lexicon .o. x -> ["<a>" | "<b>" | "<c>" | "<d>" | "<e>" | "<f>"] .o. {deletions} .o.',
    )
    assert [route["analysis"] for route in trace(path, "tried")["routes"]] == ["try+V+Past"]
    assert trace(path, "tryed")["stops"][0]["name"] == "YToI"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(15))
def test_tracing_agrees_with_the_model(seed, tmp_path, trace):
    rng, path = random.Random(seed), tmp_path / "a.foma"
    rules = " .o. ".join(random_scripts.rule(rng, ["->", "(->)", "@->"]) for _ in range(3))
    path.write_text(f"regex [{{abc}} | {{aab}} | {{cab}}:{{ba}} | {{ca}}] .o. {rules};")
    model = morpho.compile(path)
    for analysis in ("abc", "cab", "ca"):
        forms = set(model.generate(analysis, exact=True))
        routes = trace(path, "--limit", "999", "-g", analysis)["routes"]
        assert {route["surface"] for route in routes} == forms
        for form in filter(None, sorted(forms)[:2]):
            assert analysis in {route["analysis"] for route in trace(path, form)["routes"]}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ((), []),
        (
            ('_ "^" Vowel ;\ndefine YToI', '_ "^" Vowle ;\ndefine YToI'),
            [
                "6:8: the rule SilentE never",
                "6:34: Vowle is not defined, so it is read as a symbol; did you mean Vowel?",
            ],
        ),
        (
            ("| o | u ]", "| o | Cleanup ]"),
            ["2:36: Cleanup is used before its definition on line 9"],
        ),
        (
            ("regex Lexicon", "regex [{+Pl} -> 0] .o. Lexicon"),
            ["+Pl is one symbol, but this rule spells it"],
        ),
        (
            ("c h | s h", "ch | s h"),
            ["8:45: ch is one symbol here, but the lexicon has it only as separate"],
        ),
        (
            (" .o. Cleanup", ""),
            [
                "9:8: the rule Cleanup is defined but never used",
                "helper symbol ^ is left on the surface",
            ],
        ),
        ((".o. YToI", ".o. YToI .o. ~[?*]"), ["the result is empty"]),
        ((".o. Cleanup", ".o. Cleanup .o. ?* q"), ["the result is empty: ?* q lets through none"]),
    ],
)
def test_lint(english, cli, changes, expected):
    done = cli("fst", "lint", english(*changes))
    lines = done.out.splitlines()
    assert (done.status, len(lines)) == (int(bool(expected)), len(expected)), lines
    assert all(any(text in line for line in lines) for text in expected), lines


def test_the_other_actions_take_a_script(english, cli, tmp_path):
    path, table = english(), tmp_path / "words.tsv"
    table.write_text("cities\tcity+N+Pl\ndaies\tday+N+Pl\n")
    done = cli("fst", "test", path, table)
    assert "YToI leaves day^s" in done.out and "1 passed, 1 failed" in done.out
    assert "paths\t28" in cli("fst", "info", path).out
    assert "y:i" in cli("fst", "draw", path, "--rule", "YToI").out
    assert cli("fst", "generate", path, "beg+V+Past").out == "beg+V+Past\tbegged\n"


def test_the_shell_goes_on_after_a_fault(english, cli):
    typed = "down try+V+Past\nregex a\n -> b;\nup\nb\nEND;\nregex [;\nsystem ls\npop\nup cats\n"
    done = cli("fst", "shell", english(), stdin=typed)
    assert (done.status, done.out.split()) == (1, ["tried", "a", "b", "cat+N+Pl"])
    assert "<stdin>:7:8: expected a symbol" in done.err and "`system` is refused" in done.err


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_the_shell_completes_and_remembers(tmp_path):
    pytest.importorskip("readline")

    def session(*exchanges):
        ours, theirs = os.openpty()
        command = [sys.executable, "-m", "morpho", "fst", "shell"]
        env = {**os.environ, "XDG_STATE_HOME": str(tmp_path), "TERM": "dumb"}
        with subprocess.Popen(
            command, stdin=theirs, stdout=theirs, stderr=theirs, env=env
        ) as shell:
            try:
                for keys, awaited in [("", "fst[0]: "), *exchanges]:
                    os.write(ours, keys.encode())
                    seen = ""
                    while awaited not in seen:
                        assert select.select([ours], [], [], 30)[0], seen
                        seen += os.read(ours, 4096).decode()
                os.write(ours, b"\x04")
                assert shell.wait(30) == 0
            finally:
                shell.kill()
                os.close(ours)
                os.close(theirs)

    session(
        ("define Vowel a | e;\n", "defined Vowel\r\nfst[0]: "),
        ("reg\tVow\t;\n", "2 paths.\r\nfst[1]: "),
    )
    session(("\x10\x10\n", "defined Vowel\r\nfst[0]: "))
