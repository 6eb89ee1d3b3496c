"""foma's built-in functions, and the operations that only its commands offer."""

from array import array
from collections.abc import Callable, Iterable
from itertools import count, zip_longest

from twolevel.automata import regular
from twolevel.automata.graph import Graph, TooLarge
from twolevel.automata.labels import COPY_OTHER, IDENTITY, SILENT, UNKNOWN, pair, sides
from twolevel.calculus import operators, properties
from twolevel.calculus.composition import composition, image
from twolevel.calculus.machine import Machine, concatenation, harmonised, union
from twolevel.calculus.operators import complement, containing, cross, helper
from twolevel.limits import MAX_COMPARED


def equal_substrings(machine: Machine, left: Machine, right: Machine) -> Machine:
    """The paths on whose lower side all that stands between `left` and `right` is the same.

    Each such stretch gets brackets. All opening brackets then step over one and the same symbol,
    again and again, until they all meet their closing ones.
    """
    calculus = machine.calculus
    nothing = calculus.empty_string
    (opening_number, opening), (closing_number, closing) = (helper(machine, n) for n in "<>")
    hidden = opening_number, closing_number
    plain = complement(containing(left | right)).knowing(hidden)
    bracket = (left + cross(nothing, opening)) | (cross(nothing, closing) + right)
    marked = image(machine.lower().knowing(hidden), (plain + bracket).repeated() + plain)
    unmarked = calculus.everything.knowing(hidden)
    stretch = concatenation(opening, unmarked, closing, unmarked)
    checked = marked & (unmarked + stretch.repeated(2))
    exempt = (marked - checked).erasing(hidden)

    passing = calculus.everything.knowing([opening_number])
    met = (passing + cross(opening + closing, nothing)).repeated() + passing
    clean = met | complement(containing(opening + closing))
    inside = image(checked, _between(opening, closing)).symbols_on(1) - {IDENTITY}
    if not inside:
        return machine
    leave, enter = cross(opening, nothing), cross(nothing, opening)
    steps = [concatenation(passing, leave, calculus.one_of([s]), enter) for s in sorted(inside)]
    move = union(*(step.repeated() + passing for step in steps))
    # Strings of unbounded length make the machine grow at every step, for ever.
    room = 3_000_000 + 200 * checked.arc_count
    for _ in range(MAX_COMPARED):
        if (room := room - checked.arc_count) < 0:
            break
        checked = image(checked, clean)
        if opening_number not in checked.symbols_on(1):
            allowed = (checked | exempt).knowing(hidden)
            return operators.compacted(
                composition(machine.knowing(hidden), allowed).forgetting(hidden)
            )
        checked = image(checked, move)
    raise TooLarge


def _between(opening: Machine, closing: Machine) -> Machine:
    """Keeps any one symbol that stands between the brackets."""
    calculus = opening.calculus
    hidden = opening.sigma | closing.sigma
    before = concatenation(calculus.everything, opening, calculus.everything.knowing(hidden))
    dropped = (cross(part, calculus.empty_string) for part in (before, calculus.everything))
    return concatenation(next(dropped), calculus.any.knowing(hidden), next(dropped))


def letter_machine(machine: Machine) -> Machine:
    calculus, inserts = machine.calculus, {}

    def letters(symbol: int) -> list[int]:
        return (
            [symbol] if symbol <= IDENTITY else list(map(calculus.number, calculus.names[symbol]))
        )

    for label in machine.labels:
        if label < SILENT:
            pairs = zip_longest(*map(letters, sides(label)), fillvalue=0)
            inserts[label] = regular.string([pair(*each) for each in pairs])
    return calculus.machine(calculus.spliced(machine.graph, inserts))


def closed(machine: Machine, *, copies: bool = False) -> Machine:
    """Without the arcs for other symbols. With `copies`, those that copy them stay."""
    gone = {UNKNOWN} if copies else {UNKNOWN, IDENTITY}
    return machine.mapped(lambda u, w: [(u, w)] * gone.isdisjoint((u, w)))


def sigma_net(machine: Machine) -> Machine:
    copies = [IDENTITY] * (COPY_OTHER in machine.labels)
    return machine.calculus.one_of([*machine.sigma, *copies])


def label_net(machine: Machine) -> Machine:
    return machine.calculus.machine(regular.one_of(n for n in machine.labels if n < SILENT))


def _rebuilt(
    machine: Machine, size: int, arcs: Iterable[tuple[int, int, int]], finals: Iterable[int]
) -> Machine:
    graph = machine.calculus.minimal(regular.from_triples(size, arcs, finals))
    return machine.calculus.machine(graph, machine.sigma)


def all_final(machine: Machine) -> Machine:
    graph = machine.graph._replace(finals=array("i", range(machine.graph.size)))
    return machine.having(machine.calculus.minimal(graph))


