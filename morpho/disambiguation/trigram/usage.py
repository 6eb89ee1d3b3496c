"""Usage weights on lemmas: archaic words count for less, those of a sublanguage for more.

archaic = 0.05       a usage code and its weight
speme archaic        a lemma and its code
dare VERB 0.01       a lemma with one disambiguation tag, and a weight of its own
"""

from collections.abc import Iterable

from morpho.disambiguation.candidates.categories import factor
from morpho.disambiguation.candidates.wildcards import CategoryPattern
from morpho.disambiguation.protocol import Notation
from morpho.errors import UsageError, suggestion
from morpho.files.table_lines import table_lines, unescape
from morpho.folding import fold


class Usage:
    """`overrides` is as `archaic:0,medicine:5`, and changes the weights of the file's codes."""

    def __init__(self, lines: Iterable[str], file: str, overrides: str, notation: Notation) -> None:
        codes: dict[str, float] = {}
        entries = []
        for line in table_lines(lines, file):
            if len(line.fields) not in (2, 3):
                raise line.error(
                    "expected CODE = WEIGHT, or LEMMA [TAG] CODE, or LEMMA [TAG] WEIGHT"
                )
            if line.fields[1] != "=":
                entries.append(line)
            elif (value := factor(line.fields[-1])) is None:
                raise line.error("a weight is a number such as 0.05", len(line.fields) - 1)
            else:
                codes[line.fields[0]] = value
        codes |= _overridden(overrides, codes)
        self._weights: dict[str, list[tuple[CategoryPattern, float]]] = {}
        for line in entries:
            lemma, *tag, code = line.fields
            value = codes.get(code, factor(code))
            if value is None:
                cause = f"{code} is neither a weight nor a declared code{suggestion(code, codes)}"
                raise line.error(cause, len(line.fields) - 1)
            pattern = CategoryPattern(tag[0] if tag else "*", notation)
            self._weights.setdefault(fold(unescape(lemma)), []).append((pattern, value))

    def weight(self, lemma: str, tag: str) -> float:
        """That of the first line that fits, or 1."""
        return next((w for p, w in self._weights.get(fold(lemma), ()) if p.fits(tag)), 1.0)


def _overridden(text: str, codes: dict[str, float]) -> dict[str, float]:
    changed = {}
    for item in filter(None, map(str.strip, text.split(","))):
        code, _, weight = item.rpartition(":")
        if (value := factor(weight)) is None or code not in codes:
            known = ", ".join(codes) or "none"
            raise UsageError(f"{item!r} is not CODE:WEIGHT; the usage file's codes are: {known}")
        changed[code] = value
    return changed
