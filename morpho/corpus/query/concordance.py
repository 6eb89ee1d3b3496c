"""Hits as lines of keywords in context."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from morpho.corpus.query.hit import Hit
from morpho.dictionary.table_writer import CSV, spell_cell

ORDERS = ("left", "match", "right")

# Lines are aligned a page at a time, so that the first ones appear before the search ends.
_PAGE = 1000
_WIDEST_ALIGNED = 80

HEADINGS = ("place", "left", "match", "right")

Line = tuple[str, str, str, str]


def sort_hits(hits: Iterable[Hit], order: str, width: int) -> list[Hit]:
    """By the hit and what follows it, by what follows, or by what precedes, read outwards."""

    def key(hit: Hit) -> list[str]:
        if order == "left":
            return hit.left(width, "lc")[::-1]
        return (hit.words("lc") if order == "match" else []) + hit.right(width, "lc")

    return sorted(hits, key=key)


def line(hit: Hit, width: int, show: Sequence[str], with_file: bool) -> Line:
    """The place, the left context, the hit with the attributes to show, and the right context."""
    place = f"{hit.file}:{hit.sent_id}" if with_file else hit.sent_id
    if show:
        # Attributes belong to words, so those are shown in place of the tokens.
        words = zip(*map(hit.words, ("word", *show)), strict=True)
        match = ["/".join(value or "_" for value in word) for word in words]
        left, right = hit.left(width), hit.right(width)
    else:
        left, match, right = hit.written(width)
    return place, " ".join(left), " ".join(match), " ".join(right)


def csv_row(cells: Iterable[str]) -> str:
    """A row in which no cell becomes a formula in a spreadsheet."""
    return CSV.delimiter.join(spell_cell(cell, CSV) for cell in cells)


def aligned(lines: Iterator[Line], colour: bool = False) -> Iterator[str]:
    opening, closing = ("\x1b[1m[", "]\x1b[0m") if colour else "[]"
    place_width = left_width = 0
    while page := list(islice(lines, _PAGE)):
        place_width = min(_WIDEST_ALIGNED, max(place_width, *(_width(row[0]) for row in page)))
        left_width = min(_WIDEST_ALIGNED, max(left_width, *(_width(row[1]) for row in page)))
        for place, left, match, right in page:
            gap = " " * max(0, place_width + left_width - _width(place) - _width(left))
            yield f"{place}  {gap}{left} {opening}{match}{closing} {right}".rstrip()


def _width(text: str) -> int:
    """Columns on a terminal."""
    if text.isascii():
        return len(text)
    return sum(
        2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
        if not unicodedata.combining(c)
    )
