"""Rarity markers: how much less a reading counts than its word's usual one.

sale    VERB  %      @ halves a reading, and % leaves an eighth
pesca   NOUN  0.2
"""

from collections.abc import Iterable, Sequence

from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates.categories import factor, frequencies
from morpho.disambiguation.candidates.wildcards import CategoryPattern
from morpho.disambiguation.protocol import Notation
from morpho.files.table_lines import table_lines, unescape
from morpho.folding import fold

#: What the corpus says of a reading is used as it is, rounded to a marker, or left out.
LEARNED = ("frequencies", "markers", "none")
_MARKERS = {"@": 1 / 2, "%": 1 / 8}


class Rarity:
    def __init__(self, lines: Iterable[str], file: str, learned: str, notation: Notation) -> None:
        self._learned = learned
        self._marks: dict[str, list[tuple[CategoryPattern, float]]] = {}
        for line in table_lines(lines, file):
            if len(line.fields) != 3:
                raise line.error("expected a form, a category and a marker, as in: era NOUN %")
            form, category, marker = line.fields
            value = _MARKERS.get(marker, factor(marker))
            if value is None:
                raise line.error("a marker is @, % or a number such as 0.05", 2)
            marks = self._marks.setdefault(fold(unescape(form)), [])
            marks.append((CategoryPattern(category, notation), value))

    def weights(self, form: str, readings: Sequence[Reading], names: Sequence[str]) -> list[float]:
        """A weight for each reading; `names` are their categories."""
        weights = frequencies(readings)
        if self._learned != "frequencies":
            total = sum(weights)
            weights = [_marker(w / total) if self._learned == "markers" else 1.0 for w in weights]
        marks = self._marks.get(fold(form), ())
        marked = [next((value for p, value in marks if p.fits(name)), None) for name in names]
        pairs = list(zip(weights, marked, strict=True))
        usual = max((weight for weight, mark in pairs if mark is None), default=1.0)
        return [weight if mark is None else mark * usual for weight, mark in pairs]


def _marker(share: float) -> float:
    return _MARKERS["%"] if share < 0.01 else _MARKERS["@"] if share < 0.1 else 1.0
