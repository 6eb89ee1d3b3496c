"""Reads a reference dictionary: rows of a lemma, its part of speech and its semantic classes."""

import re
from collections.abc import Iterator

from morpho.dictionary.cells import QuotingFault, split_cells
from morpho.errors import SourceError, warn
from morpho.files.decoding import StrPath, display_name, read_text
from morpho.folding import fold

# A lemma and its part of speech.
Key = tuple[str, str]

_COLUMNS = ("lemma", "pos", "class")
_HEADINGS = {"upos": "pos", "classes": "class", "sense": "class", "senses": "class"}
_DELIMITER_LINE = re.compile(r'"?sep=.?"?', re.IGNORECASE)


def read_reference(path: StrPath, encoding: str | None = None) -> dict[Key, list[str]]:
    """The classes of each lemma, in the order given. A lemma may have several rows."""
    name = display_name(path)
    rows = list(_rows(read_text(path, encoding).split("\n"), name))
    order, headed = list(range(len(_COLUMNS))), False
    for place, (_, _, cells) in enumerate(rows[:10]):
        headings = [_HEADINGS.get(cell.lower(), cell.lower()) for cell in cells]
        if set(_COLUMNS) <= set(headings):
            for number, line, above in rows[:place]:
                if len(above) >= len(_COLUMNS):
                    warn(f"{name}:{number}: above the header, so taken for a title: {line}")
            order, rows = [headings.index(column) for column in _COLUMNS], rows[place + 1 :]
            headed = True
            break
    classes: dict[Key, dict[str, None]] = {}
    for number, line, cells in rows:
        if len(cells) <= max(order) or not all(cells[column] for column in order):
            cause = "expected a lemma, its part of speech and its classes, separated by tabs"
            raise SourceError(cause, name, number, len(line) + 1, line)
        lemma, pos, listed = (cells[column] for column in order)
        found = re.findall(r"[^\s,;|]+", listed if headed else " ".join(cells[2:]))
        if not found:
            raise SourceError("this row names no class", name, number, len(line), line)
        classes.setdefault((fold(lemma), pos), {}).update(dict.fromkeys(found))
    if not classes:
        raise SourceError("the dictionary has no row", name)
    return {key: list(found) for key, found in classes.items()}


def _rows(lines: list[str], name: str) -> Iterator[tuple[int, str, list[str]]]:
    sample = [line.strip() for line in lines[:50]]
    delimiter = max("\t;,", key=lambda mark: sum(line.count(mark) > 1 for line in sample))
    for number, line in enumerate(lines, 1):
        if line.startswith("# ") or _DELIMITER_LINE.fullmatch(line.strip(" ")):
            continue
        try:
            cells = [cell.text for cell in split_cells(line, delimiter)]
        except QuotingFault as fault:
            cause = "this quoted field does not end on its line"
            raise SourceError(cause, name, number, fault.column, line) from None
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, line, cells
