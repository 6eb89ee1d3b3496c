"""Work out from a table's first lines how it is laid out: title, header, delimiter, columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from morpho.dictionary.cells import QuotingFault, split_cells
from morpho.dictionary.entry import parse_count
from morpho.dictionary.options import ListOptions
from morpho.errors import SourceError, warn

SAMPLE_LINES = 50
PLAIN_COLUMNS = ("form", "lemma", "tag")

_NAMES = {
    "form": "form forms forma wordform word inflectedform surface surfaceform token wortform",
    "lemma": "lemma lemmas lema baseform base headword lexeme grundform",
    "pos": "pos upos partofspeech",
    "tag": "tag tags postag features feats msd morph morphology code",
    "count": "count counter uses",
}
_ROLE_OF_NAME = {name: role for role, names in _NAMES.items() for name in names.split()}
_DELIMITER_LINE = re.compile(r'"?sep=([\t,;|])"?', re.IGNORECASE)


class Layout(NamedTuple):
    """The shape of a table. `top` is the lines above the first row, header last."""

    delimiter: str
    columns: tuple[str, ...]
    top: tuple[str, ...] = ()
    has_header: bool = False

    @property
    def guarded(self) -> bool:
        """Whether this is a spreadsheet's table, where an apostrophe shields a formula sign."""
        return self.has_header and self.delimiter != "\t"


def detect_layout(lines: Sequence[str], name: str, is_csv: bool, options: ListOptions) -> Layout:
    """The layout of the table called `name` that starts with `lines`."""
    declared = _DELIMITER_LINE.fullmatch(lines[0].strip(" ")) if lines else None
    delimiters = declared[1] if declared else ",;\t" if is_csv else "\t;,"
    start = 1 if declared else 0
    if layout := _find_header(lines, start, delimiters, name, options):
        return layout
    if not is_csv and not declared and any("\t" in line.strip() for line in lines):
        delimiter = "\t"
    else:
        delimiter = max(delimiters, key=lambda delimiter: _fit(lines[start:], delimiter))
    rows = [_cells(line, delimiter) for line in lines[start:]]
    if len(rows) > 2 and _filled(rows[0]) == 1 and not _filled(rows[1]) and _filled(rows[2]) > 1:
        warn(f"{name}:{start + 1}: taken for a title: {lines[start].strip()}")
        start += 1
    return Layout(delimiter, options.columns or _plain_columns(rows), tuple(lines[:start]))


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.text for cell in split_cells(line, delimiter)]
    except QuotingFault:
        return [line]


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _fit(lines: Sequence[str], delimiter: str) -> tuple[int, int]:
    """How well a delimiter suits. Tags often hold commas or semicolons; words seldom do."""
    rows = [_cells(line, delimiter) for line in lines]
    return (
        sum(len(cells) >= len(PLAIN_COLUMNS) for cells in rows),
        sum(len(cells) > 1 and not re.search("[\t,;]", cells[0] + cells[1]) for cells in rows),
    )


def _plain_columns(rows: list[list[str]]) -> tuple[str, ...]:
    """Without a header, a fourth column is the use counter if it holds only numbers."""
    fourth = [cells[3] for cells in rows if len(cells) > 3 and cells[3]]
    counted = len(fourth) * 2 > sum(map(any, rows)) and parse_count(fourth[0]) is not None
    return (*PLAIN_COLUMNS, "count") if counted else PLAIN_COLUMNS


def _find_header(
    lines: Sequence[str], start: int, delimiters: str, name: str, options: ListOptions
) -> Layout | None:
    for number in range(start, len(lines)):
        for delimiter in "\t" if "\t" in lines[number].strip() else delimiters:
            columns = header_columns(_cells(lines[number], delimiter))
            if columns is None:
                continue
            above = [n for n in range(start, number) if _filled(_cells(lines[n], delimiter)) > 2]
            if len(above) > 1:
                return None  # The table began earlier, and these words are one of its rows.
            if missing := [role for role in PLAIN_COLUMNS if role not in columns]:
                if options.columns is None:
                    cause = f"the header has no {missing[0]} column; name them with --columns"
                    raise SourceError(cause, name, number + 1, 1, lines[number])
                columns = options.columns + columns[len(options.columns) :]
            for n in above:
                warn(f"{name}:{n + 1}: above the header, so taken for a title: {lines[n].strip()}")
            return Layout(delimiter, columns, tuple(lines[: number + 1]), has_header=True)
    return None


def header_columns(cells: Sequence[str]) -> tuple[str, ...] | None:
    """The role of each column, if these cells are a header."""
    names = [re.sub(r"^#|[\s_-]", "", cell.lower()) for cell in cells]
    roles = [_ROLE_OF_NAME.get(name, "-") for name in names]
    for column, role in enumerate(roles):
        best = names.index(role) if role in names else roles.index(role)
        if column != best:
            roles[column] = "-"
    if "tag" not in roles:
        roles = ["tag" if role == "pos" else role for role in roles]
    if all(role in roles for role in PLAIN_COLUMNS):
        return tuple(roles)
    # A header that lacks a column is still one, but `words word POS` is a row of English.
    named = sum(name in PLAIN_COLUMNS for name in set(names))
    return tuple(roles) if named > 1 else None
