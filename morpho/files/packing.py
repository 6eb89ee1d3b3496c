"""The compressed sections of a tagger. Damage raises one of `DAMAGE`."""

import json
import zlib
from collections.abc import Iterable, Sequence
from typing import Any

from morpho import limits
from morpho.files.container import Bytes, json_section

Columns = tuple[list[Any], ...]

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


def columns_of(rows: Iterable[Sequence[Any]], width: int) -> Columns:
    return tuple(map(list, zip(*rows, strict=True))) or tuple([] for _ in range(width))


def coded(column: Any) -> object:
    """A column as it is stored. One with few distinct texts has each of them once."""
    if not column or not isinstance(column[0], str) or 4 * len(set(column)) > len(column):
        return column
    numbers = {text: number for number, text in enumerate(sorted(set(column)))}
    return {"texts": list(numbers), "rows": [numbers[text] for text in column]}


def checked_columns(stored: Any, *types: type) -> Columns:
    """The columns of a stored table, if each has its type and the numbers are in range."""
    columns = []
    for column, expected in zip(stored, types, strict=True):
        values = list(column["texts"] if isinstance(column, dict) else column)
        if set(map(type, values)) - {expected}:
            raise TypeError("a column of the wrong type")
        if expected is str:
            "".join(values).encode()  # refuses lone surrogates
        if expected is int and values and not 0 <= min(values) <= max(values) < 1 << 40:
            raise ValueError("a count out of range")
        if expected is float and not all(-1e9 < number < 1e9 for number in values):
            raise ValueError("a weight out of range")
        is_coded = isinstance(column, dict)
        columns.append(list(map(values.__getitem__, column["rows"])) if is_coded else values)
    if len(set(map(len, columns))) > 1:
        raise ValueError("columns of unequal length")
    return tuple(columns)


def checked_rows(rows: Any, *types: type) -> list[Any]:
    checked_columns(columns_of(rows, len(types)), *types)
    return list(rows)
