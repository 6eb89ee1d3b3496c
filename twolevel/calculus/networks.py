"""The way between machines and the transducers that have symbol tables of their own."""

from array import array
from collections.abc import Sequence
from functools import partial

from twolevel.automata import regular
from twolevel.automata._fuse import fuse
from twolevel.automata._regular import packed, renumber
from twolevel.automata.graph import Graph, LabelTable, TooLarge, Transducer
from twolevel.automata.labels import BOUNDARY, IDENTITY, SILENT, UNKNOWN, pair, sides
from twolevel.calculus.flags import on_input_side, portable
from twolevel.calculus.machine import Calculus, Machine
from twolevel.expressions.tree import Node, Place
from twolevel.network import Network
from twolevel.symbols import SymbolTable


def from_transducer(calculus: Calculus, transducer: Transducer, names: Sequence[str]) -> Machine:
    """A weight becomes an arc of its own, and so does a label whose upper symbol is negative."""
    graph, labels = transducer
    numbers = [0, *map(calculus.number, names[1:])]
    chains: dict[int, list[int]] = {}
    for old, (upper, lower, weight) in enumerate(labels):
        if upper < 0:
            chains[old] = [calculus.silent_label((upper, lower, 0.0))]
        else:
            label = pair(numbers[upper], numbers[lower])
            chains[old] = [label, calculus.silent_label((0, 0, weight))] if weight else [label]
    if all(len(chain) == 1 for chain in chains.values()):
        return calculus.machine(calculus.relabelled(graph, chains), numbers)
    inserts = {old: regular.string(chain) for old, chain in chains.items()}
    return calculus.machine(calculus.spliced(graph, inserts), numbers)


def from_network(calculus: Calculus, network: Network) -> Machine:
    if not (network.start or network.is_weighted):
        numbers = array("i", [0, *map(calculus.number, network.symbols[1:])])
        arcs = packed(network, numbers)
        graph = calculus.minimal((network.state_count, arcs, array("i", network.finals)))
        return calculus.machine(graph, numbers)
    # State 0 is added to lead to the start, and one more to carry the weights of final states.
    labels, end = LabelTable(), network.state_count + 1
    arcs = array("i", [0] * (3 * len(network.sources)))
    arcs[0::3] = array("i", [state + 1 for state in network.sources])
    arcs[2::3] = array("i", [state + 1 for state in network.targets])
    arcs[1::3] = array("i", map(labels.__getitem__, network.labels()))
    arcs.extend((0, 0, network.start + 1))
    for state, weight in network.finals.items():
        arcs.extend((state + 1, labels[0, 0, weight], end))
    graph = Graph(end + 1, arcs, array("i", [end]))
    return from_transducer(calculus, Transducer(graph, list(labels)), network.symbols)


def given_node(network: Network, place: Place | None = None) -> Node:
    return Node("computed", (), partial(from_network, network=network), place)


def to_transducer(machine: Machine, table: SymbolTable) -> Transducer:
    """The symbols of the machine's alphabet are added to `table`."""
    calculus = machine.calculus
    if calculus.hfst:
        # Outside the context of a rule, a boundary stands for nothing.
        machine = machine.erasing([BOUNDARY])
    table.include(sorted(calculus.names[symbol] for symbol in machine.sigma))
    arcs, used = renumber(machine.graph.arcs)
    labels = [
        calculus.silent[label - SILENT]
        if label >= SILENT
        else (*(table[calculus.names[side]] for side in sides(label)), 0.0)
        for label in used
    ]
    return Transducer(machine.graph._replace(arcs=arcs), labels)  # type: ignore[arg-type]


def to_network(machine: Machine) -> Network:
    table = SymbolTable()
    return to_transducer(machine, table).network(table.names)


def model_network(machine: Machine) -> Network:
    """With whole tags, and with each flag obeyed only where its side is read."""
    return to_model_network(on_input_side(portable(with_whole_tags(machine))))


def to_model_network(machine: Machine) -> Network:
    """For a lookup that obeys flags on both sides, and reads a long symbol letter by letter."""
    calculus, machine = machine.calculus, portable(machine)
    if machine.open_labels:
        # Otherwise those letters would join the alphabet later, and `?` would not match them.
        long = machine.symbols_on(1) - calculus.flags - {UNKNOWN, IDENTITY}
        letters = {calculus.number(letter) for n in long for letter in calculus.names[n]}
        machine = machine.widened(machine.sigma | letters)
    return to_network(machine)


def with_whole_tags(machine: Machine) -> Machine:
    """The same strings, with one upper symbol for each `<tag>` that is spelled letter by letter.

    Lookup then tells lemma from tags, and takes far fewer steps.
    """
    calculus, names = machine.calculus, machine.calculus.names
    opening, closing = (calculus.table.get(bracket, 0) for bracket in "<>")
    if not {opening, closing} <= machine.symbols_on(0):
        return machine
    letters = bytes(len(name) == 1 and (name.isalnum() or name in ":_-./=+'") for name in names)

    def number(symbols: list[int]) -> int:
        return calculus.number("".join(names[symbol] for symbol in symbols))

    try:
        graph = calculus.minimal(fuse(machine.graph, opening, closing, letters, number))
    except TooLarge:
        return machine
    return calculus.machine(graph, machine.sigma)
