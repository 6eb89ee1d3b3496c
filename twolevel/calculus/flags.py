"""Flag diacritics in whole machines: obeying them once and for all, and pairing their sides."""

from collections import defaultdict
from collections.abc import Iterable

from twolevel.automata import regular
from twolevel.automata.graph import TooLarge
from twolevel.calculus.composition import PLAIN, Cascade, composition
from twolevel.calculus.machine import COPY_OTHER, SILENT, Machine, pair, sides
from twolevel.symbols import FOMA_FLAG
from twolevel.tools.flags import Features, after_foma_symbol, after_symbol


def features_of(machine: Machine) -> dict[str, list[int]]:
    """The flags of each feature. Features that an E flag compares share one list."""
    names, found = machine.calculus.names, defaultdict(list)
    compared = []
    for symbol in sorted(machine.sigma):
        if flag := FOMA_FLAG.fullmatch(names[symbol]):
            found[flag[2]].append(symbol)
            compared += [(flag[2], flag[3])] * (flag[1] == "E")
    for one, other in compared:
        if other in found:
            shared = sorted({*found[one], *found[other]})
            found.update({name: shared for name, flags in found.items() if flags[0] in shared})
    return dict(found)


def obeying(machine: Machine, features: Iterable[str] | None = None, *, erase: bool) -> Machine:
    """Only the paths on which the flags of these features hold, on each side by itself."""
    known = features_of(machine)
    groups = dict.fromkeys(
        tuple(known[name]) for name in known if features is None or name in features
    )
    split = {side for u, w in map(sides, machine.labels) if u != w for side in (u, w)}
    above, below = [], []
    for flags in groups:
        if split.isdisjoint(flags) and erase:
            machine = _erased(machine, flags)
        else:
            below.append(_filter(machine, flags))
            above += below[-1:] * (not split.isdisjoint(flags))
    machine = Cascade([*above, machine, *below], PLAIN).machine()
    return (
        machine.erasing(flag for flags in groups for flag in flags).tidied() if erase else machine
    )


def _moves(machine: Machine, flags: tuple[int, ...]) -> tuple[int, list[tuple[int, int, int]]]:
    """The values that the flags can give their feature, as states, and the flags between them."""
    calculus = machine.calculus
    after = after_symbol if calculus.hfst else after_foma_symbol
    states: list[Features] = [()]
    numbers, arcs = {states[0]: 0}, []
    for source, values in enumerate(states):
        for flag in flags:
            if (reached := after(values, calculus.names[flag])) is not None:
                if reached not in numbers:
                    numbers[reached] = len(states)
                    states.append(reached)
                arcs.append((source, pair(flag, flag), numbers[reached]))
        if len(arcs) > calculus.limit:
            raise TooLarge
    return len(states), arcs


def _filter(machine: Machine, flags: tuple[int, ...]) -> Machine:
    size, arcs = _moves(machine, flags)
    arcs += [(state, COPY_OTHER, state) for state in range(size)]
    graph = machine.calculus.minimal(regular.from_triples(size, arcs, range(size)))
    return machine.calculus.machine(graph, flags)


def _erased(machine: Machine, flags: tuple[int, ...]) -> Machine:
    """The common case in one step: the flags are the same on both sides, and are not kept."""
    eraser = _filter(machine, flags).mapped(lambda u, w: [(u, w if u not in flags else 0)])
    return composition(machine, eraser).erasing(flags)


def two_sided(machine: Machine) -> Machine:
    """Each flag on an arc of its own, the same on both sides."""
    flags, inserts = machine.calculus.flags, {}
    for label in machine.labels:
        upper, lower = sides(label)
        if label < SILENT and upper != lower and not flags.isdisjoint((upper, lower)):
            first = pair(upper, upper if upper in flags else 0)
            second = pair(lower if lower in flags else 0, lower)
            inserts[label] = regular.string([first, second])
    return machine.having(machine.calculus.spliced(machine.graph, inserts)) if inserts else machine


def portable(machine: Machine) -> Machine:
    """Without the features that foma's lookup would obey otherwise than HFST's and ours.

    Those are the ones with an E flag, and those where a D flag may meet a negative value.
    """
    names, odd = machine.calculus.names, []
    for feature, flags in features_of(machine).items():
        kinds = {names[flag][1] + "." * names[flag].count(".") for flag in flags}
        if "E.." in kinds or (kinds >= {"N..", "D.."} and not machine.calculus.hfst):
            odd.append(feature)
    return obeying(machine, odd, erase=True) if odd else machine
