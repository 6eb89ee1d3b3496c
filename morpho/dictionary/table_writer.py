"""Write rows as a TSV or CSV table that `TableReader` reads back the same."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import chain, islice
from operator import itemgetter

from morpho.dictionary.cells import guard, quote
from morpho.dictionary.entry import Row
from morpho.dictionary.layout import PLAIN_COLUMNS, SAMPLE_LINES, Layout, header_columns
from morpho.dictionary.pisa import pos_and_code

TSV = Layout("\t", PLAIN_COLUMNS)
CSV = Layout(",", PLAIN_COLUMNS, (",".join(PLAIN_COLUMNS),), has_header=True)

_REMEMBERED_CELLS = 1 << 14


def fit_layout(layout: Layout, uses: Mapping[Row, int]) -> Layout:
    """The layout with any column that these rows need, and a header if they need one."""
    added = []
    if not {"tag", "pos"} & set(layout.columns) and any(row[2] for row in uses):
        added.append("tag")
    if "count" not in layout.columns and any(uses.values()):
        added.append("count")
    columns = (*layout.columns, *added)
    if layout.has_header:
        header = layout.delimiter.join((layout.top[-1], *added))
        return layout._replace(columns=columns, top=(*layout.top[:-1], header))
    needs_header = (
        (added and columns != (*PLAIN_COLUMNS, "count"))
        or any(header_columns(row) for row in islice(uses, SAMPLE_LINES))
        or (layout.delimiter != "\t" and any(guard(t) != t for t in chain.from_iterable(uses)))
    )
    if needs_header:
        names = ["note" if role == "-" else role for role in columns]
        return Layout(layout.delimiter, columns, (*layout.top, layout.delimiter.join(names)), True)
    # A title is known for one by the blank line below it.
    return layout._replace(columns=columns, top=(*layout.top, "") if layout.top else ())


def table_lines(
    uses: Mapping[Row, int], layout: Layout, notes: Mapping[Row, Sequence[str]]
) -> Iterator[str]:
    """The lines of the table, for a layout that has been through `fit_layout`."""
    yield from layout.top
    spell = lru_cache(_REMEMBERED_CELLS)(partial(spell_cell, layout=layout))
    join = layout.delimiter.join
    if layout.columns == PLAIN_COLUMNS:
        yield from (join((spell(form), spell(lemma), spell(tag))) for form, lemma, tag in uses)
        return
    # Each row is laid out as form, lemma, tag, pos, count and notes, then put in order.
    known = (*PLAIN_COLUMNS, "pos", "count")
    note_places = iter(range(len(known), len(known) + len(layout.columns)))
    in_order = itemgetter(
        *(next(note_places) if role == "-" else known.index(role) for role in layout.columns)
    )
    no_notes = [""] * layout.columns.count("-")
    has_pos, has_tag = "pos" in layout.columns, "tag" in layout.columns
    for row, count in uses.items():
        pos, tag = pos_and_code(row[2]) if has_pos and has_tag else (row[2], row[2])
        cells = [*map(spell, (row[0], row[1], tag, pos)), str(count)]
        cells += (quote(note, layout.delimiter) for note in notes.get(row, no_notes))
        yield join(in_order(cells))


def spell_cell(text: str, layout: Layout) -> str:
    """A word as it stands in a table of this layout."""
    return quote(guard(text) if layout.guarded else text, layout.delimiter)
