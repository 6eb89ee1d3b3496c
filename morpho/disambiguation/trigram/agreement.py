"""The agreement table: pairs of adjacent disambiguation tags, and the features they must share.

DET NOUN Gender Number
NOUN ADJ Gender Number 0.3     a last number is what a pair that disagrees still counts for
"""

from collections.abc import Iterable
from typing import NamedTuple

from morpho.analysis.tagset import Tagset
from morpho.disambiguation.candidates.categories import agree, factor
from morpho.disambiguation.candidates.wildcards import CategoryPattern
from morpho.disambiguation.protocol import Notation
from morpho.files.table_lines import table_lines, unescape

# Not quite 0: two words that stand side by side need not belong together.
_DISAGREEING = 0.1

#: A disambiguation tag, and the full tag that it came from.
Code = tuple[str, str]


class _Row(NamedTuple):
    first: CategoryPattern
    second: CategoryPattern
    features: list[str]
    factor: float


class Agreement:
    def __init__(self, lines: Iterable[str], file: str, tagset: Tagset, notation: Notation) -> None:
        self._split = tagset.split
        self._rows = []
        for line in table_lines(lines, file):
            if len(line.fields) < 3:
                raise line.error("expected two tags and features, as in: DET NOUN Gender Number")
            first, second, *features = line.fields
            value = factor(features[-1]) if len(features) > 1 else None
            if value is not None and value > 1:
                raise line.error("the last number is a weight from 0 to 1", len(line.fields) - 1)
            names = list(map(unescape, features if value is None else features[:-1]))
            weight = _DISAGREEING if value is None else value
            pair = CategoryPattern(first, notation), CategoryPattern(second, notation)
            self._rows.append(_Row(*pair, names, weight))

    def weight(self, pair: tuple[Code, Code]) -> float:
        """1, unless the table lists the pair and a feature that both have differs."""
        (first, first_tag), (second, second_tag) = pair
        for row in self._rows:
            listed = row.first.fits(first) and row.second.fits(second)
            if listed and not agree(self._split(first_tag), self._split(second_tag), row.features):
                return row.factor
        return 1.0
