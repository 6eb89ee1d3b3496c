"""Read any form list, with the reader of its kind."""

from collections.abc import Iterator
from itertools import chain

from morpho.dictionary.entry import Batch, Row
from morpho.dictionary.options import DEFAULT_OPTIONS, ListOptions, check_options
from morpho.files.kinds import list_kind
from morpho.files.streams import StrPath


def read_batches(path: StrPath, options: ListOptions = DEFAULT_OPTIONS) -> Iterator[Batch]:
    """The rows of a list, some thousands at a time, with their counters."""
    yield from list_kind(path).read(path, check_options(options))


def read_entries(path: StrPath, options: ListOptions = DEFAULT_OPTIONS) -> Iterator[Row]:
    """The form, lemma and tag of each row of a list, in its order, duplicates included."""
    return chain.from_iterable(batch.rows for batch in read_batches(path, options))
