"""The named sets of statistics in a model file.

    tagger/index            JSON: version, and for each set its version, column and chain of steps
    tagger/NAME/candidates  the corpus's words and its tag mapping (`Candidates.to_bytes`)
    tagger/NAME/0, 1, ...   what each trained step learned

A set of version 1 takes tags apart as `version1` does; in an index of version 1, every set is one.
From version 3 on, words are respelled, and the model's frequencies are looked at.
`read_statistics` reads what `with_statistics` writes.
"""

import os
import re
from collections.abc import Collection
from typing import Any, NamedTuple

from morpho.disambiguation.tagger.chain import Step
from morpho.errors import ModelError, UsageError
from morpho.files.container import Bytes, Container, json_section
from morpho.files.packing import DAMAGE, checked_rows
from morpho.text.conllu.columns import COLUMNS

VERSION = 3
INDEX = "tagger/index"
DEFAULT_NAME = "default"


class Statistics(NamedTuple):
    #: Where CoNLL-U holds the tags; empty for the lexicon's own.
    column: str
    steps: list[Step]
    #: None for a chain that was set up without a corpus.
    candidates: Bytes | None
    version: int = VERSION


def statistics_names(container: Container) -> list[str]:
    return list(_index(container))


def default_name(names: Collection[str]) -> str:
    """The default one, or else the first."""
    return DEFAULT_NAME if DEFAULT_NAME in names else next(iter(names), DEFAULT_NAME)


def read_statistics(container: Container, name: str | None) -> Statistics:
    """The named set; without a name, that of `default_name`."""
    index = _index(container)
    if not index:
        raise ModelError(
            f"{container.origin} has no tagger; `morpho train CORPUS -m MODEL -o OUT` adds one"
        )
    name = name or default_name(index)
    if name not in index:
        raise ModelError(f"{container.origin} has no statistics {name!r}, only {', '.join(index)}")
    try:
        column, version, steps = index[name]["column"], index[name]["version"], []
        for number, step in enumerate(index[name]["steps"]):
            checked_rows([*step["options"].items(), *step["files"].items()], str, str)
            data = container.get(f"tagger/{name}/{number}")
            stored = None if data is None else bytes(data)
            steps.append(Step(str(step["backend"]), step["options"], step["files"], stored))
        if column not in ("", *COLUMNS) or version not in range(1, VERSION + 1) or not steps:
            raise ValueError(column)
    except DAMAGE:
        raise container.damaged(INDEX) from None
    return Statistics(column, steps, container.get(f"tagger/{name}/candidates"), version)


def check_name(name: str) -> None:
    if not re.fullmatch(r"[\w.-]{1,100}", name):
        raise UsageError(f"a name of statistics has letters, digits, . and - only, not {name!r}")


def with_statistics(container: Container, name: str, statistics: Statistics) -> Container:
    """The same model with this set added, or in place of the one of that name."""
    prefix = f"tagger/{name}/"
    sections: dict[str, Bytes | None] = {n: None for n in container.names if n.startswith(prefix)}
    sections[f"{prefix}candidates"] = statistics.candidates
    steps = []
    for number, step in enumerate(statistics.steps):
        sections[f"{prefix}{number}"] = step.data
        files = {option: os.path.basename(path) for option, path in step.files.items()}
        steps.append({"backend": step.backend, "options": dict(step.options), "files": files})
    added = {"version": statistics.version, "column": statistics.column, "steps": steps}
    sets = _index(container) | {name: added}
    sections[INDEX] = json_section({"version": VERSION, "sets": sets})
    return container.with_sections(sections)


def _index(container: Container) -> dict[str, Any]:
    if container.get(INDEX) is None:
        return {}
    index = container.json(INDEX)
    if not isinstance(index, dict) or not isinstance(index.get("sets"), dict):
        raise container.damaged(INDEX)
    if index.get("version") not in range(1, VERSION + 1):
        raise ModelError(
            f"{container.origin}: its tagger has format version {index.get('version')!r}, "
            f"and this morpho reads versions up to {VERSION}"
        )
    if not all(isinstance(each, dict) for each in index["sets"].values()):
        raise container.damaged(INDEX)
    return {name: {"version": 1} | each for name, each in index["sets"].items()}
