"""The operators that are built from the basic ones, each under the name that it has in a tree."""

from collections.abc import Mapping, Sequence

from twolevel.automata import regular
from twolevel.automata.labels import BITS, BOUNDARY, COPY_OTHER, IDENTITY, UNKNOWN, pair, sides
from twolevel.calculus.composition import PLAIN, composition, image
from twolevel.calculus.machine import Machine, concatenation, harmonised, union
from twolevel.expressions.scope import Mode


def helper(machine: Machine, name: str) -> tuple[int, Machine]:
    """A symbol that no text can spell, for an operator's own use."""
    number = machine.calculus.number(f"\x01{name}")
    return number, machine.calculus.one_of([number])


def complement(machine: Machine) -> Machine:
    calculus = machine.calculus
    # foma looks only at the upper side of a transducer.
    language = machine if calculus.hfst else machine.upper().knowing(machine.sigma)
    known = machine.sigma - calculus.flags - {BOUNDARY} if calculus.hfst else machine.sigma
    return calculus.one_of([IDENTITY, *known], looping=True).knowing(machine.sigma) - language


def other_symbol(machine: Machine) -> Machine:
    return machine.calculus.any & complement(machine)


def containing(machine: Machine) -> Machine:
    everything = machine.calculus.everything
    return (everything + machine) + everything


def at_most_one(machine: Machine) -> Machine:
    return exactly_one(machine) | complement(containing(machine))


def exactly_one(machine: Machine) -> Machine:
    """Two occurrences start at different places, or start together and differ in length."""
    everything = machine.calculus.everything
    some, starting = machine.calculus.any + everything, machine + everything
    twice = (starting & (some + starting)) | (machine & (machine + some))
    return containing(machine) - containing(twice)


def cross(upper: Machine, lower: Machine, *, in_step: bool = False) -> Machine:
    calculus = upper.calculus
    known = upper.sigma | lower.sigma
    if upper.is_plain and lower.is_plain:
        return Machine(
            calculus, calculus.cross(upper.graph, lower.graph, in_step or calculus.hfst), known
        )
    first, second = harmonised([upper.upper(), lower.side(int(calculus.hfst))])
    graph = calculus.cross(first.graph, second.graph, in_step or calculus.hfst)
    return first.having(graph).widened(known)


def _without(machine: Machine, other: Machine, side: int) -> Machine:
    """The paths of `machine` whose string on this side is not on that side of `other`."""
    first, second = harmonised([machine, other.side(side).unweighted()])
    return first.having(first.calculus.difference(first.graph, second.graph, 0 if side else BITS))


def upper_difference(first: Machine, second: Machine) -> Machine:
    return _without(first, second, 0)


def lower_difference(first: Machine, second: Machine) -> Machine:
    return _without(first, second, 1)


def upper_priority(first: Machine, second: Machine, mode: Mode = PLAIN) -> Machine:
    if mode.skip_flags:
        return first | composition(complement(first.upper()), second, mode)
    return first | upper_difference(second, first)


def lower_priority(first: Machine, second: Machine, mode: Mode = PLAIN) -> Machine:
    if mode.skip_flags:
        return first | composition(second, complement(first.lower()), mode)
    return first | lower_difference(second, first)


def lenient_composition(first: Machine, second: Machine, mode: Mode = PLAIN) -> Machine:
    return upper_priority(composition(first, second, mode), first, mode)


def before(first: Machine, second: Machine) -> Machine:
    return complement(containing(concatenation(second, first.calculus.everything, first)))


def after(first: Machine, second: Machine) -> Machine:
    return before(second, first)


def implication(first: Machine, second: Machine) -> Machine:
    return complement(first) | second


def equivalence(first: Machine, second: Machine) -> Machine:
    return implication(first, second) & implication(second, first)


def shuffle(first: Machine, second: Machine) -> Machine:
    first, second = harmonised([first, second])
    return first.having(first.calculus.shuffle(first.graph, second.graph))


def ignoring(machine: Machine, noise: Machine) -> Machine:
    machine, noise = harmonised([machine, noise])
    looping = regular.with_loops(machine.graph)
    return machine.having(machine.calculus.spliced(looping, {regular.SCRATCH: noise.graph}))


def ignoring_inside(machine: Machine, noise: Machine) -> Machine:
    calculus = machine.calculus
    everything = calculus.everything
    if calculus.hfst:
        return ignoring(machine, noise) - ((noise + everything) | (everything + noise))
    number, gap = helper(machine, "gap")
    gapped = ignoring(machine.lower(), gap) - ((gap + everything) | (everything + gap))
    return substituted(gapped, {number: noise.upper()}).forgetting([number]) if noise else machine


