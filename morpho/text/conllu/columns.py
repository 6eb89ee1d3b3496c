"""Between a tag and the columns of CoNLL-U."""

from functools import lru_cache
from typing import TYPE_CHECKING

from morpho.analysis.reading import Reading
from morpho.errors import SourceError
from morpho.notation import fits_columns, is_ud_tag, join_tag, split_tag, ud_parts
from morpho.text.conllu.sentence import Row, Sentence

if TYPE_CHECKING:
    from morpho.analysis.tagset import Tagset

COLUMNS = ("upos", "xpos")

#: LEMMA, UPOS, XPOS and FEATS; None for a column that the tagger leaves alone.
Cells = tuple[str, str | None, str | None, str | None]

# Stands for a plus sign inside a column, since the plain one joins the parts of a tag.
_PLUS = "\uff0b"


def row_tag(row: Row, column: str) -> str:
    if column == "xpos":
        return row.xpos
    return join_tag(row.upos.replace("+", _PLUS), row.feats.replace("+", _PLUS))


def cells_of(reading: Reading, column: str) -> Cells:
    return (cell(reading.lemma), *tag_cells(reading.tag, column))


@lru_cache(maxsize=4096)
def tag_cells(tag: str, column: str) -> tuple[str | None, str | None, str | None]:
    """With no `column` the tag is a lexicon's: a UD tag goes to UPOS and FEATS, others to XPOS."""
    if column == "upos":
        pos, *features = (part.replace(_PLUS, "+") for part in ud_parts(tag))
        return cell(pos), None, cell("|".join(features))
    if not column and is_ud_tag(tag):
        pos, feats = split_tag(tag)
        return pos, None, cell(feats)
    return None, cell(tag).replace(" ", "_"), None


def cell(text: str) -> str:
    """Text that a column can hold: not empty, and with no white space but single blanks."""
    return text if text.isalpha() else " ".join(text.split()) or "_"


def convert_columns(
    sentence: Sentence, tagset: "Tagset", source: str, target: str, file: str
) -> list[str]:
    """Convert each word's tag from one attribute of its row to another; return the unfit tags."""
    unfit = []
    for row in sentence.rows:
        if (old := getattr(row, source)) == "_":
            continue
        new = tagset.match(old, row.lemma)
        if new is None:
            unfit.append(old)
        elif target == "tag" and not fits_columns(new):
            cause = f"UPOS and FEATS cannot hold the tag {new}; write it with --to xpos"
            raise SourceError(cause, file, row.line)
        else:
            setattr(row, target, new or "_")
    return unfit
