"""Imports run one way: each stage uses only earlier ones."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
STAGES = """
limits errors arguments cache folding notation files dictionary automaton analysis text compiling
disambiguation corpus model __init__ integrations workbench cli __main__
""".split()  # noqa: SIM905
BACK_ENDS = {"perceptron", "hmm", "matrix", "trigram", "cascade", "cg3"}


def imports(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.relative_to(ROOT), alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((path.relative_to(ROOT), f"{node.module}.{a.name}") for a in node.names)


def stage(name):
    second = [*name.split("."), "__init__"][1]
    return STAGES.index(second if second in STAGES else "__init__")


def test_each_stage_imports_only_earlier_ones():
    backward = [
        (str(path), name)
        for path, name in imports("morpho")
        if name.split(".")[0] == "morpho" and stage(name) > STAGES.index(Path(path.parts[1]).stem)
    ]
    assert backward == []


def test_the_toolkit_knows_nothing_of_the_analyser():
    assert [pair for pair in imports("twolevel") if pair[1].split(".")[0] == "morpho"] == []


def test_back_ends_and_candidates_know_nothing_of_running_or_training():
    above = ("morpho.disambiguation.tagger", "morpho.disambiguation.training")
    users = {
        Path(path.parts[2]).stem
        for path, name in imports("morpho/disambiguation")
        if name.startswith(above)
    }
    assert users == {"tagger", "training"}


def test_beside_the_back_ends_stand_the_protocol_and_three_packages():
    found = {path.stem for path in (ROOT / "morpho/disambiguation").glob("[a-z]*")}
    assert found - BACK_ENDS == {"protocol", "candidates", "tagger", "training"}


def test_no_two_modules_of_the_analyser_import_each_other():
    edges = {
        (".".join(path.with_suffix("").parts), name.rpartition(".")[0])
        for package in ("morpho/analysis", "morpho/compiling", "morpho/disambiguation")
        for path, name in imports(package)
    }
    assert {(a, b) for a, b in edges if (b, a) in edges} == set()


def test_possessive_repeats_of_groups_are_atomic():
    """Before Python 3.11.5, `(?:ab)*+` may keep the `a` of a try that fails."""
    plain = re.compile(r"\(\?:(?:\\.|\[(?:\\.|[^]\\])*\]|[^()\\[])*\)[*+?]\+")
    assert plain.search("(?:a[)]b)*+")
    files = [path for package in ("morpho", "twolevel") for path in (ROOT / package).rglob("*.py")]
    assert [path.name for path in files if plain.search(path.read_text("utf-8"))] == []
