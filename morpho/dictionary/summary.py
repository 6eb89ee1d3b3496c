"""The size of a dictionary, in entries and in bytes under each coding."""

from collections import Counter
from typing import NamedTuple

from morpho.dictionary.editable import Dictionary
from morpho.dictionary.table_writer import TSV, fit_layout, table_lines


class Statistics(NamedTuple):
    """`ambiguous` forms have several entries; `used` entries have a counter above 0."""

    entries: int
    forms: int
    lemmas: int
    tags: int
    ambiguous: int
    used: int
    uses: int
    tsv_bytes: int
    fcd_bytes: int
    huffman_bytes: int


def statistics(dictionary: Dictionary) -> Statistics:
    uses = dictionary.uses
    readings = Counter(row[0] for row in uses)
    lines = table_lines(uses, fit_layout(TSV, uses), {})
    return Statistics(
        entries=len(uses),
        forms=len(readings),
        lemmas=len({row[1] for row in uses}),
        tags=len({row[2] for row in uses}),
        ambiguous=sum(count > 1 for count in readings.values()),
        used=sum(map(bool, uses.values())),
        uses=sum(uses.values()),
        tsv_bytes=sum(len(line.encode()) + 1 for line in lines),
        fcd_bytes=len(dictionary.pack()),
        huffman_bytes=len(dictionary.pack(huffman=True)),
    )
