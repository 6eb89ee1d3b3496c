"""Imports run one way: each stage uses only earlier ones."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
ORDERS = {
    "morpho": """
        limits errors arguments cache folding notation _records files automaton dictionary hunspell
        analysis text compiling disambiguation learning corpus model __init__ integrations workbench
        cli __main__
    """.split(),  # noqa: SIM905
    "twolevel": """
        limits errors diagnostics network symbols flags automata formats expressions calculus rules
        lexicon lexc lexd dix script compiler tools grammar conversion __init__
    """.split(),  # noqa: SIM905
}
KERNEL_IMPORT = re.compile(r"^\s*from ([\w.]+) c?import \(?\s*(\w+)", re.MULTILINE)
BACK_ENDS = {"perceptron", "hmm", "matrix", "trigram", "cascade", "cg3"}


def imports(package):
    """Those inside functions, for type checkers only and in kernels too."""
    for path in [*(ROOT / package).rglob("*.pyx"), *(ROOT / package).rglob("*.px[di]")]:
        for module, name in KERNEL_IMPORT.findall(path.read_text("utf-8")):
            yield path.relative_to(ROOT), f"{module}.{name}"
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.relative_to(ROOT), alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((path.relative_to(ROOT), f"{node.module}.{a.name}") for a in node.names)


def module_of(name):
    """The module that a name is imported from, or that it is."""
    path = Path(*name.split("."))
    is_module = (ROOT / path).is_dir() or any((ROOT / path.parent).glob(f"{path.name}.p*"))
    return name if is_module else name.rpartition(".")[0]


@pytest.mark.parametrize("package", ORDERS)
def test_each_stage_imports_only_earlier_ones(package):
    def stage(name):
        return ORDERS[package].index([*module_of(name).split("."), "__init__"][1])

    backward = [
        (str(path), name)
        for path, name in imports(package)
        if name.startswith(f"{package}.")
        and stage(name) > ORDERS[package].index(Path(path.parts[1]).stem)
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


@pytest.mark.parametrize("package", ORDERS)
def test_no_modules_import_each_other_in_a_circle(package):
    graph = TopologicalSorter()
    for path, name in imports(package):
        module = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
        if name.startswith(f"{package}.") and module_of(name) != module:
            graph.add(module, module_of(name))
    assert len(list(graph.static_order())) > 100


def test_possessive_repeats_of_groups_are_atomic():
    """Before Python 3.11.5, `(?:ab)*+` may keep the `a` of a try that fails."""
    plain = re.compile(r"\(\?:(?:\\.|\[(?:\\.|[^]\\])*\]|[^()\\[])*\)[*+?]\+")
    assert plain.search("(?:a[)]b)*+")
    files = [path for package in ("morpho", "twolevel") for path in (ROOT / package).rglob("*.py")]
    assert [path.name for path in files if plain.search(path.read_text("utf-8"))] == []
