"""The operators of lexc's regular expressions, over the whole alphabet of a grammar.

The alphabet is known before anything is compiled, so `?` is a plain union. Three extra symbols
stand for all those outside it: enough to tell "the same" from "another" through a composition.
"""

from functools import reduce
from itertools import product

from twolevel.automata.graph import Label, Transducer
from twolevel.automata.openfst import Fst, from_fst, pynini, to_fst
from twolevel.network import IDENTITY, UNKNOWN
from twolevel.regex.algebra import (
    Algebra,
    composition,
    concatenation,
    cross,
    difference,
    ignoring,
    image,
    intersection,
    minimal,
    one_of,
    optimized,
    star,
    symbols,
    union,
)
from twolevel.regex.parser import Mapping
from twolevel.regex.replace import Replacer
from twolevel.regex.tree import Node
from twolevel.symbols import SymbolTable, is_flag


class Relations(Algebra):
    def __init__(self, table: SymbolTable) -> None:
        self._table = table
        self._known = known = len(table.names)
        self._boundary = known + 3
        plain = [n for n, name in enumerate(table.names) if n and not is_flag(name)]
        super().__init__([*plain, known, known + 1, known + 2])

    def compile(self, tree: Node) -> Transducer:
        graph, labels = minimal(self.evaluate(tree))
        return Transducer(graph, [self._public(label) for label in labels])

    def _public(self, label: Label) -> Label:
        upper, lower, weight = label
        # Outside the context of a rule, a boundary stands for nothing.
        upper, lower = (0 if side == self._boundary else side for side in (upper, lower))
        if upper == lower >= self._known:
            return self._table[IDENTITY], self._table[IDENTITY], weight
        upper, lower = (n if n < self._known else self._table[UNKNOWN] for n in (upper, lower))
        return upper, lower, weight

    def symbol(self, name: str) -> Fst:
        return symbols([self._table[name]])

    def boundary(self) -> Fst:
        return symbols([self._boundary])

    def weighted(self, weight: float, fst: Fst) -> Fst:
        return concatenation(fst, one_of([(0, 0, weight)]))

    def upper(self, fst: Fst) -> Fst:
        return pynini().project(fst, "input")

    def lower(self, fst: Fst) -> Fst:
        return pynini().project(fst, "output")

    def inverse(self, fst: Fst) -> Fst:
        return pynini().invert(fst)

    def reverse(self, fst: Fst) -> Fst:
        return pynini().reverse(fst)

    def cross(self, first: Fst, *others: Fst) -> Fst:
        for other in others:
            sides = optimized(self.upper(first)), optimized(self.lower(other))
            first = cross(*sides)
        return first

    def composition(self, *parts: Fst) -> Fst:
        return reduce(lambda first, second: composition(optimized(first), optimized(second)), parts)

    def upper_difference(self, first: Fst, *others: Fst) -> Fst:
        allowed = difference(self._strings(), self.upper(union(*others)))
        return self.composition(allowed, first)

    def lower_difference(self, *parts: Fst) -> Fst:
        return self.inverse(self.upper_difference(*map(self.inverse, parts)))

    def upper_priority(self, *parts: Fst) -> Fst:
        return reduce(lambda best, other: union(best, self.upper_difference(other, best)), parts)

    def lower_priority(self, *parts: Fst) -> Fst:
        return self.inverse(self.upper_priority(*map(self.inverse, parts)))

    def lenient_composition(self, first: Fst, *others: Fst) -> Fst:
        for other in others:
            first = self.upper_priority(self.composition(first, other), first)
        return first

    def before(self, first: Fst, *others: Fst) -> Fst:
        for other in others:
            first = self.complement(self.containing(concatenation(other, self.everything, first)))
        return first

    def after(self, *parts: Fst) -> Fst:
        return reduce(lambda first, other: self.before(other, first), parts)

    def shuffle(self, first: Fst, *others: Fst) -> Fst:
        """Interleave: the second language is moved to symbols of its own, then moved back."""
        numbers, shift = range(1, self._boundary), self._boundary
        away = one_of(((n, n + shift, 0.0) for n in numbers), looping=True)
        back = one_of(((n + by, n, 0.0) for n in numbers for by in (0, shift)), looping=True)
        for other in others:
            one = ignoring(first, symbols(n + shift for n in numbers))
            first = image(intersection(one, ignoring(image(other, away), symbols(numbers))), back)
        return first

    def ignoring_inside(self, first: Fst, *others: Fst) -> Fst:
        for other in others:
            edges = concatenation(other, self.everything), concatenation(self.everything, other)
            first = difference(ignoring(first, other), union(*edges))
        return first

    def exactly_one(self, fst: Fst) -> Fst:
        return intersection(self.containing(fst), self.at_most_one(fst))

    def at_most_one(self, fst: Fst) -> Fst:
        """Two occurrences start at different places, or start together and differ in length."""
        some = concatenation(self.any(), self.everything)
        starting = concatenation(fst, self.everything)
        later = intersection(starting, concatenation(some, starting))
        longer = intersection(fst, concatenation(fst, some))
        return self.complement(self.containing(union(later, longer)))

    def substitution(self, fst: Fst, old: Fst, new: Fst) -> Fst:
        olds, news = ({label[0] for label in minimal(side).labels[1:]} for side in (old, new))
        if 0 in minimal(new).graph.finals:
            news.add(0)
        graph, labels = from_fst(fst)
        arcs, labels = graph.arcs[:0], list(labels)
        for source, label, target in graph.triples():
            upper, lower, weight = labels[label]
            uppers, lowers = (sorted(news) if side in olds else [side] for side in (upper, lower))
            pairs = zip(uppers, lowers, strict=True) if upper == lower else product(uppers, lowers)
            for pair in pairs:
                arcs.extend((source, len(labels), target))
                labels.append((*pair, weight))
        return to_fst(Transducer(graph._replace(arcs=arcs), labels))

    def restriction(self, centre: Fst, *contexts: Fst) -> Fst:
        """No occurrence of the centre may stand outside all of its contexts."""
        numbers, edge = range(1, self._boundary + 1), self.boundary()
        anything, mark = symbols(numbers, looping=True), symbols([self._boundary + 1])
        licensed = [
            concatenation(anything, left, mark, right, anything)
            for left, right in zip(contexts[::2], contexts[1::2], strict=True)
        ]
        word = concatenation(edge, self._strings(), mark, self._strings(), edge)
        filling = union(self._strings(), cross(mark, centre), cross(edge, concatenation()))
        broken = image(difference(word, union(*licensed)), star(filling))
        return difference(self._strings(), broken)

    def replacement(self, rule: tuple[str, tuple[Mapping, ...]], *operands: Fst) -> Fst:
        return Replacer(self._boundary).compile(*rule, operands)

    def _strings(self) -> Fst:
        """Unlike `everything`, with flag diacritics."""
        return symbols(range(1, self._boundary), looping=True)
