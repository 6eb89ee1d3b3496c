"""Strings through a machine: what one is mapped to, the paths of a machine, and near matches."""

import heapq
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from itertools import count

from twolevel.automata import regular
from twolevel.automata._compose import Index, Role, compose
from twolevel.automata._regular import renumber
from twolevel.automata.graph import Transducer
from twolevel.automata.labels import IDENTITY, SILENT, UNKNOWN, sides
from twolevel.automata.paths import paths, random_paths
from twolevel.calculus.flags import portable
from twolevel.calculus.machine import Calculus, Machine
from twolevel.formats.costs import Costs
from twolevel.limits import MAX_ARCS, MAX_STEPS, MAX_SYMBOLS
from twolevel.network import EPSILON
from twolevel.symbols import SymbolTable, splitter

Pairs = list[tuple[int, int]]
# `paths` joins the names of symbols, so each pair is given a single character as its name.
_FIRST_CODE = 0xE000


def listed(
    machine: Machine,
    show: Callable[[int, int], tuple[int, int]] = lambda upper, lower: (upper, lower),
    *,
    obey: bool = True,
    random: bool = False,
) -> Iterator[tuple[Pairs, float]]:
    """Each distinct sequence of the pairs that `show` makes, with its weight; the shortest first.

    The flags that are obeyed are those of the upper side.
    """
    machine = portable(machine) if obey else machine
    calculus, table = machine.calculus, SymbolTable()
    arcs, used = renumber(machine.graph.arcs)
    codes: dict[tuple[int, int], int] = {}
    labels = []
    for label in used:
        upper, lower = sides(label)
        shown = show(upper, lower) if label < SILENT else calculus.silent[label - SILENT][:2]
        code = chr(_FIRST_CODE + codes.setdefault(shown, len(codes))) if any(shown) else EPSILON
        flag = calculus.names[upper] if obey and upper in calculus.flags else EPSILON
        weight = calculus.silent[label - SILENT][2] if label >= SILENT else 0.0
        labels.append((table[flag], table[code], weight))
    network = Transducer(machine.graph._replace(arcs=arcs), labels).network(table.names)
    pairs = list(codes)
    for path in random_paths(network) if random else paths(network):
        yield [pairs[ord(code) - _FIRST_CODE] for code in path.lower], path.weight


def spelled(calculus: Calculus, symbols: Iterable[int], *, flags: bool = False) -> list[str]:
    """The names of the symbols, with `?` for any other."""
    hidden = () if flags else calculus.flags
    return [
        "?" if n <= IDENTITY else calculus.names[n] for n in symbols if n > 0 and n not in hidden
    ]


class Lookup:
    """Applies a machine to strings on its upper side."""

    def __init__(self, machine: Machine) -> None:
        calculus = machine.calculus
        self.machine = machine
        self._roles = bytearray([0] * 4 + [Role.FOREIGN] * MAX_SYMBOLS)
        for symbol in machine.sigma:
            self._roles[symbol] = Role.SKIPPED if symbol in calculus.flags else 0
        self._index = Index(machine.graph, False, self._roles)
        names = (calculus.names[symbol] for symbol in machine.sigma - calculus.flags)
        self.split = splitter(names).findall

    def __call__(self, text: str) -> Machine:
        """The paths that read the text, which is cut into the longest symbols from the left."""
        calculus = self.machine.calculus
        word = calculus.string(self.split(text))
        graph = compose(word.graph, self._index, self._roles, False, False, MAX_ARCS)
        return calculus.machine(calculus.minimal(regular.within_limit(graph)))


def nearest(
    language: Machine, given: list[str], costs: Costs, cutoff: int
) -> Iterator[tuple[list[tuple[str, str]], int]]:
    """The words of a language, cheapest first, each aligned with the symbols that were given."""
    names, finals = language.calculus.names, set(language.graph.finals)
    flags, arcs = language.calculus.flags, regular.leaving(language.graph)
    order, needed = count(), _fewest_symbols(language)
    # A word that is far longer than the input is given up before its symbols are tried.
    deletions = (cost for (known, read), cost in costs.pairs.items() if known and not read)
    cheapest = min([costs.defaults.get("Delete", 1), *deletions])
    seen: set[tuple[int, int, str]] = set()
    heap: list[tuple[int, int, int, int, int, tuple[tuple[str, str], ...]]] = [(0, 0, 0, 0, 0, ())]
    while heap and len(seen) < MAX_STEPS:
        cost, _, _, state, at, steps = heapq.heappop(heap)
        if cost + cheapest * (needed.get(state, 0) - len(given) + at) > cutoff:
            continue
        word = "".join(known for known, _ in steps)
        if (state, at, word) in seen:
            continue
        seen.add((state, at, word))
        if state in finals and at == len(given):
            yield list(steps), cost
        ahead = given[at] if at < len(given) else ""
        moves = [("", ahead, state)] if ahead else []
        for label, target in arcs[state]:
            symbol = sides(label)[0]
            if not symbol or symbol in flags:
                moves.append(("", "", target))
                continue
            foreign = "" if ahead in language.calculus.table else ahead
            known = foreign if symbol in (UNKNOWN, IDENTITY) else names[symbol]
            moves += [(known or "?", read, target) for read in {ahead, ""}]
        for known, read, target in moves:
            if (total := cost + costs.of(known, read)) <= cutoff and len(heap) < 2 * MAX_STEPS:
                longer = (*steps, (known, read)) if known or read else steps
                heapq.heappush(heap, (total, -at, next(order), target, at + bool(read), longer))


def _fewest_symbols(machine: Machine) -> dict[int, int]:
    """For each state, the length of the shortest upper string that leads on to a final state."""
    silent, entering = {0, *machine.calculus.flags}, defaultdict(list)
    for source, label, target in machine.graph.triples():
        entering[target].append((source, sides(label)[0] not in silent))
    fewest: dict[int, int] = {}
    queue = deque((state, 0) for state in machine.graph.finals)
    while queue:
        state, length = queue.popleft()
        if state not in fewest:
            fewest[state] = length
            for source, counts in entering[state]:
                (queue.append if counts else queue.appendleft)((source, length + counts))
    return fewest


def shared_start(machine: Machine, string: Sequence[int]) -> int:
    """How many symbols of the string some upper string of the machine starts with."""
    arcs, silent = machine.graph.arcs, {0, *machine.calculus.flags}
    rows = range(0, len(arcs), 3)

    def targets(state: int, symbols: Container[int]) -> Iterator[int]:
        first, end = (bisect_left(rows, n, key=arcs.__getitem__) for n in (state, state + 1))
        return (arcs[at + 2] for at in rows[first:end] if sides(arcs[at + 1])[0] in symbols)

    states = {0}
    for length, symbol in enumerate(string):
        pending = list(states)
        while pending:
            fresh = set(targets(pending.pop(), silent)) - states
            states |= fresh
            pending += fresh
        wanted = {symbol} if symbol in machine.sigma else {UNKNOWN, IDENTITY}
        if not (states := {target for state in states for target in targets(state, wanted)}):
            return length
    return len(string)
