"""What `-o` names: checked before the work begins, so that a slip costs no input and no time."""

import codecs
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO, cast

from morpho.errors import MorphoError, UsageError
from morpho.files.kinds import OTHER_INPUTS, kind_of, named_kind
from morpho.files.output import open_output
from morpho.files.streams import source_suffix


def check_output(path: str, inputs: Iterable[str] = ()) -> None:
    if path == "-":
        return
    target = os.path.realpath(path)
    is_device = os.path.exists(target) and not os.path.isfile(target)
    if not is_device and target in map(os.path.realpath, inputs):
        raise UsageError(f"{path} is an input, and would be overwritten")
    if not os.path.isdir(os.path.dirname(target)):
        raise MorphoError(f"{path}: cannot write: no such folder")


def check_model_output(path: str, inputs: Iterable[str] = ()) -> None:
    """`-o *.lexc`, with the model's name forgotten, must not cost the first lexicon."""
    if path == "-":
        raise UsageError("-o must name a file; a model does not go to standard output")
    check_output(path, inputs)
    kind = named_kind(path)
    if kind and kind.is_compiled:
        # A model may have such a name too, and is then no source.
        kind = kind_of(path)
    if (kind or source_suffix(path) in OTHER_INPUTS) and os.path.isfile(path):
        raise UsageError(f"{path} is named as a source, and would be overwritten; write a .morpho")


@contextmanager
def output(path: str | None, inputs: Iterable[str] = ()) -> Iterator[TextIO]:
    """Text to standard output, or to a file that is replaced whole or not at all."""
    if path is None or path == "-":
        yield sys.stdout
        return
    check_output(path, inputs)
    with open_output(path) as file:
        yield cast(TextIO, codecs.getwriter("utf-8")(file))
