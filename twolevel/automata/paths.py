"""Lists, samples and counts the paths of a network."""

import heapq
import random
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import accumulate, count
from typing import NamedTuple

from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.flags import Features, after_symbol
from twolevel.limits import MAX_STEPS
from twolevel.network import IDENTITY, UNKNOWN, Network
from twolevel.symbols import is_flag


class Path(NamedTuple):
    """Flags are obeyed and left out; `?` stands for any symbol outside the alphabet."""

    upper: str
    lower: str
    weight: float


class Summary(NamedTuple):
    """`paths` counts without regard to flags, and is None when a cycle makes them endless."""

    states: int
    arcs: int
    finals: int
    symbols: int
    flags: int
    weighted: bool
    paths: int | None


class ArcIndex:
    """The numbers of the arcs that have each state in a column, as sources or as targets."""

    def __init__(self, column: Sequence[int], states: int) -> None:
        counts = [0] * states
        for state in column:
            counts[state] += 1
        self._first = [0, *accumulate(counts)]
        self._arcs = sorted(range(len(column)), key=column.__getitem__)

    def __getitem__(self, state: int) -> list[int]:
        return self._arcs[self._first[state] : self._first[state + 1]]


def visible(symbol: str) -> str:
    return "?" if symbol in (IDENTITY, UNKNOWN) else "" if is_flag(symbol) else symbol


class _Paths:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.shown = ["", *map(visible, network.symbols[1:])]
        self.leaving = ArcIndex(network.sources, network.state_count)
        entering = ArcIndex(network.targets, network.state_count)
        # How many arcs lie between each state and a final one, if it reaches any.
        self.distances = dict.fromkeys(network.finals, 0)
        queue = deque(network.finals)
        while queue:
            state = queue.popleft()
            for arc in entering[state]:
                if (source := network.sources[arc]) not in self.distances:
                    self.distances[source] = self.distances[state] + 1
                    queue.append(source)

    def moves(self, state: int, features: Features) -> list[tuple[int, Features]]:
        """Only upper flags are obeyed, as in generation: a flag is the same on both sides."""
        network, moves = self.network, []
        for arc in self.leaving[state]:
            if network.targets[arc] in self.distances:
                upper = network.uppers[arc]
                flagged = upper and not self.shown[upper]
                after = after_symbol(features, network.symbols[upper]) if flagged else features
                if after is not None:
                    moves.append((arc, after))
        return moves

    def extended(self, path: Path, arc: int) -> Path:
        network, shown = self.network, self.shown
        upper, lower = shown[network.uppers[arc]], shown[network.lowers[arc]]
        return Path(path.upper + upper, path.lower + lower, path.weight + network.weights[arc])

    def finished(self, path: Path, state: int) -> Path:
        return path._replace(weight=path.weight + self.network.finals[state])


def paths(network: Network) -> Iterator[Path]:
    """Every distinct pair of strings, those with the fewest arcs first. It may never end."""
    index, order = _Paths(network), count(0, -1)
    # Best first, by the length that a path must at least reach; among equals, depth first.
    heap: list[tuple[int, int, int, int, Features, Path]] = []
    heap.append((0, 0, 0, network.start, (), Path("", "", 0.0)))
    found: set[tuple[str, str]] = set()
    silent: set[tuple[int, Features, str, str]] = set()
    idle = 0
    while heap:
        _, _, length, state, features, path = heapq.heappop(heap)
        if state in network.finals and path[:2] not in found:
            found.add(path[:2])
            idle = 0
            yield index.finished(path, state)
        for arc, after in reversed(index.moves(state, features)):
            target, longer = network.targets[arc], index.extended(path, arc)
            if longer[:2] == path[:2]:
                # A loop that shows nothing must not be taken twice.
                if (key := (target, after, *path[:2])) in silent:
                    continue
                silent.add(key)
            bound = length + 1 + index.distances[target]
            heapq.heappush(heap, (bound, next(order), length + 1, target, after, longer))
            idle += 1 + length // 100
        if idle > MAX_STEPS:
            raise _gave_up()


def random_paths(network: Network, seed: int | None = None) -> Iterator[Path]:
    """Random walks from the start, without end; the same path may come again."""
    index, chance = _Paths(network), random.Random(seed)
    idle = 0
    while network.start in index.distances:
        state, path = network.start, Path("", "", 0.0)
        features: Features = ()
        while True:
            if (idle := idle + 1) > MAX_STEPS // 10:
                raise _gave_up()
            moves = index.moves(state, features)
            choice = chance.randrange(len(moves) + (state in network.finals) or 1)
            if choice == len(moves):
                break
            arc, features = moves[choice]
            state, path = network.targets[arc], index.extended(path, arc)
        if state in network.finals:
            idle = 0
            yield index.finished(path, state)


def _gave_up() -> GrammarError:
    return GrammarError(Diagnostic("gave up looking for more paths: the flags allow almost none"))


def summarise(network: Network) -> Summary:
    return Summary(
        states=network.state_count,
        arcs=len(network.sources),
        finals=len(network.finals),
        symbols=len(network.symbols) - 1,
        flags=sum(map(is_flag, network.symbols)),
        weighted=network.is_weighted,
        paths=_count_paths(network),
    )


def _count_paths(network: Network) -> int | None:
    index = _Paths(network)
    counts: dict[int, int] = {}
    open_states: set[int] = set()
    stack = [network.start]
    while stack:
        state = stack[-1]
        if state in counts:
            stack.pop()
            continue
        reached = (network.targets[arc] for arc in index.leaving[state])
        targets = [target for target in reached if target in index.distances]
        if state in open_states:
            open_states.remove(state)
            counts[state] = (state in network.finals) + sum(counts[target] for target in targets)
            continue
        open_states.add(state)
        if not open_states.isdisjoint(targets):
            return None
        stack += targets
    return counts[network.start]
