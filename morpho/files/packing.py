"""The compressed sections of a tagger. Damage raises one of `DAMAGE`."""

import json
import zlib
from typing import Any

from morpho import limits
from morpho.files.container import Bytes, json_section

#: What reading nonsense can raise.
DAMAGE = (
    ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError, zlib.error,
)  # fmt: skip


def deflate(content: bytes) -> bytes:
    return zlib.compress(content, 9)


def inflate(section: Bytes) -> bytes:
    stream = zlib.decompressobj()
    content = stream.decompress(section, limits.MAX_TEXT_BYTES)
    if not stream.eof:
        raise ValueError("cut short, or too large")
    return content


def pack(value: object) -> bytes:
    return deflate(json_section(value))


def unpack(section: Bytes) -> Any:
    return json.loads(inflate(section).decode())


def checked_rows(rows: Any, *types: type) -> list[Any]:
    """The rows of a stored table, if each column has its type and the numbers are in range."""
    for column, expected in zip(zip(*rows, strict=True), types, strict=bool(rows)):
        if set(map(type, column)) != {expected}:
            raise TypeError("a column of the wrong type")
        if expected is str:
            "".join(column).encode()  # refuses lone surrogates
        if expected is int and not 0 <= min(column) <= max(column) < 1 << 40:
            raise ValueError("a count out of range")
        if expected is float and not all(-1e9 < number < 1e9 for number in column):
            raise ValueError("a weight out of range")
    return list(rows)
