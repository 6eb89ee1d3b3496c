"""Replace rules, as constraints on one string that shows a whole rewriting.

A letter of that string copies a symbol, or is one pair of a replacement and says which mapping
made it and where in the replacement it stands. `a b -> x || c _` turns `#cabd#` into
`# c (a:x b:0) d #`. Contexts, obligation and the choice of match are then regular conditions on
such strings. The letters are made of the few symbols that the rule names, and IDENTITY.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from functools import reduce
from typing import NamedTuple

from twolevel.automata import regular
from twolevel.automata.graph import Graph
from twolevel.automata.labels import BOUNDARY, COPY_OTHER, IDENTITY, SILENT, UNKNOWN, pair, sides
from twolevel.calculus.machine import Machine, harmonised
from twolevel.calculus.operators import compacted, cross
from twolevel.expressions.rules import Group, Mapping, Rule


class _Place(IntEnum):
    """A replacement is closed by the last pair that reads a symbol. Insertions may trail it."""

    OUTSIDE = 0
    OPENING = 1
    INSIDE = 2
    CLOSING = 3
    ALONE = 4
    TRAILING = 5


class _Letter(NamedTuple):
    place: _Place
    mapping: int
    label: int
    # The match of a markup rule, which foma's contexts on the lower side do not see.
    kept: bool = False

    @property
    def opens(self) -> bool:
        return self.place in (_Place.OPENING, _Place.ALONE)


class _Case(NamedTuple):
    """One mapping, with the languages that it matches on each side."""

    mapping: Mapping
    number: int
    upper: Machine
    lower: Machine
    segment: Graph


def replacement(rule: Rule, operands: Sequence[Machine], warn: Callable[[str], None]) -> Machine:
    arrows = [mapping.arrow for group in rule.groups for mapping in group.mappings]
    if not rule.faithful and all(arrow.from_right for arrow in arrows):
        return replacement(rule.mirrored(), [part.reverse() for part in operands], warn).reverse()
    if rule.hfst and not any(arrow.down for arrow in arrows):
        return replacement(rule.inverted(), operands, warn).inverse()
    return _Replacer(rule, harmonised(operands)).machine(warn)


class _Replacer:
    def __init__(self, rule: Rule, operands: list[Machine]) -> None:
        self._hfst, self._faithful, self._operands = rule.hfst, rule.faithful, operands
        self._calculus = operands[0].calculus
        self._sigma = operands[0].sigma - {BOUNDARY}
        # In HFST, a better match that ends inside a replacement has all its output still ahead.
        self._writes_last = rule.hfst and any(
            group.sides != "||" and (mapping.arrow.longest or mapping.arrow.shortest)
            for group in rule.groups
            for mapping in group.mappings
        )
        self._letters: dict[_Letter, int] = {}
        self._copies = {
            symbol: self._number(_Letter(_Place.OUTSIDE, 0, pair(symbol, symbol)))
            for symbol in (IDENTITY, BOUNDARY, *sorted(self._sigma))
        }
        numbers = iter(range(1, SILENT))
        self._groups = [
            (group, [case for m in group.mappings for case in self._cases(m, numbers)])
            for group in rule.groups
        ]
        self._all = regular.one_of(self._letters.values(), looping=True)
        self._showing = self._marking(0), self._marking(1)

    def machine(self, warn: Callable[[str], None]) -> Machine:
        calculus = self._calculus
        edge = regular.one_of([self._copies[BOUNDARY]])
        copy = regular.one_of(n for symbol, n in self._copies.items() if symbol != BOUNDARY)
        segments = [case.segment for _, cases in self._groups for case in cases]
        valid = calculus.concatenation(edge, calculus.star(calculus.union(copy, *segments)), edge)
        for group, cases in self._groups:
            for fault in self._faults(group, cases):
                valid = calculus.difference(valid, fault)
        labels = {number: [letter.label] for letter, number in self._letters.items()}
        labels[self._copies[BOUNDARY]] = [0]
        machine = Machine(calculus, calculus.relabelled(valid, labels), self._sigma)
        if self._faithful and (lost := self._lost_letters(valid, labels, machine)):
            machine = machine.mapped(lambda u, w: [(u, w)] * (u not in lost)).forgetting(lost)
            letters = ", ".join(sorted(calculus.names[symbol] for symbol in lost))
            warn(
                f"as in foma, this rule never makes a replacement that starts with the same letter "
                f"on both sides ({letters}); move that letter to the left context"
            )
        result = compacted(machine, rashly=self._faithful)
        if (gone := machine.sigma - result.sigma) and set(result.open_labels) - {COPY_OTHER}:
            letters = ", ".join(sorted(calculus.names[symbol] for symbol in gone))
            warn(f"as in foma, this rule also takes {letters} for one of the other symbols")
        return result

    def _lost_letters(self, valid: Graph, labels: dict[int, list[int]], whole: Machine) -> set[int]:
        """foma forgets a letter that is copied like `?`, even if a replacement starts with it."""
        kept = {
            number: symbol
            for letter, number in self._letters.items()
            if letter.place
            and not letter.kept
            and letter.label == pair(symbol := sides(letter.label)[0], symbol)
            and symbol in whole.unchanged_letters
        }
        if not kept:
            return set()
        # No label has IDENTITY on one side only, so this keeps those arcs apart.
        apart = labels | {number: [pair(symbol, IDENTITY)] for number, symbol in kept.items()}
        same, lost = set(kept.values()), set()
        for row in map(dict, regular.leaving(self._calculus.relabelled(valid, apart))):
            other = row.get(COPY_OTHER)
            same = {s for s in same if row.get(pair(s, s), row.get(pair(s, IDENTITY))) == other}
            lost |= {s for s in same if row.get(pair(s, IDENTITY), other) != other}
        return same & lost

    def _number(self, letter: _Letter) -> int:
        return self._letters.setdefault(letter, len(self._letters) + 1)

    def _cases(self, mapping: Mapping, numbers: Iterator[int]) -> Iterator[_Case]:
        """A mapping that inserts once between any two symbols gets a case of its own."""
        nothing, given = self._calculus.empty_string, self._operands[mapping.upper]
        outputs = [self._language(self._operands[at]) for at in mapping.lower]
        match = self._language(given) if outputs else given
        parts = [(match, False)]
        if mapping.dotted or self._hfst:
            parts = [(match - nothing, False), (match & nothing, True)]
        for part, dotted in parts:
            if part or not dotted:
                number = next(numbers)
                upper, lower = (part, outputs[0]) if outputs else (part.upper(), part.lower())
                segment = self._segment(part, outputs, number)
                yield _Case(mapping._replace(dotted=dotted), number, upper, lower, segment)

    def _language(self, machine: Machine, side: int = 1) -> Machine:
        return machine.side(side).knowing(machine.sigma)

    def _segment(self, match: Machine, outputs: list[Machine], number: int) -> Graph:
        """The strings of letters that one replacement can be."""
        calculus = self._calculus
        pieces = [match]
        if len(outputs) == 1 and self._writes_last:
            nothing = calculus.empty_string
            pieces = [cross(match, nothing), cross(nothing, outputs[0])]
        elif len(outputs) == 1:
            pieces = [cross(match, outputs[0], in_step=True)]
        elif outputs:
            left, right = (cross(calculus.empty_string, side) for side in outputs)
            pieces = [left, match, right]
        pairs: dict[tuple[int, bool], int] = {}
        graphs = []
        for piece in pieces:
            kept = len(pieces) == 3 and piece is match and not self._hfst
            changes = {
                label: [pairs.setdefault((label, kept), len(pairs) + 1)]
                * (BOUNDARY not in sides(label))
                for label in piece.labels
            }
            graphs.append(calculus.relabelled(piece.graph, changes))
        return self._placed(calculus.concatenation(*graphs), list(pairs), number)

    def _placed(self, graph: Graph, pairs: list[tuple[int, bool]], number: int) -> Graph:
        """State `3 * s` is `s` before the replacement, and the next two are inside and after it."""
        arcs = []
        for source, at, target in graph.triples():
            reads = sides(pairs[at - 1][0])[0]
            steps = [(0, _Place.OPENING, 1), (0, _Place.ALONE, 2)] if source == 0 else []
            steps += [
                (1, _Place.INSIDE, 1),
                (1, _Place.CLOSING, 2) if reads else (2, _Place.TRAILING, 2),
            ]
            arcs += [(3 * source + a, at << 3 | place, 3 * target + b) for a, place, b in steps]
        finals = [3 * final + 2 for final in graph.finals]
        if 0 in graph.finals and self._hfst:
            # Replacing nothing by nothing needs a letter, or it could never be obligatory.
            pairs = [*pairs, (0, False)]
            arcs.append((0, len(pairs) << 3 | _Place.ALONE, 3 * graph.size))
            finals.append(3 * graph.size)
        elif 0 in graph.finals:
            finals.append(0)
        placed = regular.from_triples(3 * graph.size + 1, arcs, finals).trimmed()
        letters = {
            code: [self._number(_Letter(_Place(code & 7), number, *pairs[(code >> 3) - 1]))]
            for code in regular.labels_of(placed)
        }
        return self._calculus.relabelled(placed, letters)

    def _marking(self, side: int) -> dict[int, list[int]]:
        """The letters that show each symbol on this side. Those that show none are SCRATCH."""
        letters: dict[int, list[int]] = defaultdict(list)
        for letter, number in self._letters.items():
            symbol = sides(letter.label)[side]
            symbol = IDENTITY if symbol == UNKNOWN else symbol
            is_copy = letter.place and (letter.kept or letter.label == pair(IDENTITY, IDENTITY))
            if not (side and is_copy and not self._hfst):
                letters[pair(symbol, symbol) or regular.SCRATCH].append(number)
        return letters

    def _spread(self, language: Machine, side: int) -> Graph:
        """The strings of letters that show a string of the language on this side."""
        graph, showing = regular.with_loops(language.unweighted().graph), self._showing[side]
        changes = {label: showing.get(label, []) for label in regular.labels_of(graph)}
        return self._calculus.relabelled(graph, changes)

    def _among(self, *places: _Place, looping: bool = False) -> Graph:
        numbers = (n for letter, n in self._letters.items() if letter.place in places)
        return regular.one_of(numbers, looping=looping)

    def _contexts(self, group: Group) -> list[tuple[Graph, Graph]]:
        """The strings that end in each left context, and those that start with the right one."""
        calculus, contexts = self._calculus, []
        for context in group.contexts:
            ends = []
            for is_right, at in enumerate(context):
                operand, versions = self._operands[at], []
                for side in group.sides_of(is_right):
                    language = self._language(operand, side if group.sides == "|||" else 1)
                    parts = self._all, self._spread(language, side)
                    versions.append(calculus.concatenation(*parts[:: -1 if is_right else 1]))
                ends.append(reduce(calculus.intersection, versions))
            contexts.append((ends[0], ends[1]))
        return contexts

    def _faults(self, group: Group, cases: list[_Case]) -> Iterator[Graph]:
        calculus, anything = self._calculus, self._all
        contexts = self._contexts(group)
        if contexts and cases:
            yield from self._misplaced(calculus.union(*(case.segment for case in cases)), contexts)
        missed = [graph for case in cases for graph in self._missed(case)]
        dotted = [case for case in cases if case.mapping.dotted]
        for left, right in contexts or [(anything, anything)]:
            if missed:
                yield calculus.concatenation(
                    calculus.concatenation(left, calculus.union(*missed)), right
                )
            if any(not case.mapping.arrow.optional for case in dotted):
                before, after = self._beside_a_gap()
                yield calculus.concatenation(
                    calculus.intersection(left, before), calculus.intersection(right, after)
                )
        if dotted:
            insertions = calculus.union(*(case.segment for case in dotted))
            yield from self._misplaced(insertions, [self._beside_a_gap()])

    def _misplaced(self, segment: Graph, contexts: list[tuple[Graph, Graph]]) -> Iterator[Graph]:
        """The strings with a replacement that is in none of the contexts."""
        calculus, anything = self._calculus, self._all
        rest = anything
        if self._hfst:
            # foma asks the right context of every prefix that is a replacement in itself.
            whole = self._among(_Place.OUTSIDE, _Place.OPENING, _Place.ALONE)
            rest = calculus.concatenation(whole, anything)
        if len(contexts) == 1:
            left, right = contexts[0]
            yield calculus.concatenation(calculus.difference(anything, left), segment, anything)
            yield calculus.concatenation(anything, segment, calculus.difference(rest, right))
            return
        number = len(self._letters) + 1
        mark = regular.one_of([number])
        unlicensed = calculus.concatenation(anything, mark, segment, mark, rest)
        for left, right in contexts:
            licensed = calculus.concatenation(left, mark, anything, mark, right)
            unlicensed = calculus.difference(unlicensed, licensed)
        yield calculus.relabelled(unlicensed, {number: [0]})

    def _beside_a_gap(self) -> tuple[Graph, Graph]:
        """The strings that end, and those that start, with a copy or a replacement that reads."""
        calculus = self._calculus
        alone = regular.one_of(
            number
            for letter, number in self._letters.items()
            if letter.place == _Place.ALONE and sides(letter.label)[0]
        )
        longer = calculus.concatenation(
            self._among(_Place.OPENING),
            self._among(_Place.INSIDE, looping=True),
            self._among(_Place.CLOSING),
        )
        unit = calculus.union(self._among(_Place.OUTSIDE), alone, longer)
        if self._hfst:
            unit = calculus.concatenation(unit, self._among(_Place.TRAILING, looping=True))
        return calculus.concatenation(self._all, unit), calculus.concatenation(unit, self._all)

    def _missed(self, case: _Case) -> Iterator[Graph]:
        """The stretches in which the mapping should have matched, and did not."""
        calculus, arrow = self._calculus, case.mapping.arrow
        if case.mapping.dotted and not arrow.optional:
            return
        for side in [0] * arrow.down + [1] * arrow.up:
            language = (case.lower if side else case.upper).unweighted()
            filled = language.having(calculus.difference(language.graph, regular.EMPTY_STRING))
            if not arrow.optional:
                copies = {pair(s, s): [n] * (s != BOUNDARY) for s, n in self._copies.items()}
                yield calculus.relabelled(filled.graph, copies)
            if arrow.longest or arrow.shortest:
                spread = self._spread(filled if self._hfst else language, side)
                for shape in self._wrong_matches(case, side):
                    yield calculus.intersection(spread, shape)

    def _wrong_matches(self, case: _Case, side: int) -> Iterator[Graph]:
        """The shapes of a match that starts further left than the one made, or is a better length.

        foma compares a match only with those that the same mapping made.
        """
        calculus, anything, letters = self._calculus, self._all, self._letters.items()
        opening = [n for it, n in letters if it.opens and (self._hfst or it.mapping == case.number)]
        outside = self._among(_Place.OUTSIDE)
        reading = regular.one_of(n for it, n in letters if sides(it.label)[side] or it.kept)
        ending = calculus.concatenation(anything, reading)
        start = [calculus.repetition(outside, 1, None), regular.one_of(opening)]
        start = [outside] if self._hfst else start
        yield calculus.intersection(calculus.concatenation(*start, anything), ending)
        if case.mapping.arrow.longest:
            beyond = self._among(_Place.OUTSIDE, _Place.OPENING, _Place.ALONE)
            longer = calculus.concatenation(regular.one_of(opening), anything, beyond, anything)
            yield calculus.intersection(longer, ending)
        else:
            unclosed = [n for it, n in letters if n in opening and it.place == _Place.OPENING]
            inside = self._among(_Place.INSIDE, looping=True)
            yield calculus.concatenation(regular.one_of(unclosed), inside)
