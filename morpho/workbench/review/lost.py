"""Corrections that are in the journal, but not in the corpus as another program left it.

An editor that saves older text looks just like a person who takes a correction back on purpose.
So nothing here is made again until the reviewer says so. Only the columns that a correction
changed count, and of MISC only `Undecided`: the rest of the row is the other program's business.
"""

from collections.abc import Sequence
from typing import NamedTuple

from morpho.text.conllu.sentence import Row
from morpho.workbench.review.journal import Change, Place
from morpho.workbench.review.pieces import Cells
from morpho.workbench.stamps import digest_of

#: In the place of the number of a sentence that is no longer in the file.
GONE = 0


class Lost(NamedTuple):
    #: Where the journal has the word.
    origin: Place
    sentence: int
    #: The cells with the correction made again.
    mine: Cells
    #: None if the sentence is gone.
    present: Cells | None = None
    #: Whether the file only went back to what the word had before, and so has nothing to lose.
    reverted: bool = False
    #: Whether the file ever had the correction.
    saved: bool = True

    @property
    def id(self) -> str:
        return digest_of((self.origin, self.mine, self.present))

    def __str__(self) -> str:
        reading = " ".join(cell for cell in self.mine[:4] if cell != "_")
        where = f"word {self.origin.word} of sentence {self.sentence}"
        if self.sentence == GONE:
            cause = f"its sentence, once number {self.origin.sentence}, is no longer in the file"
        elif self.reverted:
            cause = f"another program put back an older reading of {where}"
        else:
            cause = f"another program changed {where}"
        return f"the correction to {reading} was {'lost' if self.saved else 'not made'}: {cause}"


def lost_in(row: Row, origin: Place, changes: Sequence[Change]) -> Lost | None:
    """What `row` lacks of the `changes`, which are all that were made to its word."""
    present, wanted = _compared(Cells.of(row)), _compared(changes[-1].new)
    if present == wanted:
        return None
    mine, reverted = list(present), True
    for at, values in enumerate(_values(changes)):
        if not values or present[at] == wanted[at]:
            continue
        # A column whose corrections were all undone has nothing to claim from a new value.
        if present[at] in values or values[0] != wanted[at]:
            mine[at] = wanted[at]
            reverted &= present[at] in values
    if tuple(mine) == present:
        return None
    rest = Row(row.id, row.form, misc=row.misc)
    if mine[-1] != present[-1]:
        rest.set_misc("Undecided", mine[-1] or None)
    cells = Cells._make([*mine[:-1], rest.misc])
    return Lost(origin, origin.sentence, cells, Cells.of(row), reverted)


def lost_with_sentence(
    rows: Sequence[Row], origin: Place, changes: Sequence[Change]
) -> Lost | None:
    """For a sentence that was not found. `rows` are those that now stand in its place.

    They are often the same sentence, with a typing error or a token mended. Only the readings can
    tell, so the reviewer is left to decide.
    """
    wanted, word = changes[-1].new, origin.word
    if all(not values or values[0] == values[-1] for values in _values(changes)):
        return None
    there = Cells.of(rows[word - 1])[:4] if word <= len(rows) else ()
    if there and there[0] != "_" and any(there == change.old[:4] for change in changes):
        lost = lost_in(rows[word - 1], origin, changes)
        return lost and lost._replace(reverted=False)
    # The word may have moved, but an older reading that is still there may be the word too.
    readings = {Cells.of(row)[:4] for row in rows}
    older = {change.old[:4] for change in changes} - {wanted[:4]}
    if there == wanted[:4] or (wanted[:4] in readings and not older & readings):
        return None
    return Lost(origin, GONE, wanted)


def _compared(cells: Cells) -> tuple[str, ...]:
    return (*cells[:4], Row("", "", misc=cells.misc).get_misc("Undecided") or "")


def _values(changes: Sequence[Change]) -> list[list[str]]:
    """For each column, its values before and after each change to it."""
    columns: list[list[str]] = [[] for _ in Cells._fields]
    for _, old, new in changes:
        for values, before, after in zip(columns, _compared(old), _compared(new), strict=True):
            if before != after:
                values += before, after
    return columns
