"""The bytes of a file, a compressed file or standard input, as they arrive."""

import io
import os
import sys
from collections.abc import Iterator
from typing import cast

from morpho import limits
from morpho.errors import MorphoError, SourceError

StrPath = str | os.PathLike[str]

_CHUNK_BYTES = 1 << 18
COMPRESSED = (".gz", ".xz")


def display_name(path: StrPath) -> str:
    return "<stdin>" if path == "-" else os.fspath(path)


def source_suffix(path: StrPath) -> str:
    """The extension that tells what a file holds: `.tsv` for `Words.TSV.xz`."""
    stem, suffix = os.path.splitext(os.fspath(path).lower())
    return os.path.splitext(stem)[1] if suffix in COMPRESSED else suffix


def read_chunks(path: StrPath) -> Iterator[bytes]:
    """Non-empty chunks of `path`, unpacked; a pipe's bytes come without waiting for more."""
    try:
        if path == "-":
            if sys.stdin is not None:
                yield from _available(cast(io.BufferedIOBase, sys.stdin.buffer))
            return
        with open(path, "rb") as file:
            if os.fspath(path).lower().endswith(COMPRESSED):
                yield from _unpacked(file, os.fspath(path))
            else:
                yield from _available(file)
    except OSError as error:
        raise MorphoError(f"{display_name(path)}: cannot read: {error.strerror}") from error


def read_bytes(path: StrPath) -> bytes:
    """The whole of a binary file."""
    content = bytearray()
    for chunk in read_chunks(path):
        content += chunk
        if len(content) > limits.MAX_TEXT_BYTES:
            cause = f"longer than the limit of {limits.MAX_TEXT_BYTES >> 20} MiB"
            raise SourceError(cause, display_name(path))
    return bytes(content)


def _available(file: io.BufferedIOBase) -> Iterator[bytes]:
    while chunk := file.read1(_CHUNK_BYTES):
        yield chunk


def _unpacked(file: io.BufferedIOBase, name: str) -> Iterator[bytes]:
    import gzip
    import lzma
    import zlib

    opener = gzip.open if name.lower().endswith(".gz") else lzma.open
    total = 0
    try:
        with opener(file, "rb") as content:  # type: ignore[call-overload, unused-ignore]
            while chunk := content.read(_CHUNK_BYTES):
                total += len(chunk)
                if total > max(
                    limits.FREELY_DECOMPRESSED_BYTES, file.tell() * limits.MAX_COMPRESSION_RATIO
                ):
                    raise SourceError(
                        f"unpacks to more than {limits.MAX_COMPRESSION_RATIO} times its size, "
                        "which is the limit; if that is intended, unpack it first",
                        name,
                    )
                yield chunk
    except (EOFError, gzip.BadGzipFile, lzma.LZMAError, zlib.error) as error:
        raise SourceError(f"cannot unpack: {error}", name) from error
