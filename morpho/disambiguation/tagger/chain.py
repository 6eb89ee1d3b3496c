"""Back ends in a row, each with its options, and the check that none of them loses anything."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from morpho.disambiguation.protocol import Backend, Setup
from morpho.disambiguation.tagger._sentences import checked_tokens
from morpho.disambiguation.tagger.registry import find_backend
from morpho.errors import MorphoError, UsageError
from morpho.files.decoding import read_text
from morpho.text.token import Token


class Step(NamedTuple):
    """A back end's name, the options that were given, and what it learned (None if untrained)."""

    backend: str
    options: Mapping[str, str]
    files: Mapping[str, str]
    data: bytes | None = None

    def setup(self) -> Setup:
        declared = find_backend(self.backend).options
        options = {
            name: self.options.get(name, option.default) for name, option in declared.items()
        }
        return Setup(options, self.files, self.data or b"")


def steps_named(names: str, stored: Sequence[Step] = ()) -> list[Step]:
    """The steps of a chain such as `cascade,perceptron`, with what a model has stored for them."""
    unused = list(stored)
    steps = []
    for name in map(str.strip, names.split(",")):
        find_backend(name)
        step = next((step for step in unused if step.backend == name), None)
        if step is not None:
            unused.remove(step)
        steps.append(step or Step(name, {}, {}))
    return steps


def with_options(
    steps: Sequence[Step], options: Mapping[str, str], encoding: str | None = None
) -> list[Step]:
    """Give each `NAME` or `BACKEND.NAME` to the steps that declare it, reading any file."""
    result = list(steps)
    declared = [find_backend(step.backend).options for step in steps]
    for key, value in options.items():
        backend, _, name = key.rpartition(".")
        owners = [
            i
            for i, step in enumerate(steps)
            if name in declared[i] and backend in ("", step.backend)
        ]
        known = [
            f"{s.backend}.{n}" for s, names in zip(steps, declared, strict=True) for n in names
        ]
        if not owners:
            raise UsageError(f"no option {key!r}; this chain takes {', '.join(known) or 'none'}")
        if len({steps[i].backend for i in owners}) > 1:
            meant = " or ".join(full for full in known if full.endswith(f".{name}"))
            raise UsageError(f"several back ends have the option {name!r}; write {meant}")
        is_file = declared[owners[0]][name].file
        text = read_text(value, encoding) if is_file else value
        for i in owners:
            files = {**result[i].files, name: os.fspath(value)} if is_file else result[i].files
            result[i] = result[i]._replace(options={**result[i].options, name: text}, files=files)
    return result


def run_checked(name: str, backend: Backend, sentences: list[list[Token]]) -> list[list[Token]]:
    results = [list(result) for result in backend.disambiguate_all(sentences)]
    if len(results) != len(sentences):
        raise MorphoError(f"the back end {name} made {len(results)} sentences of {len(sentences)}")
    return list(map(partial(checked_tokens, name), sentences, results))
