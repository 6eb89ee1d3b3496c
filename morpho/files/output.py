"""Where results go: a file, replaced atomically and compressed if its name says so, or `-`."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import BinaryIO, cast

from morpho.files.atomic import atomic_write
from morpho.files.streams import StrPath

_LINES_AT_ONCE = 4096


@contextmanager
def open_output(path: StrPath) -> Iterator[BinaryIO]:
    """A binary file whose content `read_chunks(path)` gives back."""
    if path == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        return
    name = os.fspath(path).lower()
    with atomic_write(path) as file:
        if name.endswith(".gz"):
            import gzip

            with gzip.GzipFile("", "wb", 6, file, mtime=0) as zipped:
                yield cast(BinaryIO, zipped)
        elif name.endswith(".xz"):
            import lzma

            with lzma.open(file, "wb", preset=2) as packed:
                yield cast(BinaryIO, packed)
        else:
            yield file


def write_chunks(path: StrPath, chunks: Iterable[bytes]) -> None:
    with open_output(path) as file:
        file.writelines(chunks)


def write_lines(path: StrPath, lines: Iterable[str], mark: bool = False) -> None:
    """Write UTF-8 lines. With `mark`, a file starts with the byte-order mark that Excel needs."""
    write_chunks(path, _encoded(iter(lines), mark and path != "-"))


def _encoded(lines: Iterator[str], mark: bool) -> Iterator[bytes]:
    if mark:
        yield "\ufeff".encode()
    while some := list(islice(lines, _LINES_AT_ONCE)):
        yield ("\n".join(some) + "\n").encode()
