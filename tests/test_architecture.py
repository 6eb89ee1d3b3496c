"""Imports run one way: each stage uses only earlier ones."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]
STAGES = [
    *("limits", "errors", "files", "dictionary", "automaton", "analysis", "text"),
    *(
        "disambiguation",
        "corpus",
        "model",
        "__init__",
        "integrations",
        "workbench",
        "cli",
        "__main__",
    ),
]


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
