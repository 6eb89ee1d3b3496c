"""Read a TSV or CSV form list, a block at a time.

A kernel splits the plain rows, which are nearly all of them. It stops at any line that has
quotes, stray spaces or a fault, and that line alone takes the careful path below.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest
from typing import cast

from morpho.dictionary._rows import RowSplitter
from morpho.dictionary.cells import Cell, QuotingFault, split_cells, unguard
from morpho.dictionary.entry import Batch, Row, field_fault, parse_count
from morpho.dictionary.layout import SAMPLE_LINES, detect_layout
from morpho.dictionary.options import ListOptions
from morpho.errors import SourceError
from morpho.files.decoding import StrPath, display_name, read_blocks
from morpho.files.kinds import CSV, named_kind
from morpho.limits import MAX_WORD_BYTES

_DELIMITER_NAMES = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars"}


class TableReader:
    """The rows of one table.

    With `keep_notes`, `notes` gathers the cells of the columns that mean nothing to us, so
    that an edit can write them back.
    """

    def __init__(self, path: StrPath, options: ListOptions, keep_notes: bool = False) -> None:
        self._name = display_name(path)
        self._keep_spaces = options.keep_spaces
        blocks = read_blocks(path, options.encoding)
        start = b""
        while start.count(b"\n") < SAMPLE_LINES and (block := next(blocks, None)) is not None:
            start += block
        sample = [line.decode() for line in start.split(b"\n", SAMPLE_LINES)[:SAMPLE_LINES]]
        self.layout = detect_layout(sample, self._name, named_kind(path) is CSV, options)
        self._number = len(self.layout.top)
        rest = b"".join(start.split(b"\n", self._number)[self._number :])
        self._blocks = chain([rest], blocks)
        self.notes: dict[Row, list[str]] = {}
        columns = self.layout.columns
        self._note_columns = [n for n, role in enumerate(columns) if role == "-" and keep_notes]
        # Counters, and ignored columns at the right, may be left out of a row.
        self._needed = max(n for n, role in enumerate(columns, 1) if role not in ("-", "count"))

    def __iter__(self) -> Iterator[Batch]:
        layout = self.layout
        plain_columns = () if self._note_columns else layout.columns
        splitter = RowSplitter(layout.delimiter, plain_columns, layout.guarded, MAX_WORD_BYTES)
        for block in self._blocks:
            batch = Batch(rows := list[Row](), [] if "count" in layout.columns else None)
            position = 0
            while position < len(block):
                before = len(batch.rows)
                position = splitter.split(block, position, rows, batch.counts)
                self._number += len(batch.rows) - before
                if position < len(block):
                    end = block.index(b"\n", position)
                    self._number += 1
                    self._read_line(block[position:end].decode(), batch)
                    position = end + 1
            if batch.rows:
                yield batch

    def _read_line(self, line: str, batch: Batch) -> None:
        cells = self._split(line)
        if not cells:
            return
        fields = {}
        count = 0
        for role, (text, column) in zip(self.layout.columns, cells, strict=False):
            if role == "count":
                if (parsed := parse_count(text.strip())) is None:
                    raise self._error(f"the counter {text!r} is not a whole number", column, line)
                count = parsed
            elif role != "-":
                fields[role] = unguard(text) if self.layout.guarded else text
                if fault := field_fault(role, fields[role]):
                    raise self._error(fault, column, line)
        tag = fields.get("tag", "")
        if pos := fields.get("pos"):
            tag = f"{pos}+{tag}" if tag else pos
            if fault := field_fault("tag", tag):
                raise self._error(fault, 1, line)
        row = (fields["form"], fields["lemma"], tag)
        cast("list[Row]", batch.rows).append(row)
        if batch.counts is not None:
            batch.counts.append(count)
        if self._note_columns:
            notes = [cells[n].text if n < len(cells) else "" for n in self._note_columns]
            if any(notes):
                self.notes[row] = join_notes(self.notes.get(row, ()), notes)

    def _split(self, line: str) -> list[Cell]:
        """The cells of a row, checked for their number; none for a blank row."""
        delimiter, columns = self.layout.delimiter, self.layout.columns
        try:
            cells = split_cells(line, delimiter, self._keep_spaces)
        except QuotingFault as fault:
            cause = 'this quoted field does not end properly on its line; write a " in one as ""'
            raise self._error(cause, fault.column, line) from None
        if not line.replace(delimiter, "").strip() or not any(cell.text for cell in cells):
            return []
        if len(cells) < self._needed:
            cause = (
                f"expected {self._needed} fields ({', '.join(columns[: self._needed])}) "
                f"separated by {_DELIMITER_NAMES[delimiter]}, found {len(cells)}"
            )
            raise self._error(cause, len(line) + 1, line)
        for text, column in cells[len(columns) :]:
            if text.strip():
                advice = "" if delimiter == "\t" else f"quote a field that holds {delimiter!r}, or "
                cause = (
                    f"more than the {len(columns)} fields expected ({', '.join(columns)}); "
                    f"{advice}name the columns in a header or with --columns"
                )
                raise self._error(cause, column, line)
        return cells

    def _error(self, cause: str, column: int, line: str) -> SourceError:
        return SourceError(cause, self._name, self._number, column, line)


def join_notes(old: Sequence[str], new: Sequence[str]) -> list[str]:
    """The notes of two rows that collapse into one."""
    pairs = zip_longest(old, new, fillvalue="")
    return [" | ".join(dict.fromkeys(filter(None, pair))) for pair in pairs]
