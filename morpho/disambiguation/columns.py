"""Between a tag and the columns of CoNLL-U."""

from functools import lru_cache

from morpho.analysis.reading import Reading
from morpho.text.sentence import Row
from morpho.text.ud import is_ud_tag, join_tag, split_tag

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
        pos, _, features = tag.partition("+")
        feats = features.replace("+", "|")
        return cell(pos.replace(_PLUS, "+")), None, cell(feats.replace(_PLUS, "+"))
    if not column and is_ud_tag(tag):
        pos, feats = split_tag(tag)
        return pos, None, cell(feats)
    return None, cell(tag).replace(" ", "_"), None


def cell(text: str) -> str:
    """Text that a column can hold: not empty, and with no white space but single blanks."""
    return text if text.isalpha() else " ".join(text.split()) or "_"
