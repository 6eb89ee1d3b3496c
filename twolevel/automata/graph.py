"""Automata as flat arrays, and their minimisation.

A transducer is treated as an automaton over labels, each a pair of symbols with a weight. That
form can always be determinised, and it keeps the alignment that the grammar's author wrote.
"""

import gc
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from twolevel.automata._determinize import determinize, trim
from twolevel.automata._minimize import merge
from twolevel.automata._regular import column, reverse
from twolevel.diagnostics import Diagnostic, GrammarError, Source
from twolevel.limits import MAX_STATES, MAX_SYMBOLS
from twolevel.network import Network

# Upper symbol, lower symbol, weight.
Label = tuple[int, int, float]
NOTHING: Label = (0, 0, 0.0)


class TooLarge(Exception):
    """An automaton outgrew its limit. Whoever knows what it stood for reports it."""


class TooManySymbols(TooLarge):
    pass


@contextmanager
def building(source: Source) -> Iterator[None]:
    """Name the grammar that outgrows the limit. Entries hold no cycles, so collection can wait."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    except TooLarge as error:
        message = f"the grammar grows past the limit of {MAX_STATES:,} states"
        if isinstance(error, TooManySymbols):
            message = f"the grammar has more than the limit of {MAX_SYMBOLS:,} symbols"
        raise GrammarError(Diagnostic(message, source.name)) from None
    finally:
        if collecting:
            gc.enable()


class Graph(NamedTuple):
    """State 0 is the start and label 0 is epsilon. `arcs` holds source, label, target, ..."""

    size: int
    arcs: "array[int]"
    finals: "array[int]"

    def triples(self) -> Iterator[tuple[int, int, int]]:
        numbers = iter(self.arcs)
        return zip(numbers, numbers, numbers, strict=True)

    def trimmed(self) -> "Graph":
        return Graph(*trim(*self))

    def minimized(self, limit: int, room: int = 400_000_000, work: int = 2**62) -> "Graph":
        """The minimal deterministic automaton, its arcs sorted by source and label.

        On the way it may have `limit` states, take `room` integers and make `work` steps.
        """
        graph, room = self.trimmed(), min(200 * limit, room)
        # Subsets may multiply only to be merged again. Then the reverse is often small, and the
        # subsets of a reversed deterministic automaton are minimal at once (Brzozowski).
        budget = 12 * len(graph.arcs) + 300_000
        while budget < room // 4:
            if forward := determinize(*graph, limit, budget, 2 * budget):
                return Graph(*merge(*forward))
            if backward := determinize(*reverse(*graph), limit, budget, 2 * budget):
                graph = Graph(*reverse(*merge(*backward)))
                break
            budget *= 16
        deterministic = determinize(*graph, limit, room, work)
        if deterministic is None:
            raise TooLarge
        return Graph(*merge(*deterministic))


class LabelTable(dict[Label, int]):
    """Numbers each label when it is first asked for."""

    def __init__(self) -> None:
        super().__init__({NOTHING: 0})

    def __missing__(self, label: Label) -> int:
        self[label] = number = len(self)
        return number


class Transducer(NamedTuple):
    graph: Graph
    labels: list[Label]

    def minimized(self, limit: int) -> "Transducer":
        return Transducer(self.graph.minimized(limit), self.labels)

    def inverse(self) -> "Transducer":
        """A label with a negative upper symbol is a mark, and stays as it is."""
        swapped = [(u, w, weight) if u < 0 else (w, u, weight) for u, w, weight in self.labels]
        return Transducer(self.graph, swapped)

    def network(self, symbols: list[str]) -> Network:
        size, arcs, finals = self.graph
        uppers, lowers, weights = zip(*self.labels, strict=True)
        weight_bits = array("i", array("f", weights).tobytes())
        return Network(
            symbols=list(symbols),
            state_count=size,
            finals=dict.fromkeys(finals, 0.0),
            sources=array("I", column(arcs, 0)),
            targets=array("I", column(arcs, 2)),
            uppers=array("I", column(arcs, 1, array("i", uppers))),
            lowers=array("I", column(arcs, 1, array("i", lowers))),
            weights=array("f", column(arcs, 1, weight_bits)),
        )
