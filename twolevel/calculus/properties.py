"""Questions about a machine as a whole: is it the identity, a function, ambiguous, sequential."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from twolevel.automata import regular
from twolevel.automata.labels import COPY_OTHER, IDENTITY, UNKNOWN, pair, sides
from twolevel.calculus.composition import composition
from twolevel.calculus.machine import Machine, harmonised
from twolevel.calculus.operators import compacted, complement

_State = TypeVar("_State", bound=Hashable)
# The symbols by which the upper side is ahead, and those by which the lower is.
_Delay = tuple[tuple[int, ...], tuple[int, ...]]
_LEVEL: _Delay = ((), ())
# A state that is reached with more delays than this is taken to change its strings.
_MOST_DELAYS = 32
_STOPPED = -1


def _after(delay: _Delay, label: int) -> _Delay | None:
    """None once the two sides can no longer spell the same string."""
    upper, lower = sides(label)
    if UNKNOWN in (upper, lower) or (upper == IDENTITY and delay != _LEVEL):
        return None
    above, below = delay[0] + (upper,) * bool(upper), delay[1] + (lower,) * bool(lower)
    if above and below:
        return (above[1:], below[1:]) if above[0] == below[0] else None
    return above, below


def is_identity(machine: Machine) -> bool:
    """Every state lies on a path, so it must be reached with one delay only."""
    arcs, delays, pending = regular.leaving(machine.graph), {0: _LEVEL}, [0]
    for state in pending:
        for label, target in arcs[state]:
            delay = _after(delays[state], label)
            if target not in delays:
                pending.append(target)
            if delay is None or delays.setdefault(target, delay) != delay:
                return False
    return all(delays[final] == _LEVEL for final in machine.graph.finals)


def is_functional(machine: Machine) -> bool:
    return is_identity(composition(machine.inverse(), machine))


def is_sequential(machine: Machine) -> bool:
    for arcs in regular.leaving(machine.graph):
        uppers = [sides(label)[0] for label, _ in arcs]
        if len(set(uppers)) < len(uppers) or (0 in uppers and len(uppers) > 1):
            return False
    return True


def is_universal(language: Machine) -> bool:
    return not complement(language)


def is_equivalent(first: Machine, second: Machine) -> bool:
    """Whether they have the same paths. The same relation may be spelt by different ones."""
    first, second = harmonised([first, second])
    return first.graph == second.graph


def not_identity(machine: Machine) -> Machine:
    """The upper strings that are mapped to something other than themselves."""
    arcs, finals = regular.leaving(machine.graph), set(machine.graph.finals)
    seen: list[set[_Delay]] = [set() for _ in arcs]

    def moves(place: tuple[int, _Delay | None]) -> Iterator[tuple[int, tuple[int, _Delay | None]]]:
        for label, target in arcs[place[0]]:
            delay = place[1] and _after(place[1], label)
            if delay and len(seen[target]) < _MOST_DELAYS:
                seen[target].add(delay)
            yield sides(label)[0], (target, delay if delay in seen[target] else None)

    start: tuple[int, _Delay | None] = 0, _LEVEL
    return _explored(machine, start, moves, lambda at: at[0] in finals and at[1] != _LEVEL)


def ambiguous_domain(machine: Machine) -> Machine:
    """The upper strings that have more than one path.

    Two walkers go together until they take different arcs. A place is their states, the symbol
    that the first still has to read to catch up, and whether they have parted.
    """
    graph = machine.graph
    finals = {*graph.finals, _STOPPED}
    arcs = [
        [(IDENTITY if (upper := sides(label)[0]) == UNKNOWN else upper, to) for label, to in row]
        for row in (*regular.leaving(graph), [])
    ]
    Place = tuple[int, int, int, bool]

    def moves(place: Place) -> Iterator[tuple[int, Place]]:
        p, q, owed, parted = place
        for at, (symbol, target) in enumerate(arcs[p]):
            if not parted:
                yield symbol, (target, target, 0, False)
                if not symbol and p in finals:
                    yield 0, (target, _STOPPED, 0, True)
            elif not symbol or symbol == owed:
                yield 0, (target, q, 0 if symbol else owed, True)
            for other_at, (other, other_target) in enumerate(arcs[q] if not owed else ()):
                if (parted and symbol and symbol == other) or (
                    not parted and at != other_at and symbol in (0, other)
                ):
                    yield other, (target, other_target, 0 if symbol else other, True)
        if parted:
            yield from ((0, (p, target, owed, True)) for symbol, target in arcs[q] if not symbol)

    def is_final(place: Place) -> bool:
        return place[3] and not place[2] and place[0] in finals and place[1] in finals

    return compacted(_explored(machine, (0, 0, 0, False), moves, is_final))


def _explored(
    machine: Machine,
    start: _State,
    moves: Callable[[_State], Iterable[tuple[int, _State]]],
    is_final: Callable[[_State], bool],
) -> Machine:
    """The language over the alphabet of `machine` whose moves are these, each with a symbol."""

    def labelled(state: _State) -> Iterator[tuple[int, _State]]:
        for symbol, reached in moves(state):
            yield COPY_OTHER if symbol == UNKNOWN else pair(symbol, symbol), reached

    return machine.having(machine.calculus.explored(start, labelled, is_final)).tidied()
