"""The values that dictionaries hold, and what makes one valid."""

from collections.abc import Iterable, Iterator, Sequence
from math import log
from typing import Any, NamedTuple

from morpho.limits import MAX_USE_COUNT, MAX_WORD_BYTES

Row = tuple[str, str, str]
"""A form, its lemma and its tag."""


class Entry(NamedTuple):
    """One reading of one form, with the number of times that it was seen in use."""

    form: str
    lemma: str
    tag: str
    uses: int = 0

    @property
    def row(self) -> Row:
        return self.form, self.lemma, self.tag


class PackedRows(Sequence[Row]):
    """Rows in UTF-8 with a zero after each field, which the packer takes as they are."""

    def __init__(self, block: bytes, count: int) -> None:
        self.block, self._count = block, count

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Row]:
        fields = iter(self.block.decode().split("\0"))
        return zip(fields, fields, fields, strict=False)

    def __getitem__(self, index: Any) -> Any:
        return list(self)[index]


class Batch(NamedTuple):
    """Consecutive rows of a list, and their use counters unless the list has none."""

    rows: Sequence[Row]
    counts: list[int] | None


def field_fault(role: str, text: str) -> str | None:
    """Say why `text` cannot be a form, lemma or tag; None if it can."""
    if not text and role in ("form", "lemma"):
        return f"the {role} is empty"
    if not text.isprintable():
        if any(character in text for character in "\t\n\r\0"):
            return f"the {role} holds a tab, a line break or a NUL"
        if any("\ud800" <= character <= "\udfff" for character in text):
            return f"the {role} is not valid Unicode"
    if len(text) > MAX_WORD_BYTES // 4 and len(text.encode()) > MAX_WORD_BYTES:
        return f"the {role} is longer than the limit of {MAX_WORD_BYTES:,} bytes"
    return None


def parse_count(text: str) -> int | None:
    """Read a use counter; None if `text` is not one. An empty counter is 0."""
    if not text:
        return 0
    if text.isascii() and text.isdigit() and len(text) <= len(str(MAX_USE_COUNT)):
        return int(text) if int(text) <= MAX_USE_COUNT else None
    return None


def reading_weights(counts: Sequence[int]) -> list[float]:
    """Turn the counters of one form's readings into weights, of which the lowest is best.

    A weight is the negative log of the reading's add-one frequency relative to the most used
    reading, so that one weighs 0, as does every reading of a form that was never counted.
    """
    most = max(counts, default=0)
    return [log((most + 1) / (count + 1)) for count in counts]


def by_form(rows: Iterable[Row]) -> dict[str, list[Row]]:
    forms: dict[str, list[Row]] = {}
    for row in rows:
        forms.setdefault(row[0], []).append(row)
    return forms
