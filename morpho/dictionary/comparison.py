"""The difference between two dictionaries, whatever their formats and the order of their rows."""

from collections.abc import Iterable
from typing import NamedTuple

from morpho.dictionary.entry import Entry, Row


class Change(NamedTuple):
    """An entry's counter in each dictionary; None where the dictionary lacks the entry."""

    form: str
    lemma: str
    tag: str
    old: int | None
    new: int | None


def diff(old: Iterable[Entry], new: Iterable[Entry]) -> list[Change]:
    """The entries that were added, removed or counted differently, in the order of the forms."""
    left: dict[Row, int] = {entry.row: entry.uses for entry in old}
    changes = []
    for entry in new:
        before = left.pop(entry.row, None)
        if before != entry.uses:
            changes.append(Change(*entry.row, before, entry.uses))
    changes += (Change(*row, uses, None) for row, uses in left.items())
    return sorted(changes, key=lambda change: change[:3])
