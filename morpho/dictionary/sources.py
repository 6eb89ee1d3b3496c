"""Read any form list, choosing the reader by the file's extension."""

from collections.abc import Iterator
from itertools import chain

from morpho.dictionary.entry import Batch, Row
from morpho.dictionary.fcd.header import is_fcd
from morpho.dictionary.fcd.reader import PackedDictionary
from morpho.dictionary.options import DEFAULT_OPTIONS, ListOptions, check_options
from morpho.dictionary.pisa import read_pisa
from morpho.dictionary.table_reader import TableReader
from morpho.files.streams import StrPath, source_suffix

LIST_SUFFIXES = (".tsv", ".csv", ".dict", ".fcd")


def read_batches(path: StrPath, options: ListOptions = DEFAULT_OPTIONS) -> Iterator[Batch]:
    """The rows of a list, some thousands at a time, with their counters.

    What is neither a Pisa nor a front-coded dictionary is read as a table.
    """
    check_options(options)
    if is_fcd(path):
        yield from PackedDictionary.open(path).batches()
    elif source_suffix(path) == ".dict":
        yield from read_pisa(path, options)
    else:
        yield from TableReader(path, options)


def read_entries(path: StrPath, options: ListOptions = DEFAULT_OPTIONS) -> Iterator[Row]:
    """The form, lemma and tag of each row of a list, in its order, duplicates included."""
    return chain.from_iterable(batch.rows for batch in read_batches(path, options))
