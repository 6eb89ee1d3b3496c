"""Read CoNLL-U, a sentence at a time, keeping every comment, row and column.

The IDs decide where a sentence ends, so a blank line too many or too few changes nothing:
a sentence begins where the count starts again at 1. Only in a CoNLL-U Plus file without the
column ID does a blank line decide.
"""

import re
from collections.abc import Iterable, Iterator, Sized

from morpho.errors import SourceError, warn
from morpho.files.decoding import StrPath, display_name, read_lines
from morpho.limits import MAX_CONLLU_LINES
from morpho.text.conllu.layout import STANDARD, Layout, declared_columns
from morpho.text.conllu.sentence import Row, Sentence

_COLUMNS = len(STANDARD)
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_FIRST_ROW = re.compile(r" *(1|1-[0-9]+|0\.1) *\t[^\t]*\t[^\t]*\t|1(-[0-9]+)?( +\S+){8} +_ *$")


def read(path: StrPath, encoding: str | None = None) -> Iterator[Sentence]:
    """The sentences of a file, or of standard input for `-`."""
    return parse(read_lines(path, encoding), display_name(path))


def read_tagged(path: StrPath, encoding: str | None = None) -> Iterator[Sentence]:
    """The sentences of a CoNLL-U file that must have tags."""
    tagged = False
    for sentence in read(path, encoding):
        tagged = tagged or any(row.upos != "_" or row.xpos != "_" for row in sentence.words)
        yield sentence
    if not tagged:
        raise SourceError("it has no tagged word", display_name(path))


def looks_like_conllu(lines: Iterable[str]) -> bool:
    """Whether the first line that is neither blank nor a comment is a CoNLL-U row."""
    for line in lines:
        if declared_columns(line):
            return True
        if line.strip() and not line.lstrip().startswith("#"):
            return _FIRST_ROW.match(line) is not None
    return False


def parse(
    lines: Iterable[str], file: str = "<text>", start: int = 1, layout: Layout | None = None
) -> Iterator[Sentence]:
    """`start` is the number of the first line, and `layout` what an earlier one has declared."""
    rows: list[Row] = []
    comments: list[str] = []
    waiting: list[str] = []  # comments whose sentence the next row will tell
    words = range_end = first_line = waiting_line = 0
    own_layout, after_blank = layout, True
    for number, raw in enumerate(lines, start):
        line = raw.strip()
        if not line:
            after_blank = True
            continue
        if number - first_line > MAX_CONLLU_LINES and _too_long(rows, comments, waiting):
            raise SourceError(f"a sentence has more than {MAX_CONLLU_LINES:,} lines", file, number)
        if line[0] == "#" and not (layout and _is_row(raw, layout, after_blank)):
            if (names := declared_columns(line)) is not None:
                layout = _layout(names, file, number)
            if not waiting:
                waiting_line = number
            waiting.append(line)
            continue
        if layout:
            row = _plus_row(raw, layout, 1 if after_blank else words + 1, file, number)
        else:
            cells = line.split("\t")
            if len(cells) != _COLUMNS or " " in line or "\t\t" in line:
                cells = _tidy_cells(raw, _COLUMNS, file, number)
            row = Row(*cells, number)  # type: ignore[call-arg, arg-type]
        after_blank = False
        if rows and row.id == str(words + 1):
            words += 1
        else:
            first, kind, last = _split_id(row, file)
            if not rows or (words and first == (0 if kind == "." else 1)):
                if rows:
                    yield _finished(rows, comments, first_line, words, range_end, file, own_layout)
                rows, comments, words, range_end, own_layout = [], [], 0, 0, layout
                first_line = waiting_line if waiting else number
            if first != (words if kind == "." else words + 1):
                raise SourceError(f"expected word {words + 1}, found ID {row.id}", file, number)
            if kind == "-":
                if last <= first or first <= range_end:
                    cause = f"range {row.id} must span two or more words of no other range"
                    raise SourceError(cause, file, number)
                range_end = last
            elif not kind:
                words += 1
        if waiting:
            if layout != own_layout:
                raise SourceError("the columns change inside a sentence", file, waiting_line)
            comments += waiting
            waiting = []
        rows.append(row)
    if rows:
        yield _finished(rows, comments, first_line, words, range_end, file, own_layout)
    if waiting:
        warn(f"{file}:{waiting_line}: no sentence follows this comment, so it is left out")


def _too_long(*parts: Sized) -> bool:
    return sum(map(len, parts)) > MAX_CONLLU_LINES


def _layout(names: tuple[str, ...], file: str, number: int) -> Layout | None:
    try:
        return Layout.of(names)
    except ValueError as error:
        raise SourceError(str(error), file, number) from None


def _is_row(raw: str, layout: Layout, after_blank: bool) -> bool:
    """Unless ID comes first, a row may begin with `#` too."""
    if len(layout.names) == 1:
        return not after_blank and len(raw.split()) == 1
    return layout.places[0] != 0 and raw.rstrip("\r\n").count("\t") == len(layout.names) - 1


def _plus_row(raw: str, layout: Layout, word: int, file: str, number: int) -> Row:
    """`word` is the ID of a row that has none."""
    cells, others = layout.split(_tidy_cells(raw, len(layout.names), file, number))
    row = Row(*cells, number)  # type: ignore[call-arg, arg-type]
    row.id, row.others = str(word) if layout.places[0] is None else row.id, others
    return row


def _tidy_cells(raw: str, width: int, file: str, number: int) -> list[str]:
    """The cells of a row that has stray spaces, empty cells or spaces for tabs."""
    line = raw.strip()
    tabbed = "\t" in line or width == 1
    cells = [cell.strip() for cell in raw.lstrip().split("\t")] if tabbed else line.split()
    if len(cells) < width or any(cells[width:]):
        found = len(cells) if tabbed else "no tab"
        cause = f"a CoNLL-U row has {width} columns separated by tabs, found {found}"
        raise SourceError(cause, file, number, text=line[:200])
    return [cell or "_" for cell in cells[:width]]


def _split_id(row: Row, file: str) -> tuple[int, str, int]:
    match = _ID.fullmatch(row.id)
    if match is None:
        cause = f"{row.id[:40]!r} is not an ID such as 3, 3-4 or 3.1"
        raise SourceError(cause, file, row.line)
    return int(match[1]), match[2] or "", int(match[3] or 0)


def _finished(
    rows: list[Row],
    comments: list[str],
    line: int,
    words: int,
    range_end: int,
    file: str,
    layout: Layout | None,
) -> Sentence:
    if range_end > words:
        row = next(row for row in reversed(rows) if row.is_range)
        raise SourceError(f"range {row.id} runs past the end of its sentence", file, row.line)
    return Sentence(rows, comments, line, layout)
