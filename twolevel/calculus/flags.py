"""Flag diacritics in whole machines: obeying them once and for all, and pairing their sides."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from twolevel.automata import regular
from twolevel.automata.labels import COPY_OTHER, SILENT, pair, sides
from twolevel.calculus.composition import composition
from twolevel.calculus.machine import Calculus, Machine
from twolevel.flags import Features, after_foma_symbol, after_symbol
from twolevel.network import ANALYSIS_ONLY, GENERATION_ONLY, MARKS
from twolevel.symbols import FOMA_FLAG

_State = TypeVar("_State", bound=Hashable)


def _by_feature(machine: Machine) -> dict[str, list[int]]:
    found = defaultdict(list)
    for symbol in sorted(machine.sigma):
        name = machine.calculus.names[symbol]
        if name not in MARKS and (flag := FOMA_FLAG.fullmatch(name)):
            found[flag[2]].append(symbol)
    return dict(found)


def features_of(machine: Machine) -> dict[str, list[int]]:
    """The flags of each feature. Features that an E flag compares share one list."""
    found = _by_feature(machine)
    names = [machine.calculus.names[flag] for flags in found.values() for flag in flags]
    compared = [name[3:-1].partition(".")[::2] for name in names if name[1] == "E"]
    for one, other in compared:
        if other in found:
            shared = sorted({*found[one], *found[other]})
            found.update({name: shared for name, flags in found.items() if flags[0] in shared})
    return found


def eliminated(
    machine: Machine, features: Iterable[str] | None, warn: Callable[[str], None]
) -> Machine:
    """`eliminate flags`, or `eliminate flag` for some features."""
    if machine.calculus.hfst:
        return obeying(machine, features, erase=True)
    names = machine.calculus.names
    known = _by_feature(machine)
    chosen = [known[name] for name in known if features is None or name in features]
    for flags in chosen:
        if not any(names[flag][1] in "PNUC" for flag in flags):
            for flag in (flag for flag in flags if names[flag][1] == "R"):
                warn(f"nothing sets the feature of {names[flag]}, so as in foma it holds")
    return _filtered(machine, [_foma_filter(machine.calculus, flags) for flags in chosen], True)


def obeying(machine: Machine, features: Iterable[str] | None = None, *, erase: bool) -> Machine:
    """Only the paths on which lookup would find that the flags of these features hold."""
    calculus, known = machine.calculus, features_of(machine)
    after = after_symbol if calculus.hfst else after_foma_symbol
    groups = dict.fromkeys(tuple(known[n]) for n in known if features is None or n in features)
    start: Features = ()
    filters = [
        _filter(calculus, flags, start, lambda values, flag: after(values, calculus.names[flag]))
        for flags in groups
    ]
    return _filtered(machine, filters, erase)


def _filtered(machine: Machine, filters: list[Machine], erase: bool) -> Machine:
    """Each side is filtered by itself, which for flags that stand on both is one step."""
    for each in filters:
        if not machine.changed.isdisjoint(each.sigma):
            machine = composition(each, machine)
        machine = composition(machine, each)
        machine = machine.erasing(each.sigma) if erase else machine
    return machine.tidied()


def _filter(
    calculus: Calculus,
    flags: Sequence[int],
    start: _State,
    after: Callable[[_State, int], _State | None],
) -> Machine:
    def moves(state: _State) -> Iterator[tuple[int, _State]]:
        yield COPY_OTHER, state
        for flag in flags:
            if (reached := after(state, flag)) is not None:
                yield pair(flag, flag), reached

    return calculus.machine(calculus.explored(start, moves, lambda _: True), flags)


def _foma_filter(calculus: Calculus, flags: Sequence[int]) -> Machine:
    """foma's elimination judges each test by the last flag before it that has a say in it.

    A state is the set of tests that would fail. This differs from foma's own lookup for some
    negative values, for E flags, and for a feature that nothing sets.
    """
    names = calculus.names
    tests = [flag for flag in flags if names[flag][1] in "URD"]
    verdicts: dict[int, dict[int, bool]] = {flag: {} for flag in flags}
    for flag in (flag for flag in flags if names[flag][1] in "PNUC"):
        values = after_symbol((), names[flag]) or ()
        for test in tests:
            holds = after_foma_symbol(values, names[test]) is not None
            if not (holds and names[flag][1] + names[test][1] in ("NU", "UU", "UD")):
                verdicts[flag][test] = holds

    def after(failing: frozenset[int], flag: int) -> frozenset[int] | None:
        said = verdicts[flag]
        still = frozenset(t for t in tests if not said.get(t, t not in failing))
        return None if flag in failing else still

    is_set = any(verdicts.values())
    return _filter(
        calculus, flags, frozenset(t for t in tests if is_set and names[t][1] == "R"), after
    )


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


def on_input_side(machine: Machine) -> Machine:
    """For a lookup that obeys every flag: as in foma, each is obeyed on the side that is read."""
    calculus, inserts = machine.calculus, {}
    if calculus.flags.isdisjoint(machine.changed):
        return machine
    generating, analysing = marks = calculus.number(GENERATION_ONLY), calculus.number(ANALYSIS_ONLY)
    for label in machine.labels:
        upper, lower = sides(label)
        if upper != lower and not calculus.flags.isdisjoint((upper, lower)):
            flags = [[side] if side in calculus.flags else [] for side in (upper, lower)]
            rest = pair(0 if flags[0] else upper, 0 if flags[1] else lower)
            ways = ([generating, *flags[0]], [analysing, *flags[1]])
            paths = (regular.string([*(pair(n, n) for n in way), rest]) for way in ways)
            inserts[label] = calculus.union(*map(calculus.minimal, paths))
    return machine.having(calculus.spliced(machine.graph, inserts)).knowing(marks)