def lower_unique(machine: Machine, *, keep_epsilon: bool = False) -> Machine:
    """The arcs of each state write different symbols, so the lower string names the path."""
    calculus = machine.calculus
    rows = regular.leaving(machine.graph)
    symbols = sorted(machine.sigma, key=calculus.names.__getitem__)
    extra = count(8723643)
    while len(symbols) < max(map(len, rows)):
        symbols.append(calculus.number(f"{next(extra):012X}"))
    arcs = []
    for source, row in enumerate(rows):
        fresh = iter(symbols)
        for label, target in row:
            upper, lower = sides(label)
            if label < SILENT and (lower or not keep_epsilon):
                label = pair(UNKNOWN if upper == IDENTITY else upper, next(fresh))
            arcs.append((source, label, target))
    return _rebuilt(machine, len(rows), arcs, machine.graph.finals)


def looped(machine: Machine, marker: Machine, *, final: bool | None) -> Machine:
    """With the marker's arcs as loops at the final states, at the others, or at all."""
    graph, finals = machine.graph, set(machine.graph.finals)
    states = [state for state in range(graph.size) if final in (None, state in finals)]
    loops = machine.calculus.relabelled(
        regular.with_loops(graph, states), {regular.SCRATCH: marker.labels}
    )
    return machine.calculus.machine(loops, machine.sigma)


def mark_tail(machine: Machine, marker: Machine) -> Machine:
    """Every prefix of the machine, with the marker after each one that it accepts."""
    size, finals = machine.graph.size, set(machine.graph.finals)
    arcs = [(s, label, t + size * (t in finals)) for s, label, t in machine.graph.triples()]
    arcs += [(final + size, label, final) for final in finals for label in marker.labels]
    return _rebuilt(machine, 2 * size, arcs, range(size))


def _completed(machine: Machine) -> list[tuple[int, int, int]]:
    """Its arcs, and copies to a new last state for each symbol that a state does not read."""
    sink, symbols = machine.graph.size, {IDENTITY, *machine.sigma}
    if sink * len(symbols) > 2 * machine.calculus.limit:
        raise TooLarge
    arcs = list(machine.graph.triples())
    for state, row in enumerate([*regular.leaving(machine.graph), []]):
        missing = symbols - {sides(label)[0] for label, _ in row}
        arcs += [(state, pair(symbol, symbol), sink) for symbol in missing]
    return arcs


def add_sink(machine: Machine) -> Machine:
    size = machine.graph.size
    return _rebuilt(machine, size + 1, _completed(machine), [*machine.graph.finals, size])


def left_rewrite(context: Machine, change: Machine) -> Machine:
    """Makes the one-symbol change wherever all that precedes it is in `context`."""
    context, change = harmonised([context, change])
    label, finals = change.labels[0] if change.labels else 0, set(context.graph.finals)
    old = sides(label)[0]
    arcs = [
        (source, label if source in finals and sides(own)[0] == old else own, target)
        for source, own, target in _completed(context)
    ]
    return _rebuilt(context, context.graph.size + 1, arcs, range(context.graph.size + 1))


def flattened(machine: Machine, filler: Machine) -> Machine:
    """The language that spells each pair as two symbols, with `filler` for epsilon."""
    gap = max(filler.sigma, default=0)
    inserts: dict[int, Graph] = {}
    for label in machine.labels:
        if label < SILENT:
            inserts[label] = regular.string([pair(s or gap, s or gap) for s in sides(label)])
    return machine.calculus.machine(machine.calculus.spliced(machine.graph, inserts), machine.sigma)


def substitute_label(machine: Machine, symbol: Machine, insert: Machine) -> Machine:
    names = machine.calculus.names
    last = sorted(symbol.sigma, key=names.__getitem__)[-1:]
    return operators.substituted(machine, dict.fromkeys(last, insert))


def _answer(test: Callable[[Machine], object]) -> Callable[[Machine], Machine]:
    return lambda m: m.calculus.empty_string if test(m) else m.calculus.empty_set


# `twolevel/expressions/parser.py` has the number of arguments of each.
FUNCTIONS: dict[str, Callable[..., Machine]] = {
    "_isidentity": _answer(properties.is_identity),
    "_isfunctional": _answer(properties.is_functional),
    "_isunambiguous": _answer(lambda machine: not properties.ambiguous_domain(machine)),
    "_notid": properties.not_identity,
    "_ambdom": properties.ambiguous_domain,
    "_ambpart": lambda m: composition(properties.ambiguous_domain(m), m),
    "_unambpart": lambda m: composition(complement(properties.ambiguous_domain(m)), m),
    "_lm": letter_machine,
    "_loweruniq": lower_unique,
    "_loweruniqeps": lambda machine: lower_unique(machine, keep_epsilon=True),
    "_allfinal": all_final,
    "_addsink": add_sink,
    "_close": closed,
    "_closeu": lambda machine: closed(machine, copies=True),
    "_marktail": mark_tail,
    "_addloop": lambda machine, marker: looped(machine, marker, final=None),
    "_addfinalloop": lambda machine, marker: looped(machine, marker, final=True),
    "_addnonfinalloop": lambda machine, marker: looped(machine, marker, final=False),
    "_leftrewr": left_rewrite,
    "_flatten": flattened,
    "_sublabel": substitute_label,
    "_eq": equal_substrings,
}
