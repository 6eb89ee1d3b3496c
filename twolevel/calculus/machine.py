"""Transducers whose alphabet is open, and the operations that only copy their arcs.

A machine knows the symbols in its `sigma`. IDENTITY copies any other symbol, and UNKNOWN is any
other symbol that is not copied. Before two machines meet, each is given arcs for the symbols that
only the other knows, so `?` keeps its meaning while alphabets stay as small as they can be.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from twolevel import network
from twolevel.automata import regular
from twolevel.automata.graph import Graph, Label, TooLarge, TooManySymbols
from twolevel.automata.labels import (
    BITS,
    BOUNDARY,
    COPY_OTHER,
    IDENTITY,
    MASK,
    SILENT,
    UNKNOWN,
    pair,
    sides,
)
from twolevel.limits import MAX_ARCS, MAX_SCRIPT_STATES, MAX_SYMBOLS
from twolevel.symbols import FOMA_FLAG, SymbolTable

Sigma = frozenset[int]


class Calculus(regular.Regular):
    """What the machines of one grammar share. `hfst` follows HFST where it differs from foma."""

    def __init__(self, *, hfst: bool = False, limit: int = MAX_SCRIPT_STATES) -> None:
        super().__init__(limit)
        self.hfst = hfst
        self.table = SymbolTable([network.UNKNOWN, network.IDENTITY, ".#."])
        self.names = self.table.names
        self.flags: set[int] = set()
        # What each label from SILENT up carries: a weight, or a mark of the tracer's.
        self.silent: list[Label] = []
        self._silent_numbers: dict[Label, int] = {}
        self.empty_set = Machine(self, regular.EMPTY_SET, Sigma())
        self.empty_string = Machine(self, regular.EMPTY_STRING, Sigma())
        self.any = Machine(self, regular.one_of([COPY_OTHER]), Sigma())
        self.everything = Machine(self, regular.one_of([COPY_OTHER], looping=True), Sigma())

    def number(self, name: str) -> int:
        if name not in self.table:
            if len(self.names) > MAX_SYMBOLS:
                raise TooManySymbols
            if FOMA_FLAG.fullmatch(name):
                self.flags.add(self.table[name])
        return self.table[name]

    def silent_label(self, label: Label) -> int:
        if label not in self._silent_numbers:
            self._silent_numbers[label] = SILENT + len(self.silent)
            self.silent.append(label)
        return self._silent_numbers[label]

    def machine(self, graph: Graph, known: Iterable[int] = ()) -> "Machine":
        """A machine that knows the symbols on its arcs, and these."""
        symbols = {side for label in regular.labels_of(graph) for side in sides(label)}
        return Machine(self, graph, Sigma(symbols.union(known) - {0, UNKNOWN, IDENTITY}))

    def string(self, names: Iterable[str]) -> "Machine":
        numbers = [number for name in names if (number := self.number(name))]
        graph = regular.string([pair(n, n) for n in numbers])
        return Machine(self, graph, Sigma(n for n in numbers if n > IDENTITY))

    def one_of(self, symbols: Iterable[int], *, looping: bool = False) -> "Machine":
        return self.machine(regular.one_of((pair(n, n) for n in symbols), looping=looping))

    def mark(self, kind: int, number: int) -> "Machine":
        """The empty string, with a mark that stays on its path. `kind` is negative."""
        return Machine(self, regular.string([self.silent_label((kind, number, 0.0))]), Sigma())

    def weight(self, weight: float) -> "Machine":
        labels = [self.silent_label((0, 0, weight))] if weight else []
        return Machine(self, regular.string(labels), Sigma())


class Machine:
    """A minimal graph over labels that hold their pairs. It is never changed once made."""

    def __init__(self, calculus: Calculus, graph: Graph, sigma: Sigma) -> None:
        self.calculus, self.graph, self.sigma = calculus, graph, sigma
        self._labels: list[int] | None = None
        self._open_labels: list[int] | None = None

    def __bool__(self) -> bool:
        return bool(self.graph.finals)

    @property
    def arc_count(self) -> int:
        return len(self.graph.arcs) // 3

    @property
    def labels(self) -> list[int]:
        if self._labels is None:
            self._labels = regular.labels_of(self.graph)
        return self._labels

    @property
    def open_labels(self) -> list[int]:
        """Those with `?` on a side."""
        if self._open_labels is None:
            self._open_labels = [
                label
                for label in self.labels
                if label == COPY_OTHER
                or label >> BITS == UNKNOWN
                or (label & MASK == UNKNOWN and label < SILENT)
            ]
        return self._open_labels

    def _over(self, sigma: Sigma) -> "Machine":
        machine = Machine(self.calculus, self.graph, sigma)
        machine._labels, machine._open_labels = self._labels, self._open_labels
        return machine

    @property
    def is_language(self) -> bool:
        return all(upper == lower != UNKNOWN for upper, lower in map(sides, self.labels))

    @property
    def is_plain(self) -> bool:
        """Whether it is a language without `?` and without weights."""
        return all(label >> BITS == label & MASK > IDENTITY for label in self.labels)

    @cached_property
    def changed(self) -> set[int]:
        """The symbols that some arc pairs with another."""
        return {side for u, w in map(sides, self.labels) if u != w for side in (u, w)}

    @cached_property
    def unchanged_letters(self) -> set[int]:
        return {n for n in self.sigma - self.changed if len(self.calculus.names[n]) == 1}

    def symbols_on(self, side: int) -> set[int]:
        """The symbols on the upper (0) or lower (1) side of its arcs."""
        return {sides(label)[side] for label in self.labels} - {0}

    def having(self, graph: Graph) -> "Machine":
        return Machine(self.calculus, graph, self.sigma)

    def knowing(self, symbols: Iterable[int]) -> "Machine":
        """With these in its alphabet but on no arc, so that `?` does not match them."""
        return self._over(self.sigma.union(symbols))

    def forgetting(self, symbols: Iterable[int]) -> "Machine":
        return self._over(self.sigma.difference(symbols))

    def tidied(self) -> "Machine":
        """Without the symbols that are on no arc, unless `?` gives them a meaning."""
        if self.open_labels:
            return self
        return self._over(self.sigma & {side for label in self.labels for side in sides(label)})

    def widened(
        self, sigma: Sigma, *, flags: bool = False, only: Callable[[int], bool] = bool
    ) -> "Machine":
        """The same relation over a larger alphabet.

        `?` never matches the boundary, and in HFST it matches `flags` only in a composition.
        `only` chooses the labels to widen.
        """
        calculus = self.calculus
        opened = list(filter(only, self.open_labels))
        if not opened:
            return self._over(sigma)
        new = sigma - self.sigma - {BOUNDARY}
        new = new - calculus.flags if calculus.hfst and not flags else new
        if not new:
            return self._over(sigma)
        changes = {label: _expanded(label, new) for label in opened}
        return Machine(calculus, calculus.relabelled(self.graph, changes), sigma)

    def mapped(self, change: Callable[[int, int], Iterable[tuple[int, int]]]) -> "Machine":
        """Each arc gives way to an arc for each pair that `change` makes of its own."""
        changes = {
            label: [pair(*new) for new in change(*sides(label))]
            for label in self.labels
            if label < SILENT
        }
        if all(new == [label] for label, new in changes.items()):
            return self
        return self.having(self.calculus.relabelled(self.graph, changes))

    def erasing(self, symbols: Iterable[int]) -> "Machine":
        gone = set(symbols)
        erased = self.mapped(lambda u, w: [(0 if u in gone else u, 0 if w in gone else w)])
        return erased.forgetting(gone)

    def unweighted(self) -> "Machine":
        changes = {label: [0] for label in self.labels if label >= SILENT}
        return self.having(self.calculus.relabelled(self.graph, changes)) if changes else self

    def side(self, side: int) -> "Machine":
        def project(*symbols: int) -> list[tuple[int, int]]:
            symbol = IDENTITY if symbols[side] == UNKNOWN else symbols[side]
            return [(symbol, symbol)]

        return self.mapped(project).tidied()

    def upper(self) -> "Machine":
        return self.side(0)

    def lower(self) -> "Machine":
        return self.side(1)

    def inverse(self) -> "Machine":
        return self.mapped(lambda upper, lower: [(lower, upper)])

    def reverse(self) -> "Machine":
        return self.having(self.calculus.reverse(self.graph))

    def repeated(self, least: int = 0, most: int | None = None) -> "Machine":
        return self.having(self.calculus.repetition(self.graph, least, most))

    def __or__(self, other: "Machine") -> "Machine":
        return union(self, other)

    def __add__(self, other: "Machine") -> "Machine":
        return concatenation(self, other)

    def __and__(self, other: "Machine") -> "Machine":
        """Like `-`, this compares paths, pair by pair."""
        first, second = harmonised([self, other])
        return first.having(self.calculus.intersection(first.graph, second.graph))

    def __sub__(self, other: "Machine") -> "Machine":
        first, second = harmonised([self, other.unweighted()])
        return first.having(self.calculus.difference(first.graph, second.graph))


def _expanded(label: int, new: Sigma) -> list[int]:
    if label == COPY_OTHER:
        return [label, *(pair(symbol, symbol) for symbol in new)]
    uppers, lowers = ([side, *new] if side == UNKNOWN else [side] for side in sides(label))
    if len(uppers) * len(lowers) > MAX_ARCS // 4:
        raise TooLarge
    return [pair(u, w) for u in uppers for w in lowers if u != w or u == UNKNOWN]


def harmonised(machines: Sequence[Machine]) -> list[Machine]:
    sigma = Sigma().union(*(machine.sigma for machine in machines))
    return [m if len(m.sigma) == len(sigma) else m.widened(sigma) for m in machines]


def union(*parts: Machine) -> Machine:
    first, *_ = alike = harmonised(parts)
    return first.having(first.calculus.union(*(part.graph for part in alike)))


def concatenation(*parts: Machine) -> Machine:
    if len(parts) == 1:
        return parts[0]
    first, *_ = alike = harmonised(parts)
    return first.having(first.calculus.concatenation(*(part.graph for part in alike)))
