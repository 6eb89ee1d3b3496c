"""Put bytes or lines in a file, atomically, compressed if its name says so. `-` is stdout."""

import os
import sys
from collections.abc import Iterable, Iterator
from itertools import islice

from morpho.files.atomic import atomic_write
from morpho.files.streams import StrPath

_LINES_AT_ONCE = 4096


def write_lines(path: StrPath, lines: Iterable[str], mark: bool = False) -> None:
    """Write UTF-8 lines. With `mark`, a file starts with the byte-order mark that Excel needs."""
    write_chunks(path, _encoded(iter(lines), mark and path != "-"))


def write_chunks(path: StrPath, chunks: Iterable[bytes]) -> None:
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.writelines(chunks)
        return
    name = os.fspath(path).lower()
    with atomic_write(path) as file:
        if name.endswith(".gz"):
            import gzip

            with gzip.GzipFile("", "wb", 6, file, mtime=0) as zipped:
                zipped.writelines(chunks)
        elif name.endswith(".xz"):
            import lzma

            with lzma.open(file, "wb", preset=2) as packed:
                packed.writelines(chunks)
        else:
            file.writelines(chunks)


def _encoded(lines: Iterator[str], mark: bool) -> Iterator[bytes]:
    if mark:
        yield "\ufeff".encode()
    while some := list(islice(lines, _LINES_AT_ONCE)):
        yield ("\n".join(some) + "\n").encode()