def left_quotient(prefixes: Machine, language: Machine) -> Machine:
    calculus = language.calculus
    return image(language, cross(prefixes, calculus.empty_string) + calculus.everything)


def right_quotient(language: Machine, suffixes: Machine) -> Machine:
    calculus = language.calculus
    return image(language, calculus.everything + cross(suffixes, calculus.empty_string))


def interleaving_quotient(whole: Machine, part: Machine) -> Machine:
    """What can be put in between the symbols of a string of `part` to give one of `whole`."""
    calculus = whole.calculus
    dropping = cross(part, calculus.empty_string)
    return image(whole, shuffle(dropping, calculus.everything))


def restriction(centre: Machine, *contexts: Machine) -> Machine:
    """No occurrence of the centre may stand outside all of its contexts."""
    calculus = centre.calculus
    mark_number, mark = helper(centre, "mark")
    edge_number, edge = helper(centre, "edge")
    has_edges = any(BOUNDARY in side.sigma for side in contexts)
    # In foma, `?` matches the edge of the word if any context names it.
    hidden = [mark_number, edge_number] if calculus.hfst else [mark_number]
    centre, *sides_ = (
        renamed(part.knowing(hidden), BOUNDARY, [edge_number]) for part in (centre, *contexts)
    )
    known = centre.sigma.union(*(side.sigma for side in sides_), [edge_number]) - {mark_number}
    anything = calculus.one_of([IDENTITY, *known], looping=True).knowing([mark_number])
    licensed = [
        concatenation(anything + left, mark, anything, mark, right + anything)
        for left, right in zip(sides_[::2], sides_[1::2], strict=True)
    ]
    broken = concatenation(anything, mark, centre, mark, anything) - union(*licensed)
    word = calculus.one_of([IDENTITY, *known - {edge_number}], looping=True).knowing([edge_number])
    word = concatenation(edge, word, edge) if has_edges else word
    return (word - broken.erasing([mark_number])).erasing([edge_number])


def renamed(machine: Machine, old: int, new: Sequence[int]) -> Machine:
    """With any of the `new` symbols for the old one, the same on both sides of a copy."""
    if old not in machine.sigma or list(new) == [old]:
        return machine

    def change(upper: int, lower: int) -> list[tuple[int, int]]:
        if upper == lower == old:
            return [(symbol, symbol) for symbol in new]
        uppers, lowers = (new if side == old else [side] for side in (upper, lower))
        return [(u, w) for u in uppers for w in lowers]

    return machine.mapped(change).forgetting([old]).knowing(n for n in new if n > IDENTITY).tidied()


def substitution(machine: Machine, old: Machine, new: Machine) -> Machine:
    """The symbols of `new`, and epsilon if it has the empty string, for those of `old`."""
    symbols = [0] * (0 in new.graph.finals) + sorted(new.symbols_on(0))
    for symbol in sorted(old.symbols_on(0)):
        machine = renamed(machine, symbol, symbols)
    return machine


def substituted(machine: Machine, inserts: Mapping[int, Machine]) -> Machine:
    """With a machine in the place of each arc that has its symbol, on one side or both."""
    calculus = machine.calculus
    machine, *alike = harmonised([machine, *inserts.values()])
    inserts = dict(zip(inserts, alike, strict=True))

    def single(symbol: int) -> Machine:
        label = COPY_OTHER if symbol == UNKNOWN else pair(symbol, symbol)
        return machine.having(regular.string([label] if label else []))

    graphs = {}
    for label in machine.labels:
        upper, lower = sides(label)
        if upper == lower and upper in inserts:
            graphs[label] = inserts[upper].graph
        elif upper in inserts or lower in inserts:
            first, second = (inserts[n] if n in inserts else single(n) for n in (upper, lower))
            graphs[label] = cross(first, second).graph
    return machine.having(calculus.spliced(machine.graph, graphs))


def compacted(machine: Machine, *, rashly: bool = False) -> Machine:
    """Without the letters that it treats as it treats any other.

    `rashly`, as in foma, it is enough that they are copied alike, though `?` is also changed.
    """
    letters = machine.unchanged_letters
    if not letters or (machine.open_labels not in ([], [COPY_OTHER]) and not rashly):
        return machine
    moves: dict[int, list[int]] = {pair(s, s): [] for s in (IDENTITY, *letters)}
    for source, label, target in machine.graph.triples():
        if label in moves:
            moves[label] += source, target
    same = {s for s in letters if moves[pair(s, s)] == moves[COPY_OTHER]}
    return machine.mapped(lambda u, w: [] if u in same else [(u, w)]).forgetting(same).tidied()
