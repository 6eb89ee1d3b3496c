r"""Names with `*` in them, as rule files have them. A backslash makes a character ordinary."""

import fnmatch
import re
from collections.abc import Iterable

from morpho.cache import Memo
from morpho.disambiguation.protocol import NOTATION, Notation
from morpho.notation import ud_parts

_PIECE = re.compile(r"\\(.)|(.)", re.DOTALL)


def wildcard(*alternatives: str) -> re.Pattern[str]:
    """An expression whose `match` accepts the whole of any alternative."""

    def piece(match: re.Match[str]) -> str:
        character = match[1] or match[2]
        return f"[{character}]" if character in "*?[" and match[2] != "*" else character

    return re.compile("|".join(fnmatch.translate(_PIECE.sub(piece, a)) for a in alternatives))


def split(text: str, separator: str) -> list[str]:
    """The pieces between separators that have no backslash. They keep their own backslashes."""
    pieces: list[list[str]] = [[]]
    for match in _PIECE.finditer(text):
        if match[2] == separator:
            pieces.append([])
        else:
            pieces[-1].append(match[0])
    return ["".join(piece) for piece in pieces]


def escape(text: str) -> str:
    return re.sub(r'[\\*|>,\[\]"\s]|^#', r"\\\g<0>", text)


def category_parts(category: str, notation: Notation = NOTATION) -> set[str]:
    """What a pattern may name: the results that a tagset joined, and the parts of each."""
    return {*ud_parts(category), *notation.parts(category)}


class CategoryPattern:
    """`VERB+Fin|AUX` fits a category that has the parts VERB and Fin, or the part AUX.
    `=VERB+Fin` fits that whole category and no other."""

    def __init__(self, text: str, notation: Notation) -> None:
        self.text, self._notation = text, notation
        alternatives = split(text, "|")
        self._wholes = [wildcard(each[1:]) for each in alternatives if each.startswith("=")]
        self._by_parts = [
            [wildcard(part) for part in split(each, "+") if part] or [wildcard(each)]
            for each in alternatives
            if not each.startswith("=")
        ]
        self.fits = Memo(self._fits).__getitem__

    def _fits(self, category: str) -> bool:
        parts = [category, *category_parts(category, self._notation)]
        return any(whole.match(category) for whole in self._wholes) or any(
            all(any(map(wanted.match, parts)) for wanted in each) for each in self._by_parts
        )

    def among(self, categories: Iterable[str]) -> list[str]:
        return [category for category in categories if self.fits(category)]
