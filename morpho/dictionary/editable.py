"""A dictionary in memory, and the locked cycle of reading, changing and replacing its file.

    with edit("words.fcd") as words:
        words.add("sogni", "sogno", "SM+MP")

A table is written back as it was laid out: title, header, delimiter, order of the columns and of
the rows, and the columns that are not ours.
"""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise, repeat
from operator import itemgetter

from morpho.dictionary.entry import Batch, Entry, Row, by_form, field_fault
from morpho.dictionary.fcd.reader import PackedDictionary
from morpho.dictionary.layout import PLAIN_COLUMNS, Layout
from morpho.dictionary.options import DEFAULT_OPTIONS, ListOptions, check_options
from morpho.dictionary.table_reader import TableReader, join_notes
from morpho.dictionary.table_writer import CSV, TSV, fit_layout, table_lines
from morpho.errors import MorphoError
from morpho.files import kinds
from morpho.files.locking import locked
from morpho.files.output import write_chunks, write_lines
from morpho.files.streams import StrPath
from morpho.limits import MAX_USE_COUNT

_TABLES = {kinds.TSV: TSV, kinds.CSV: CSV}


class Dictionary:
    """A set of entries in the order in which they came. Duplicates collapse; their counters add."""

    def __init__(self, entries: Iterable[Entry | Row] = ()) -> None:
        self._uses: dict[Row, int] = {}
        self._by_form: dict[str, list[Row]] | None = None
        self._changed = False
        # How the file that it came from was written.
        self._layout: Layout | None = None
        self._notes: dict[Row, list[str]] = {}
        self._huffman = False
        self.merge(entries)

    @classmethod
    def open(cls, path: StrPath, options: ListOptions = DEFAULT_OPTIONS) -> "Dictionary":
        """Read a list of any kind."""
        check_options(options)
        dictionary = cls()
        kind = kinds.list_kind(path)
        if kind is kinds.FCD:
            packed = PackedDictionary.open(path)
            dictionary._huffman = packed.huffman
            dictionary._take(packed.batches())
        elif kind not in _TABLES:
            dictionary._take(kind.read(path, options))
        else:
            table = TableReader(path, options, keep_notes=True)
            dictionary._take(table)
            dictionary._layout, dictionary._notes = table.layout, table.notes
        dictionary._changed = False
        return dictionary

    def __len__(self) -> int:
        return len(self._uses)

    def __iter__(self) -> Iterator[Entry]:
        return (Entry(*row, uses) for row, uses in self._uses.items())

    def __contains__(self, row: object) -> bool:
        return isinstance(row, tuple) and row[:3] in self._uses

    @property
    def uses(self) -> Mapping[Row, int]:
        """The counter of each (form, lemma, tag)."""
        return self._uses

    def entries(self, form: str) -> list[Entry]:
        """The entries of exactly this form."""
        if self._by_form is None:
            self._by_form = by_form(self._uses)
        return [Entry(*row, self._uses[row]) for row in self._by_form.get(form, ())]

    def add(self, form: str, lemma: str, tag: str, uses: int = 0) -> bool:
        """Add an entry, or add `uses` to its counter. Return whether it is new."""
        row = (form, lemma, tag)
        is_new = row not in self._uses
        if is_new:
            _check(row)
        if uses < 0:
            raise MorphoError(f"the counter of {form!r} cannot be negative")
        self._uses[row] = _sum(self._uses.get(row, 0), uses, row)
        if is_new and self._by_form is not None:
            self._by_form.setdefault(form, []).append(row)
        self._changed |= is_new or uses > 0
        return is_new

    def remove(self, form: str, lemma: str, tag: str) -> bool:
        """Remove an entry. Return whether it was there."""
        row = (form, lemma, tag)
        if self._uses.pop(row, None) is None:
            return False
        if self._by_form is not None:
            self._by_form[form].remove(row)
        self._changed = True
        return True

    def merge(self, entries: Iterable[Entry | Row]) -> int:
        """Add these entries and their counters. Return how many are new."""
        before = len(self)
        if isinstance(entries, Dictionary):
            self._take([Batch(list(entries._uses), list(entries._uses.values()))])
        elif isinstance(entries, PackedDictionary):
            self._take(entries.batches())
        else:
            for entry in entries:
                self.add(*entry)
        self._changed |= len(self) > before
        return len(self) - before

    def retag(self, new_tags: Mapping[str, str]) -> int:
        """Replace tags, all at once, joining entries that become equal. Return how many changed."""
        for tag in new_tags.values():
            if fault := field_fault("tag", tag):
                raise MorphoError(fault)
        uses: dict[Row, int] = {}
        notes: dict[Row, list[str]] = {}
        changed = 0
        for old, count in self._uses.items():
            row = (old[0], old[1], new_tags[old[2]]) if old[2] in new_tags else old
            changed += row != old
            uses[row] = _sum(uses[row], count, row) if row in uses else count
            if old in self._notes:
                notes[row] = join_notes(notes.get(row, ()), self._notes[old])
        self._uses, self._notes, self._by_form = uses, notes, None
        self._changed |= changed > 0
        return changed

    def reset_counters(self) -> None:
        self._changed |= any(self._uses.values())
        self._uses = dict.fromkeys(self._uses, 0)

    def pack(self, huffman: bool = False) -> bytes:
        """The content of an `.fcd` file."""
        from morpho.dictionary.fcd.writer import pack

        return pack(self._uses, huffman)

    def save(
        self, path: StrPath, options: ListOptions = DEFAULT_OPTIONS, huffman: bool = False
    ) -> None:
        """Write a file in the format that its extension names, or else as TSV."""
        with locked(path):
            self._write(path, kinds.list_kind(path, by_name=True), check_options(options), huffman)

    def _write(
        self,
        path: StrPath,
        kind: kinds.Kind,
        options: ListOptions,
        huffman: bool,
        layout: Layout | None = None,
        mark: bool = False,
    ) -> None:
        if kind is kinds.FCD:
            write_chunks(path, [self.pack(huffman)])
        elif kind in _TABLES:
            notes = self._notes if layout else {}
            layout = fit_layout(layout or _TABLES[kind], self._uses)
            write_lines(path, table_lines(self._uses, layout, notes), mark or layout.guarded)
        elif kind.writer:
            write_lines(path, kind.write(self._uses, options), mark)
        else:
            raise MorphoError(
                f"{os.fspath(path)}: {kind.summary} cannot be written; "
                f"name a {kinds.endings(kinds.dictionaries())} file"
            )

    def _take(self, batches: Iterable[Batch]) -> None:
        uses = self._uses
        self._by_form = None
        counted = any(uses.values())
        for rows, counts in batches:
            if any(counts or ()):
                counted = self._changed = True
            if not counted:
                uses.update(zip(rows, repeat(0)))
                continue
            for row, count in zip(rows, counts or repeat(0), strict=False):
                uses[row] = _sum(uses[row], count, row) if row in uses else count


