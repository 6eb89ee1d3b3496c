"""The few operations on automata that rules need: pynini's where it is installed, or else ours.

Automata accept strings of positive labels, and are never changed once made. No engine minimises
one: `Algebra` says when, so that both meet the same limits and give the same tables.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from twolevel.automata import _regular, regular
from twolevel.automata.graph import NOTHING, Graph, Transducer
from twolevel.automata.openfst import Fst, from_fst, pynini, to_fst
from twolevel.diagnostics import GrammarError

# A `Graph` or a `pynini.Fst`. Only its own engine looks into it.
Automaton = Any


class Engine:
    """On the kernels of the calculus. `relabelled` is given a change for every label."""

    joined = staticmethod(regular.joined)
    repeated = staticmethod(regular.repeated)
    product = staticmethod(regular.product)
    relabelled = staticmethod(regular.relabelled)

    def loaded(self, graph: Graph) -> Automaton:
        return graph

    def graph(self, automaton: Graph) -> Graph:
        return automaton

    def size(self, automaton: Graph) -> int:
        return automaton.size

    def filled(self, frame: Graph, gap: int, filling: Graph, others: Sequence[int]) -> Automaton:
        """With `filling` in the place of the label `gap`. `others` are the rest of the labels."""
        return regular.spliced(frame, {gap: filling})


class PyniniEngine:
    """The same operations."""

    def loaded(self, graph: Graph) -> Fst:
        arcs, used = _regular.renumber(graph.arcs)
        return to_fst(Transducer(graph._replace(arcs=arcs), [(n, n, 0.0) for n in used]))

    def graph(self, automaton: Fst) -> Graph:
        graph, labels = from_fst(automaton)
        return regular.relabelled(graph, {n: label[:1] for n, label in enumerate(labels)})

    def size(self, automaton: Fst) -> int:
        return int(automaton.num_states())

    def joined(self, parts: Sequence[Fst], in_sequence: bool) -> Fst:
        if not in_sequence:
            return parts[0].copy().union(*parts[1:]) if parts else self.loaded(regular.EMPTY_SET)
        if len(parts) <= 1:
            return parts[0].copy() if parts else self.loaded(regular.EMPTY_STRING)
        # Appending looks at every state so far, so long chains are joined by halves.
        half = len(parts) // 2 if len(parts) > 8 else len(parts) - 1
        rest = self.joined(parts[half:], True) if len(parts) > 8 else parts[half]
        return self.joined(parts[:half], True).concat(rest)

    def repeated(self, automaton: Fst, least: int, most: int | None) -> Fst:
        return automaton.copy().closure(least, most or 0)

    def product(self, first: Fst, second: Fst, subtract: bool) -> Fst:
        operation = pynini().difference if subtract else pynini().intersect
        return operation(first, second.arcsort())

    def relabelled(self, automaton: Fst, changes: Mapping[int, Sequence[int]]) -> Fst:
        labels = [NOTHING, *((old, new, 0.0) for old, news in changes.items() for new in news)]
        graph = regular.one_of(range(1, len(labels)), looping=True)
        return self._image(automaton, to_fst(Transducer(graph, labels)))

    def filled(self, frame: Fst, gap: int, filling: Fst, others: Sequence[int]) -> Fst:
        filler = pynini().cross(self.loaded(regular.one_of([gap])), filling)
        return self._image(frame, self.loaded(regular.one_of(others)).union(filler).closure())

    def _image(self, automaton: Fst, relation: Fst) -> Fst:
        return pynini().compose(automaton, relation.arcsort("ilabel")).project("output")


def best_engine() -> Engine | PyniniEngine:
    """pynini's, unless it is missing or writes its automata in a layout that we cannot read."""
    engine = PyniniEngine()
    try:
        engine.graph(engine.loaded(regular.EMPTY_SET))
    except GrammarError:
        return Engine()
    return engine
