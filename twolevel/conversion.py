"""To and from `pynini.Fst`. The input side is the upper one, the analysis."""

from array import array
from codecs import utf_8_decode
from collections import defaultdict
from collections.abc import Callable
from typing import Literal

from twolevel.automata.graph import Graph, LabelTable, Transducer
from twolevel.automata.openfst import Fst, from_fst, pynini, to_fst
from twolevel.compiler import building
from twolevel.diagnostics import Diagnostic, GrammarError, Source
from twolevel.limits import MAX_STATES
from twolevel.network import Network
from twolevel.symbols import SymbolTable

# pynini numbers the symbols written as [name] from here.
_GENERATED = 0xF0000
_MOST_CHARACTERS = 70_000

# From the bytes of an unfinished character and a label: the new such bytes and a finished symbol.
_Decoder = Callable[[bytes, int], tuple[bytes, str] | None]


def to_pynini(network: Network) -> Fst:
    """A machine with the network's alphabet as both symbol tables. Flags are plain symbols."""
    labels, arcs, end = LabelTable(), array("i"), network.state_count
    columns = zip(network.uppers, network.lowers, network.weights, strict=True)
    for source, label, target in zip(network.sources, columns, network.targets, strict=True):
        arcs.extend((source, labels[label], target))
    fst = to_fst(Transducer(Graph(end, arcs, array("i")), list(labels)))
    fst.set_start(network.start)
    for state, weight in network.finals.items():
        fst.set_final(state, weight)
    table = pynini().SymbolTable()
    for number, name in enumerate(network.symbols):
        table.add_symbol(name, number)
    return fst.set_input_symbols(table).set_output_symbols(table)


def from_pynini(fst: Fst, token_type: Literal["byte", "utf8"] | None = None) -> Network:
    """The minimal network of a machine, ready for `morpho.compile`.

    A side with a symbol table is named by it. Other labels are bytes of UTF-8, as pynini makes
    them by default, or code points if some label is too large for a byte or `token_type` says so.
    """
    tables = fst.input_symbols(), fst.output_symbols()
    plain = fst.copy().set_input_symbols(None).set_output_symbols(None)
    if plain.arc_type() != "standard":
        plain = pynini().arcmap(plain, map_type="to_std")
    machine = from_fst(plain)
    untabled = {label[side] for label in machine.labels for side in (0, 1) if tables[side] is None}
    if token_type is None:
        token_type = "utf8" if any(256 <= n < _GENERATED for n in untabled) else "byte"
    table = SymbolTable()
    upper, lower = (_decoder(symbols, token_type == "byte") for symbols in tables)
    with building(Source("", "")):
        graph, labels = _decoded(machine, upper, lower, table)
        graph = graph.minimized(MAX_STATES)
    kept = {table.names[side] for label in set(graph.arcs[1::3]) for side in labels[label][:2]}
    high = {byte for byte in untabled if 128 <= byte < 256}
    if token_type == "byte" and high and not high & set("".join(kept).encode()):
        raise GrammarError(Diagnostic("the labels are not UTF-8 bytes; pass token_type='utf8'"))
    return Transducer(graph, labels).network(table.names)


def _decoder(symbols: Fst, in_bytes: bool) -> _Decoder:
    generated = pynini().generated_symbols()

    def decode(pending: bytes, label: int) -> tuple[bytes, str] | None:
        if label == 0:
            return pending, ""
        if symbols is None and in_bytes and 0 < label < 256:
            try:
                text, used = utf_8_decode(pending + bytes([label]), "strict", False)
            except UnicodeDecodeError:
                return None
            return (b"", text) if used else (pending + bytes([label]), "")
        if symbols is not None:
            name = symbols.find(label)
        elif label >= _GENERATED and generated.find(label):
            name = f"[{generated.find(label)}]"
        else:
            name = chr(label) if 0 < label < 0xD800 or 0xE000 <= label < 0x110000 else ""
        if not name:
            raise GrammarError(Diagnostic(f"the label {label} stands for no symbol"))
        return None if pending else (b"", " " if name == "<SPACE>" else name)

    return decode


def _decoded(
    machine: Transducer, upper: _Decoder, lower: _Decoder, table: SymbolTable
) -> Transducer:
    """A new state is an old one with the unfinished character of each side."""
    leaving = defaultdict(list)
    for source, label, target in machine.graph.triples():
        leaving[source].append((machine.labels[label], target))
    states = [(0, b"", b"")]
    numbers, labels, arcs = {states[0]: 0}, LabelTable(), array("i")
    for number, (state, above, below) in enumerate(states):
        for (upper_label, lower_label, weight), target in leaving[state]:
            top, bottom = upper(above, upper_label), lower(below, lower_label)
            if top is None or bottom is None:
                continue
            if (key := (target, top[0], bottom[0])) not in numbers:
                numbers[key] = len(states)
                states.append(key)
            pair = (table[name] if name else 0 for name in (top[1], bottom[1]))
            arcs.extend((number, labels[next(pair), next(pair), weight], numbers[key]))
        if len(table) > _MOST_CHARACTERS:
            message = "the machine accepts any byte; restrict it to an alphabet first"
            raise GrammarError(Diagnostic(message))
    finals = [
        numbers[key] for state in machine.graph.finals if (key := (state, b"", b"")) in numbers
    ]
    return Transducer(Graph(len(states), arcs, array("i", finals)), list(labels))
