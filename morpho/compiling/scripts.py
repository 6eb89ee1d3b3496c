"""Gives `twolevel`'s scripts the files that they name."""

import os
from collections.abc import Iterable

import twolevel
from morpho.files.decoding import read_text
from morpho.files.output import write_chunks
from morpho.files.streams import read_bytes


class ScriptFiles:
    """`seen` has every path that was looked for, and `texts` those that were read as text."""

    def __init__(self, encoding: str | None) -> None:
        self._encoding = encoding
        self.seen: dict[str, None] = {}
        self.texts: dict[str, None] = {}

    def exists(self, path: str) -> bool:
        self.seen[path] = None
        return os.path.isfile(path)

    def read_text(self, path: str) -> twolevel.Source:
        self.texts[path] = None
        return twolevel.Source(path, read_text(_plain(path), self._encoding))

    def read_bytes(self, path: str) -> bytes:
        return read_bytes(_plain(path))

    def write(self, path: str, content: Iterable[bytes]) -> None:
        write_chunks(_plain(path), content)


def _plain(path: str) -> str:
    """In a script, `-` is a file like any other."""
    return os.path.join(".", path) if path == "-" else path
