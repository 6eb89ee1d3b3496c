"""Two-level rules compile to the same tables with pynini and without it."""

import random
import subprocess
import sys
from pathlib import Path

import pytest

from tests.twolevel.test_against_hfst import SEEDS, random_twolc
from twolevel import GrammarError, Source
from twolevel.automata.openfst import pynini
from twolevel.rules.engines import Engine, PyniniEngine, best_engine
from twolevel.rules.ruleset import compile_rules

ROOT = Path(__file__).parents[2]


@pytest.fixture
def same_by_both(monkeypatch):
    """Check that both engines give the same tables, warnings or error, and return those."""
    pytest.importorskip("pynini")

    def compiled(text, resolve, engine):
        assert type(best_engine()) is engine
        warnings = []
        try:
            rules = compile_rules([Source("rules.twol", text)], resolve, warnings.append)
        except GrammarError as error:
            return str(error)
        return [constraint.table for constraint in rules.constraints], warnings

    def check(text, resolve=True):
        expected = compiled(text, resolve, PyniniEngine)
        with monkeypatch.context() as patch:
            patch.setitem(sys.modules, "pynini", None)
            pynini.cache_clear()
            assert compiled(text, resolve, Engine) == expected, text
        return expected

    return check


def test_conformance_files_and_a_real_grammar(data, same_by_both):
    files = [*(data / "conformance" / "twolc").iterdir(), data / "grammars" / "tur" / "tur.twol"]
    assert len(files) > 40
    for path in files:
        tables, _ = same_by_both(path.read_text("utf-8"))
        assert tables, path


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("lexicons/*/*.twol")), ids=lambda p: p.parent.name
)
def test_the_bundled_rules(path, same_by_both):
    assert same_by_both(path.read_text("utf-8"))[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_random_rules(seed, same_by_both):
    rng = random.Random(seed)
    results = [same_by_both(random_twolc(rng), rng.random() < 0.5) for _ in range(10)]
    assert any(isinstance(result, tuple) for result in results)


@pytest.mark.parametrize(
    ("context", "is_refused"),
    [("_ ?* a ?^20", False), ("[a b]^2,5 _ b^0 a^3,2", False), ("a ?^40 _", True)],
)
def test_both_meet_the_same_limits(context, is_refused, same_by_both):
    result = same_by_both(f'Alphabet a b ;\nRules\n"r" a:b => {context} ;')
    assert ("grows past the limit" in result) == is_refused


def test_the_command_compiles_the_same_model_without_pynini_and_says_nothing(cli, umlaut, tmp_path):
    script = "import sys; sys.modules['pynini'] = None; from morpho.cli.main import main"
    command = [sys.executable, "-c", f"{script}; sys.exit(main())", "compile", *umlaut, "-o"]
    done = subprocess.run([*command, tmp_path / "own.morpho"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    cli("compile", *umlaut, "-o", tmp_path / "usual.morpho")
    assert (tmp_path / "own.morpho").read_bytes() == (tmp_path / "usual.morpho").read_bytes()
