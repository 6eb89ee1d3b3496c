"""The regular operations on graphs, whatever their labels stand for."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TypeVar

from twolevel.automata import _intersect, _regular
from twolevel.automata.graph import Graph, TooLarge
from twolevel.limits import MAX_ARCS

_Result = TypeVar("_Result")
_State = TypeVar("_State", bound=Hashable)

# The integers that the subsets of a small automaton may take. They may cost twice as many steps.
_ROOM = 100_000_000
EMPTY_SET = Graph(1, array("i"), array("i"))
EMPTY_STRING = Graph(1, array("i"), array("i", [0]))
# No pair of symbols has this label, so an operation may use it for a moment.
SCRATCH = 2**31 - 1


def within_limit(result: _Result | None) -> _Result:
    if result is None:
        raise TooLarge
    return result


def one_of(labels: Iterable[int], *, looping: bool = False) -> Graph:
    """Any one of the labels or, `looping`, any string of them."""
    end = 0 if looping else 1
    arcs = array("i", [n for label in sorted(set(labels)) for n in (0, label, end)])
    return Graph(end + 1, arcs, array("i", [end])) if arcs or looping else EMPTY_SET


def string(labels: Sequence[int]) -> Graph:
    arcs = array("i", [n for at, label in enumerate(labels) for n in (at, label, at + 1)])
    return Graph(len(labels) + 1, arcs, array("i", [len(labels)]))


def from_triples(size: int, arcs: Iterable[tuple[int, int, int]], finals: Iterable[int]) -> Graph:
    return Graph(size, array("i", [n for arc in arcs for n in arc]), array("i", finals))


def labels_of(graph: Graph) -> list[int]:
    return _regular.distinct_labels(graph.arcs)


def leaving(graph: Graph) -> list[list[tuple[int, int]]]:
    """The labels and targets of each state's arcs."""
    table: list[list[tuple[int, int]]] = [[] for _ in range(graph.size)]
    for source, label, target in graph.triples():
        table[source].append((label, target))
    return table


def with_loops(graph: Graph, states: Iterable[int] | None = None) -> Graph:
    """With a loop labelled SCRATCH at these states, or at all."""
    states = range(graph.size) if states is None else states
    return graph._replace(
        arcs=graph.arcs + array("i", [n for s in states for n in (s, SCRATCH, s)])
    )


def joined(parts: Sequence[Graph], in_sequence: bool) -> Graph:
    """The concatenation of the parts, or else their union."""
    return Graph(*_regular.join(parts, in_sequence))


def relabelled(graph: Graph, changes: Mapping[int, Iterable[int]]) -> Graph:
    """With an arc for each of the labels that `changes` gives the old one."""
    return graph._replace(arcs=within_limit(_regular.relabel(graph.arcs, changes, MAX_ARCS)))


def spliced(graph: Graph, inserts: Mapping[int, Graph]) -> Graph:
    """With a graph in the place of each arc whose label has one."""
    size, arcs = within_limit(_regular.splice(graph.size, graph.arcs, inserts, MAX_ARCS))
    return Graph(size, arcs, graph.finals)


def product(first: Graph, second: Graph, subtract: bool, shift: int = -1) -> Graph:
    """The intersection or the difference of two minimal graphs."""
    return Graph(*within_limit(_intersect.intersect(first, second, subtract, shift, MAX_ARCS)))


def repeated(graph: Graph, least: int, most: int | None) -> Graph:
    """Without a `most`, any number of times from none on."""
    counter = one_of([SCRATCH], looping=True)
    if most is not None:
        counter = string([SCRATCH] * most)._replace(finals=array("i", range(least, most + 1)))
    return spliced(counter, {SCRATCH: graph})


class Regular:
    """Every result is minimal.

    A step may make `limit` states and a few for each that it is given, but not 4 × `limit`.
    """

    def __init__(self, limit: int) -> None:
        self.limit = limit

    @contextmanager
    def limited(self, limit: int) -> Iterator[None]:
        usual, self.limit = self.limit, limit
        try:
            yield
        finally:
            self.limit = usual

    def minimal(self, graph: tuple[int, "array[int]", "array[int]"]) -> Graph:
        size, arcs, _ = graph
        states = min(self.limit + 8 * size, 4 * self.limit)
        room = _ROOM + 8 * len(arcs)
        return Graph(*graph).minimized(states, room, min(2 * room, 1000 * states))

    def concatenation(self, *parts: Graph) -> Graph:
        if sum(len(part.arcs) for part in parts) > 3 * MAX_ARCS:
            raise TooLarge
        return self.minimal(joined(parts, True))

    def union(self, *parts: Graph) -> Graph:
        return parts[0] if len(parts) == 1 else self.minimal(joined(parts, False))

    def star(self, graph: Graph) -> Graph:
        return self.minimal(repeated(graph, 0, None))

    def repetition(self, graph: Graph, least: int, most: int | None) -> Graph:
        if max(least, most or 0) * max(graph.size - 1, 1) > self.limit:
            raise TooLarge
        if most is None:
            return self.concatenation(*[graph] * least, self.star(graph))
        if most < least:
            return EMPTY_SET
        if most * len(graph.arcs) > 3 * MAX_ARCS:
            raise TooLarge
        return self.minimal(repeated(graph, least, most))

    def reverse(self, graph: Graph) -> Graph:
        return self.minimal(_regular.reverse(*graph))

    def relabelled(self, graph: Graph, changes: Mapping[int, Iterable[int]]) -> Graph:
        return self.minimal(relabelled(graph, changes))

    def spliced(self, graph: Graph, inserts: Mapping[int, Graph]) -> Graph:
        return self.minimal(spliced(graph, inserts))

    def intersection(self, first: Graph, second: Graph, shift: int = -1) -> Graph:
        return self.minimal(product(first, second, False, shift))

    def difference(self, first: Graph, second: Graph, shift: int = -1) -> Graph:
        return self.minimal(product(first, second, True, shift))

    def cross(self, first: Graph, second: Graph, in_step: bool) -> Graph:
        return self.minimal(within_limit(_intersect.cross(first, second, in_step, MAX_ARCS)))

    def explored(
        self,
        start: _State,
        moves: Callable[[_State], Iterable[tuple[int, _State]]],
        is_final: Callable[[_State], bool],
    ) -> Graph:
        """The graph whose states are all that `moves` reaches, with a label for each step."""
        numbers, states, arcs = {start: 0}, [start], array("i")
        for source, state in enumerate(states):
            for label, reached in moves(state):
                if reached not in numbers:
                    numbers[reached] = len(states)
                    states.append(reached)
                arcs.extend((source, label, numbers[reached]))
            if len(arcs) > 3 * self.limit:
                raise TooLarge
        finals = array("i", [number for number, state in enumerate(states) if is_final(state)])
        return self.minimal((len(states), arcs, finals))

    def shuffle(self, first: Graph, second: Graph) -> Graph:
        width = second.size
        if len(first.arcs) * width + len(second.arcs) * first.size > 10 * self.limit:
            raise TooLarge
        arcs = [
            (s * width + q, a, t * width + q) for s, a, t in first.triples() for q in range(width)
        ]
        arcs += [
            (p * width + s, a, p * width + t)
            for s, a, t in second.triples()
            for p in range(first.size)
        ]
        finals = (p * width + q for p in first.finals for q in second.finals)
        return self.minimal(from_triples(first.size * width, arcs, finals))
