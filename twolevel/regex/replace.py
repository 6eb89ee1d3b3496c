"""Replace rules, as constraints on one string that shows a whole rewriting.

In that string a symbol is copied, or, between brackets, kept, read or written. Each mapping has
brackets of its own for each context. `a -> b || c _` turns `#cad#` into `#c<a↑b↓>d#`. Contexts,
obligation and match direction are then all regular conditions on such strings.
"""

from collections.abc import Sequence

from twolevel.automata.openfst import Fst, pynini
from twolevel.regex.algebra import (
    composition,
    concatenation,
    difference,
    image,
    intersection,
    one_of,
    optimized,
    star,
    symbols,
    union,
)
from twolevel.regex.parser import Mapping

_COPIED, _KEPT, _READ, _WRITTEN = range(4)


class Replacer:
    """Symbols are numbered below `boundary`, and the marked ones in four bands of that width."""

    def __init__(self, boundary: int) -> None:
        self._boundary = boundary

    def compile(self, arrow: str, mappings: Sequence[Mapping], operands: Sequence[Fst]) -> Fst:
        if arrow in ("->@", ">@"):
            return self._mirrored(arrow, mappings, operands)
        operands = [optimized(pynini().project(operand, "input")) for operand in operands]
        operands.append(concatenation())
        cases = [
            (mapping, context) for mapping in mappings for context in mapping.contexts or [(-1, -1)]
        ]
        self._prepare(len(cases))
        segments, faults = [], []
        for number, (mapping, context) in enumerate(cases):
            match = operands[mapping.match]
            opening, closing = self._brackets(number)
            inside = self._inside(match, [operands[at] for at in mapping.output])
            segments.append(concatenation(opening, inside, closing))
            left, right = self._context(mapping.sides, *(operands[at] for at in context))
            faults.append(concatenation(difference(self._all, left), opening, self._all))
            faults.append(concatenation(self._all, closing, difference(self._all, right)))
            faults += self._missed(arrow, match, left, right)
        faults.append(concatenation(self._all, self._insertion, self._insertion, self._all))
        edge = symbols([self._boundary])
        valid = concatenation(edge, star(union(symbols(self._band(_COPIED)), *segments)), edge)
        for fault in faults:
            valid = difference(valid, fault)
        result = self._unmarked(optimized(valid))
        return result.invert() if "<-" in arrow else result

    def _mirrored(self, arrow: str, mappings: Sequence[Mapping], operands: Sequence[Fst]) -> Fst:
        mirrored = [
            Mapping(
                mapping.match,
                mapping.output[::-1],
                tuple((right, left) for left, right in mapping.contexts),
                {"//": "\\\\", "\\\\": "//"}.get(mapping.sides, mapping.sides),
            )
            for mapping in mappings
        ]
        reverse = pynini().reverse
        return reverse(self.compile("@" + arrow[:-1], mirrored, list(map(reverse, operands))))

    def _band(self, *bands: int) -> list[int]:
        return [band * self._boundary + n for band in bands for n in range(1, self._boundary)]

    def _brackets(self, number: int) -> tuple[Fst, Fst]:
        return symbols([self._openings[number]]), symbols([self._closings[number]])

    def _prepare(self, cases: int) -> None:
        first = 4 * self._boundary
        self._openings = range(first, first + cases)
        self._closings = range(first + cases, first + 2 * cases)
        self._marked = [self._boundary, *self._band(0, 1, 2, 3), *range(first, first + 2 * cases)]
        self._all = symbols(self._marked, looping=True)
        self._opening, self._closing = symbols(self._openings), symbols(self._closings)
        written = symbols(self._band(_WRITTEN), looping=True)
        self._insertion = concatenation(self._opening, written, self._closing)
        self._within = symbols(self._band(_KEPT, _READ, _WRITTEN), looping=True)
        self._from_upper, self._from_lower = (
            one_of(((self._shown(n, band), n, 0.0) for n in self._marked), looping=True)
            for band in (_READ, _WRITTEN)
        )

    def _shown(self, marked: int, band: int) -> int:
        """The plain symbol that a marked one shows on the side of `band`, or epsilon."""
        if marked == self._boundary:
            return marked
        return marked % self._boundary if marked // self._boundary in (0, _KEPT, band) else 0

    def _marking(self, language: Fst, band: int) -> Fst:
        moves = ((n % self._boundary, n, 0.0) for n in self._band(band))
        return image(language, one_of(moves, looping=True))

    def _inside(self, match: Fst, output: list[Fst]) -> Fst:
        written = [self._marking(part, _WRITTEN) for part in output]
        if len(written) == 1:
            return concatenation(self._marking(match, _READ), written[0])
        return concatenation(written[0], self._marking(match, _KEPT), written[1])

    def _context(self, sides: str, left: Fst, right: Fst) -> tuple[Fst, Fst]:
        """The marked strings that end in the left context, and that start with the right one."""
        left = image(left, self._from_lower if sides in ("//", "\\/") else self._from_upper)
        right = image(right, self._from_lower if sides in ("\\\\", "\\/") else self._from_upper)
        parts = concatenation(self._all, left), concatenation(right, self._all)
        left, right = (optimized(pynini().arcmap(part, map_type="rmweight")) for part in parts)
        return left, right

    def _missed(self, arrow: str, match: Fst, left: Fst, right: Fst) -> list[Fst]:
        """The strings in which the rule should have matched, and did not."""
        if arrow.startswith("("):
            return []
        filled = difference(match, concatenation())
        missed = [concatenation(left, filled, right)]
        if intersection(match, concatenation()).num_states():
            copied = symbols([self._boundary, *self._band(_COPIED)])
            consuming = difference(
                concatenation(self._opening, self._within, self._closing), self._insertion
            )
            unit = union(copied, consuming)
            before = intersection(left, concatenation(self._all, unit))
            missed.append(
                concatenation(before, intersection(right, concatenation(unit, self._all)))
            )
        if not arrow.startswith("@"):
            return missed
        spread = image(filled, self._from_upper)
        reading = symbols(self._band(_COPIED, _KEPT, _READ))
        starts = [concatenation(symbols(self._band(_COPIED)), self._all)]
        if arrow == "@->":
            segment = concatenation(self._opening, self._within, self._closing)
            starts.append(concatenation(segment, self._all, reading))
        else:
            shorter = intersection(spread, concatenation(self._opening, self._within))
            rest = concatenation(self._within, symbols(self._band(_KEPT, _READ)), self._all)
            missed.append(concatenation(left, shorter, intersection(right, rest)))
        missed += [concatenation(left, intersection(spread, start), right) for start in starts]
        return missed

    def _unmarked(self, valid: Fst) -> Fst:
        def side(band: int) -> Fst:
            moves = ((n, self._shown(n, band) % self._boundary, 0.0) for n in self._marked)
            return one_of(moves, looping=True)

        return composition(side(_READ).invert(), composition(valid, side(_WRITTEN)))