@contextmanager
def edit(
    path: StrPath, options: ListOptions = DEFAULT_OPTIONS, create: bool = False
) -> Iterator[Dictionary]:
    """Lock and read a dictionary, and replace its file if the block changes it and ends well.

    With `create`, a file that does not exist is an empty dictionary.
    """
    if path == "-":
        raise MorphoError("standard input cannot be edited; name a file")
    with locked(path):
        exists = os.path.exists(path)
        dictionary = Dictionary.open(path, options) if exists or not create else Dictionary()
        if exists and not os.access(path, os.W_OK):
            raise MorphoError(f"{os.fspath(path)}: cannot write: the file is read-only")
        was_sorted = len(dictionary) > 1 and _is_sorted(dictionary._uses)
        yield dictionary
        if exists and not dictionary._changed:
            return
        kind = kinds.list_kind(path)
        if was_sorted and not _is_sorted(dictionary._uses):
            uses = dictionary._uses
            dictionary._uses = {row: uses[row] for row in sorted(uses, key=itemgetter(0))}
        # The mark says that the file is UTF-8 now, should `--encoding` be given again.
        recoded = (options.encoding or "utf8").lower().replace("-", "") != "utf8"
        layout = dictionary._layout
        if layout is None and options.columns:
            layout = Layout(_TABLES.get(kind, TSV).delimiter, options.columns)
        dictionary._write(path, kind, options, dictionary._huffman, layout, recoded)


def _is_sorted(rows: Iterable[Row]) -> bool:
    return all(one <= other for one, other in pairwise(map(itemgetter(0), rows)))


def _check(row: Row) -> None:
    for role, text in zip(PLAIN_COLUMNS, row, strict=True):
        if fault := field_fault(role, text):
            raise MorphoError(f"cannot add {row[0][:40]!r}: {fault}")


def _sum(one: int, other: int, row: Row) -> int:
    if one + other > MAX_USE_COUNT:
        raise MorphoError(f"the counter of {row[0]!r} would pass the limit of {MAX_USE_COUNT:,}")
    return one + other
