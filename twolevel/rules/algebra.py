"""The operators of twolc's expressions, on the automata of either engine.

Automata are minimised only when an operator needs it or they grow.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce

from twolevel.automata import regular
from twolevel.automata.graph import Graph, TooLarge
from twolevel.expressions.tree import Node, fold
from twolevel.limits import MAX_RULE_STATES
from twolevel.rules.engines import Automaton, best_engine

# The label that stands for a rule's centre in its contexts.
MARK = 1
_LOOSE_STATES = 150
# A star adds an arc to every final state, so stars of stars grow in arcs long before states.
_LOOSE_STARRED_STATES = 12


class Algebra:
    def __init__(self) -> None:
        self.engine = best_engine()
        self._symbols: dict[tuple[tuple[int, ...], bool], Automaton] = {}

    def minimal(self, automaton: Automaton) -> Graph:
        return self.engine.graph(automaton).minimized(MAX_RULE_STATES)

    def optimized(self, automaton: Automaton, loose: int = 0) -> Automaton:
        """Minimal, unless it has no more than `loose` states."""
        if loose and self.engine.size(automaton) <= loose:
            return automaton
        return self.engine.loaded(self.minimal(automaton))

    def symbols(self, labels: Iterable[int], *, looping: bool = False) -> Automaton:
        """Any one of the labels or, `looping`, any string of them."""
        if (key := (tuple(labels), looping)) not in self._symbols:
            self._symbols[key] = self.engine.loaded(regular.one_of(key[0], looping=looping))
        return self._symbols[key]

    def concatenation(self, *parts: Automaton) -> Automaton:
        return self.engine.joined(parts, True)

    def union(self, *parts: Automaton) -> Automaton:
        return self.engine.joined(parts, False)

    def intersection(self, first: Automaton, second: Automaton) -> Automaton:
        return self._product(first, second, subtract=False)

    def difference(self, first: Automaton, second: Automaton) -> Automaton:
        return self._product(first, second, subtract=True)

    def _product(self, first: Automaton, second: Automaton, *, subtract: bool) -> Automaton:
        first, second = self.optimized(first), self.optimized(second)
        if self.engine.size(first) * self.engine.size(second) > MAX_RULE_STATES:
            # pynini knows no limit and cannot be stopped. The union has the same pairs of states.
            self.minimal(self.union(first, second))
        return self.engine.product(first, second, subtract)

    def ignoring(self, automaton: Automaton, noise: Automaton) -> Automaton:
        """With strings of `noise` freely put in: every state gets a copy to loop through."""
        graph, loop = self.minimal(automaton), self.minimal(noise)
        if graph.size * (loop.size + len(loop.arcs) // 30) > 10 * MAX_RULE_STATES:
            raise TooLarge
        looping = regular.with_loops(graph)
        return self.engine.loaded(regular.spliced(looping, {regular.SCRATCH: loop}))

    def repetition(self, automaton: Automaton, least: int, most: int | None) -> Automaton:
        if max(least, most or 0) * max(self.engine.size(automaton), 1) > MAX_RULE_STATES:
            raise TooLarge
        if most is None:
            automaton = self.optimized(automaton, _LOOSE_STARRED_STATES)
            star = self.engine.repeated(automaton, 0, None)
            return self.concatenation(*[automaton] * least, star)
        if most < least:
            return self.union()
        if most - least > 1:
            return self.engine.repeated(automaton, least, most)
        optional = self.union(automaton, self.concatenation())
        return self.concatenation(*[automaton] * least, *[optional] * (most - least))

    def avoiding(self, frame: Automaton, centre: Automaton, alphabet: Sequence[int]) -> Automaton:
        """Every string but those of `frame` with one of `centre` in the place of the mark."""
        if self.engine.size(frame) * self.engine.size(centre) > 100 * MAX_RULE_STATES:
            raise TooLarge
        filled = self.engine.filled(frame, MARK, centre, alphabet)
        return self.difference(self.symbols(alphabet, looping=True), filled)

    def evaluate(
        self, tree: Node, alphabet: Sequence[int], leaves: Mapping[int, Sequence[int]]
    ) -> Automaton:
        """Complements and `?` range over `alphabet`. `leaves` has the labels of each set."""
        everything = self.symbols(alphabet, looping=True)

        def apply(node: Node, parts: list[Automaton]) -> Automaton:
            match node.operator:
                case "pairs":
                    return self.symbols(leaves[node.value])
                case "concatenation" | "union":
                    return self.engine.joined(parts, node.operator == "concatenation")
                case "repetition":
                    return self.repetition(parts[0], *node.value)
                case "complement":
                    return self.difference(everything, *parts)
                case "other_symbol":
                    return self.difference(self.symbols(alphabet), *parts)
                case "containing":
                    return self.concatenation(everything, *parts, everything)
                case "containing_once":
                    once = self.concatenation(everything, *parts, everything)
                    return self.difference(once, self.concatenation(once, once))
                case "context":
                    left, right = parts
                    mark = self.symbols([MARK])
                    return self.concatenation(everything, left, mark, right, everything)
            return reduce(getattr(self, node.operator), parts)

        return fold(tree, lambda node, parts: self.optimized(apply(node, parts), _LOOSE_STATES))
