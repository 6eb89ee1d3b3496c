"""Text to standard output, or to a file that is replaced whole or not at all."""

import codecs
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO, cast

from morpho.errors import UsageError
from morpho.files.atomic import atomic_write


@contextmanager
def output(path: str | None, inputs: Iterable[str] = ()) -> Iterator[TextIO]:
    if path is None or path == "-":
        yield sys.stdout
    elif os.path.realpath(path) in map(os.path.realpath, inputs):
        raise UsageError(f"{path} is an input, and would be overwritten")
    else:
        with atomic_write(path) as file:
            yield cast(TextIO, codecs.getwriter("utf-8")(file))
