"""Gives OpenFst's numbered labels their symbols: from a table, or as bytes or code points."""

from array import array
from codecs import utf_8_decode
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import Literal

from twolevel.automata.graph import Graph, LabelTable, Transducer
from twolevel.formats.compiled import Unsupported
from twolevel.limits import MAX_STATES
from twolevel.network import Network
from twolevel.symbols import SymbolTable

Names = Mapping[int, str]
TokenType = Literal["byte", "utf8"]
_MOST_CHARACTERS = 70_000

# From the bytes of an unfinished character and a label: the new such bytes and a finished symbol.
_Decoder = Callable[[bytes, int], tuple[bytes, str] | None]


def is_generated(label: int) -> bool:
    """pynini numbers the symbols written as [name] in this plane, anew in each process."""
    return 0xF0000 <= label < 0x100000


def named(
    machine: Transducer,
    tables: Sequence[Names | None],
    generated: Names,
    token_type: TokenType | None = None,
    in_memory: bool = False,
) -> Network:
    """A side without a table has bytes, unless `token_type` or a larger label says otherwise.

    A machine `in_memory` is minimised, and its caller can be asked for the token type.
    """
    for table in filter(None, tables):
        generated = {**generated, **{n: name for n, name in table.items() if is_generated(n)}}
    # A table of nothing but generated symbols leaves the other labels as they are.
    tables = [t if t and not all(is_generated(n) or not n for n in t) else None for t in tables]
    bare = {label[:2][side] for label in machine.labels for side in (0, 1) if tables[side] is None}
    is_wide = any(label > 255 and not is_generated(label) for label in bare)
    in_bytes = token_type == "byte" or (token_type is None and not is_wide)
    upper, lower = (_decoder(table, generated, in_bytes) for table in tables)
    high = {byte for byte in bare if 128 <= byte < 256 and in_bytes}
    symbols = SymbolTable(name for table in tables if table for name in _alphabet(table))
    if not (high or in_memory) and all(weight != inf for _, _, weight in machine.labels):
        both = ((upper(b"", u), lower(b"", w), weight) for u, w, weight in machine.labels)
        labels = [(_number(symbols, u), _number(symbols, w), weight) for u, w, weight in both]
        return Transducer(machine.graph, labels).network(symbols.names)
    graph, labels = _decoded(machine, upper, lower, symbols)
    graph = graph.minimized(MAX_STATES) if in_memory else graph.trimmed()
    kept = {symbols.names[side] for label in set(graph.arcs[1::3]) for side in labels[label][:2]}
    if high and not high & set("".join(kept).encode()):
        if token_type is None and not in_memory:
            return named(machine, tables, generated, "utf8")
        raise Unsupported("the labels are not UTF-8 bytes; pass token_type='utf8'")
    return Transducer(graph, labels).network(symbols.names)


def _alphabet(table: Names) -> list[str]:
    return [
        _symbol(name) for label, name in table.items() if label and name and not is_generated(label)
    ]


def _symbol(name: str) -> str:
    return " " if name in ("<SPACE>", "<space>") else name


def _number(symbols: SymbolTable, decoded: tuple[bytes, str] | None) -> int:
    return symbols[decoded[1]] if decoded and decoded[1] else 0


def _decoder(table: Names | None, generated: Names, in_bytes: bool) -> _Decoder:
    def decode(pending: bytes, label: int) -> tuple[bytes, str] | None:
        if label == 0:
            return pending, ""
        if table is None and in_bytes and 0 < label < 256:
            try:
                text, used = utf_8_decode(pending + bytes([label]), "strict", False)
            except UnicodeDecodeError:
                return None
            return (b"", text) if used else (pending + bytes([label]), "")
        if is_generated(label):
            if label not in generated:
                raise Unsupported(
                    "a symbol that pynini generated, such as [Pl], has no name here; save the "
                    "machine with pynini.generated_symbols() as its input symbols"
                )
            name = f"[{generated[label].strip('[]')}]"
        elif table is not None:
            name = table.get(label, "")
        else:
            name = chr(label) if 0 < label < 0xD800 or 0xE000 <= label < 0x110000 else ""
        if not name:
            raise Unsupported(f"the label {label} stands for no symbol")
        return None if pending else (b"", _symbol(name))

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
            if top is None or bottom is None or weight == inf:
                continue
            if (key := (target, top[0], bottom[0])) not in numbers:
                numbers[key] = len(states)
                states.append(key)
            pair = (table[name] if name else 0 for name in (top[1], bottom[1]))
            arcs.extend((number, labels[next(pair), next(pair), weight], numbers[key]))
        if len(table) > _MOST_CHARACTERS or len(states) > MAX_STATES // 4:
            raise Unsupported("the machine accepts any byte; restrict it to an alphabet first")
    finals = [
        numbers[key] for state in machine.graph.finals if (key := (state, b"", b"")) in numbers
    ]
    return Transducer(Graph(len(states), arcs, array("i", finals)), list(labels))
