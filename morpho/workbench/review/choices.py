"""A word's row beside the readings that the model offers for it."""

import re
from typing import NamedTuple

from morpho import limits
from morpho.analysis.reading import Reading
from morpho.errors import MorphoError
from morpho.notation import (
    UPOS,
    in_ud_order,
    is_ud_tag,
    join_parts,
    part_of_speech,
)
from morpho.text.conllu.columns import cells_of, row_tag
from morpho.text.conllu.sentence import Row
from morpho.text.token import Token
from morpho.workbench.review.journal import is_cell
from morpho.workbench.review.pieces import Cells

# A lemma that the model does not offer is more often a convention than an error.
_OTHER_LEMMA = 0.8
_FEATURE = re.compile(r"[^=]+=[^=]+")


class Choices(NamedTuple):
    """`column` is where the tags go, as for `cells_of`."""

    row: Row
    token: Token
    column: str

    @property
    def offered(self) -> tuple[Reading, ...]:
        return (*self.token.readings, *self.token.rejected)

    @property
    def chosen(self) -> Reading | None:
        """The reading in the file; its source is `file` if the model does not offer it."""
        row = self.row
        if not is_tagged(row, self.column):
            return None
        for reading in self.offered:
            if self.cells(reading)[:4] == Cells.of(row)[:4]:
                return reading
        tag = row_tag(row, self.column or ("xpos" if row.upos == "_" else "upos"))
        return Reading(row.lemma, tag, part_of_speech(tag), source="file")

    @property
    def certainty(self) -> float:
        """The score of the chosen reading, else of the best. Without scores, all are equal."""
        offered, chosen = self.offered, self.chosen
        if not offered:
            return float(chosen is not None)
        scores = self.token.scores or dict.fromkeys(offered, 1 / len(offered))
        if chosen is None or chosen in offered:
            return round(scores.get(chosen or offered[0], 0.0), 4)
        alike = (scores.get(each, 0.0) for each in offered if each.tag == chosen.tag)
        return round(_OTHER_LEMMA * max(alike, default=0.0), 4)

    def cells(self, reading: Reading) -> Cells:
        """The row's cells with this reading chosen."""
        lemma, upos, xpos, feats = cells_of(reading, self.column)
        row = self.row
        rest = Row(row.id, row.form, misc=row.misc)
        rest.set_misc("Undecided", None)
        return Cells(lemma, upos or row.upos, xpos or row.xpos, feats or row.feats, rest.misc)

    def reading_for(self, lemma: str, tag: str) -> Reading:
        """An offered reading, or else one that was typed, checked and put in order."""
        for reading in filter(None, (self.chosen, *self.offered)):
            if (reading.lemma, reading.tag) == (lemma, tag):
                return reading
        lemma, tag = lemma.strip(), tag.strip()
        for name, text in ("lemma", lemma), ("tag", tag):
            if not is_cell(text) or len(text.encode()) > limits.MAX_WORD_BYTES:
                raise MorphoError(f"the {name} must be one line of text, without tabs")
        if self._wants_ud():
            tag = _ud_tag(tag)
        elif self.column == "upos":
            tag = re.sub(r"[\s|]+", "+", tag)
        return Reading(lemma, tag, part_of_speech(tag), source="file")

    def _wants_ud(self) -> bool:
        """So that a slip is refused, unless the model or the corpus has tags of another kind."""
        if self.column == "xpos" or not all(is_ud_tag(each.tag) for each in self.offered):
            return False
        return self.row.upos in UPOS or (self.row.upos == "_" and bool(self.offered))


def is_tagged(row: Row, column: str) -> bool:
    return (column != "xpos" and row.upos != "_") or (column != "upos" and row.xpos != "_")


def is_undecided(row: Row, column: str) -> bool:
    return not is_tagged(row, column) or row.get_misc("Undecided") is not None


def _ud_tag(typed: str) -> str:
    pos, *features = re.findall(r"[^\s|+]+", typed) or [typed]
    if pos.upper() not in UPOS:
        raise MorphoError(f"{pos} is none of the parts of speech {' '.join(sorted(UPOS))}")
    names = [feature.partition("=")[0] for feature in features]
    for name, feature in zip(names, features, strict=True):
        if not _FEATURE.fullmatch(feature):
            raise MorphoError(f"{feature} is not a feature such as Number=Plur")
        if names.count(name) > 1:
            raise MorphoError(f"the tag has {name} twice")
    return join_parts([pos.upper(), *in_ud_order(features)])
