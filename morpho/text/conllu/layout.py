"""CoNLL-U Plus, in which a comment names the columns: `# global.columns = ID FORM PARSEME:MWE`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from morpho.limits import MAX_CONLLU_COLUMNS

STANDARD = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
KEY = "global.columns"

_SPELLINGS = {name: name for name in STANDARD} | {"UPOSTAG": "UPOS", "XPOSTAG": "XPOS"}
_HEADER = r"\ufeff?\s*#\s*global\.columns\s*=(.*)"


class Layout(NamedTuple):
    """The columns of a file, and the place there of each standard one (None if it is left out)."""

    names: tuple[str, ...]
    places: tuple[int | None, ...]
    others: tuple[int, ...]

    @classmethod
    def of(cls, names: tuple[str, ...]) -> "Layout | None":
        """None for the standard columns. Raises ValueError with the cause."""
        if len(names) > MAX_CONLLU_COLUMNS:
            raise ValueError(f"{KEY} may name at most {MAX_CONLLU_COLUMNS} columns")
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"{KEY} names {twice[0][:40]} twice")
        if "FORM" not in names:
            raise ValueError(f"{KEY} must name the column FORM")
        places = tuple(names.index(name) if name in names else None for name in STANDARD)
        others = tuple(at for at, name in enumerate(names) if name not in STANDARD)
        return None if names == STANDARD else cls(names, places, others)

    def split(self, cells: Sequence[str]) -> tuple[list[str], tuple[str, ...]]:
        """The ten standard cells of a row, and its others."""
        standard = ["_" if at is None else cells[at] for at in self.places]
        return standard, tuple(cells[at] for at in self.others)

    def join(self, standard: Sequence[str], others: Sequence[str]) -> str:
        cells = ["_"] * len(self.names)
        for at, cell in zip((*self.places, *self.others), (*standard, *others), strict=False):
            if at is not None:
                cells[at] = cell
        return "\t".join(cells)

    def lacking(self, names: Sequence[str]) -> str:
        """Those of `names` that the file has no column for, as a phrase."""
        return " or ".join(name for name in names if name not in self.names)


def declared_columns(line: str) -> tuple[str, ...] | None:
    """The names in a header line; None for any other line."""
    header = re.fullmatch(_HEADER, line, re.DOTALL) if KEY in line else None
    return (header and tuple(_SPELLINGS.get(n.upper(), n) for n in header[1].split())) or None


def is_plus(content: bytes) -> bool:
    """Whether some line declares other columns than the standard ones."""
    if KEY.encode() not in content:
        return False
    lines = content.decode(errors="replace").splitlines()
    return any(declared_columns(line) not in (None, STANDARD) for line in lines)
