"""Builds a lexicon from many paths, in which one label may stand for a whole graph.

The paths are gathered in tries, and a graph is copied only once for all the paths that go on alike
after it. So a hundred thousand stems of one paradigm cost a single copy of the paradigm.
"""

from array import array
from collections.abc import Iterable, Sequence

from twolevel.automata import regular
from twolevel.automata._tries import Tries, pair_labels
from twolevel.automata.graph import Graph, TooLarge
from twolevel.calculus.machine import Calculus
from twolevel.diagnostics import Source
from twolevel.lexicon import ENTRY_END, Entry
from twolevel.limits import MAX_ARCS

START, END = 0, 1
_PART = -4


class Labels(dict[str, int]):
    """Numbers the symbols of a lexicon, its graphs and, if `entries` is a list, its entries."""

    def __init__(self, calculus: Calculus, entries: list[Entry] | None = None) -> None:
        super().__init__()
        self.calculus, self.entries = calculus, entries
        self.parts: dict[int, Graph] = {}
        self._numbers: dict[Entry, int] = {}

    def __missing__(self, name: str) -> int:
        self[name] = number = self.calculus.number(name)
        return number

    def copied(self, symbols: Iterable[str]) -> list[int]:
        return pair_labels(self, names := list(symbols), names)

    def paired(self, upper: Iterable[str], lower: Iterable[str]) -> list[int]:
        """Symbols pair off from the left, and the shorter side ends in epsilons."""
        return pair_labels(self, list(upper), list(lower))

    def part(self, graph: Graph) -> int:
        label = self.calculus.silent_label((_PART, len(self.parts), 0.0))
        self.parts[label] = graph
        return label

    def weight(self, weight: float) -> list[int]:
        return [self.calculus.silent_label((0, 0, weight))] if weight else []

    def mark(
        self, lexicon: str, texts: tuple[str, str], continuation: str, source: Source, offset: int
    ) -> list[int]:
        if self.entries is None:
            return []
        entry = Entry(lexicon, *texts, None, continuation, 0.0, source, offset)
        if entry not in self._numbers:
            self._numbers[entry] = len(self.entries)
            self.entries.append(entry)
        return [self.calculus.silent_label((ENTRY_END, self._numbers[entry], 0.0))]

    def entering(self, name: str, source: Source, offset: int) -> list[int]:
        return self.mark("", ("", ""), name, source, offset)


class Assembly:
    def __init__(self, labels: Labels) -> None:
        self._labels, self._states, self._size = labels, 2, 0
        self._paths: list[tuple[int, Sequence[int], int]] = []

    def state(self) -> int:
        self._states += 1
        return self._states - 1

    def path(self, source: int, labels: Sequence[int], target: int = END) -> None:
        self._paths.append((source, labels, target))
        self._size += len(labels) + 4
        if self._size > MAX_ARCS:
            raise TooLarge

    def graph(self) -> Graph:
        calculus, parts, tries = self._labels.calculus, self._labels.parts, Tries(self._states)
        for path in self._paths:
            tries.path(*path)
        graph = calculus.minimal((*tries.merged(), array("i", [END])))
        used = {label: parts[label] for label in regular.labels_of(graph) if label in parts}
        return calculus.spliced(graph, used) if used else graph
