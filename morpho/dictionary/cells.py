"""Cut one line of a table into cells, and write cells so that they read back the same.

Quoting is the spreadsheets' (`"a ""b"" c"`). Between tabs, quotes count only when they enclose
a whole cell, because most tab-separated lists are written without quoting and `"` is a word.
"""

import re
from functools import cache
from typing import NamedTuple

_QUOTED = re.compile(r'"((?>[^"]|"")*+)"')
_FORMULA = re.compile(r"'*\s*[=+\-@]")


class Cell(NamedTuple):
    """A cell's text and the column of the line, from 1, where it starts."""

    text: str
    column: int


class QuotingFault(Exception):
    """The quote at `column` opens a cell that does not end properly."""

    def __init__(self, column: int) -> None:
        self.column = column


def split_cells(line: str, delimiter: str, keep_spaces: bool = False) -> list[Cell]:
    """The cells of a line, unquoted and without the spaces around them."""
    if delimiter != "\t" and '"' in line:
        return _split_quoted(line, delimiter, keep_spaces)
    cells = []
    column = 1
    for raw in line.split(delimiter):
        text = raw if keep_spaces else raw.strip()
        if text.startswith('"') and (quoted := _QUOTED.fullmatch(text)):
            text = quoted[1].replace('""', '"')
        cells.append(Cell(text, column))
        column += len(raw) + 1
    return cells


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    return re.compile(rf'(?:\s*+{_QUOTED.pattern}\s*+|(?!\s*+")([^{delimiter}]*+))({delimiter}|\Z)')


def _split_quoted(line: str, delimiter: str, keep_spaces: bool) -> list[Cell]:
    pattern = _cell_pattern(delimiter)
    cells = []
    position = 0
    while match := pattern.match(line, position):
        quoted, bare, more = match.groups()
        if quoted is not None:
            text = quoted.replace('""', '"')
        else:
            text = bare if keep_spaces else bare.strip()
        cells.append(Cell(text, position + 1))
        if not more:
            return cells
        position = match.end()
    raise QuotingFault(line.index('"', position) + 1)


def quote(text: str, delimiter: str) -> str:
    """The cell as it must be written for `split_cells` to give it back."""
    if delimiter == "\t":
        special = '"' in text and _QUOTED.fullmatch(text) is not None
    else:
        special = '"' in text or "," in text or ";" in text or delimiter in text
    if special or text != text.strip() or text.startswith("\ufeff"):
        return '"' + text.replace('"', '""') + '"'
    return text


def guard(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would take for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    """Undo `guard`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
