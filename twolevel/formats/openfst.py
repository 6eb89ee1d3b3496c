"""OpenFst's vector files, and the FAR archives that hold them.

    machine   magic text(type) text(arcs) i32 version, i32 flags, u64 properties,
              i64 start, i64 states, i64 arcs, [input table] [output table] state...
    table     magic text(name) i64 i64 count (text(symbol) i64 label)...
    text      i32 size, bytes
    archive   magic i32 version (text(key) machine)... and an index, or an empty key

Flags 1 and 2 say which tables there are. automata/_openfst.pyx describes a state.
"""

import struct
from array import array
from typing import NamedTuple

from twolevel.automata._openfst import decode, encode
from twolevel.automata.graph import Graph, LabelTable, Transducer
from twolevel.formats.compiled import Cursor, Part, Unsupported, reading
from twolevel.formats.labels import Names, is_generated, named
from twolevel.limits import MAX_PARTS, MAX_STATES
from twolevel.network import Network

MAGIC, _TABLE = b"\xd6\xfd\xb2\x7e", b"\x74\xfb\xb2\x7e"
FAR_TABLE, FAR_LIST = b"\x5c\xf3\xb2\x7e", b"\x5c\x51\x56\x00"
# Under this key, Thrax saves the names of the symbols that are written in brackets.
_GENERATED = "*StringFstSymbolTable"


class Vector(NamedTuple):
    machine: Transducer
    inputs: Names | None
    outputs: Names | None

    def named_alike(self) -> Network:
        """HFST has one table for both sides."""
        if self.inputs is None:
            raise ValueError("it has no symbols")
        return named(self.machine, (self.inputs, self.outputs or self.inputs), {}, "utf8")


def read_openfst(content: bytes, name: str) -> list[Part]:
    with reading(name, "OpenFst"):
        cursor = Cursor(content)
        found = {"": read_vector(cursor)} if cursor.sees(MAGIC) else _archive(cursor)
        generated = (found.pop(_GENERATED).inputs or {}) if _GENERATED in found else {}
        generated = {label: text for label, text in generated.items() if is_generated(label)}
        if not found:
            raise Unsupported("the archive holds no transducer")
        return [
            Part(named(machine, tables, generated), key)
            for key, (machine, *tables) in found.items()
        ]


def _archive(cursor: Cursor) -> dict[str, Vector]:
    is_table, found = cursor.sees(FAR_TABLE), dict[str, Vector]()
    cursor.take(8)
    # A table ends with its count, the place of each entry, and its count again.
    count = int.from_bytes(cursor.content[-8:], "little") if is_table else MAX_PARTS + 1
    for number in range(count):
        if not (key := cursor.counted_text()) and not is_table:
            break
        if number == MAX_PARTS:
            raise Unsupported(f"holds more than the limit of {MAX_PARTS:,} transducers")
        found[key] = read_vector(cursor)
    if is_table and cursor.left != 8 * count + 16:
        raise ValueError("its index does not fit")
    return found


def read_vector(cursor: Cursor) -> Vector:
    if cursor.take(4) != MAGIC:
        raise ValueError("a transducer is missing")
    kind, arcs = cursor.counted_text(), cursor.counted_text()
    if kind != "vector":
        advice = "`fstconvert --fst_type=vector` converts it"
        raise Unsupported(f"OpenFst's type {kind[:20]!r} is not read; {advice}")
    if arcs not in ("standard", "log"):
        advice = "`fstmap --map_type=to_std` converts it"
        raise Unsupported(f"OpenFst's arcs of type {arcs[:20]!r} are not read; {advice}")
    _, flags, _, start, size, _ = cursor.unpack("iiQqqq")
    inputs, outputs = (_table(cursor) if flags & bit else None for bit in (1, 2))
    if not 0 <= size <= min(MAX_STATES, cursor.left // 12) or not -1 <= start < max(size, 0):
        raise ValueError(f"it claims {size:,} states, and starts at {start:,}")
    graph, labels, used = decode(memoryview(cursor.content)[cursor.at :], size, start)
    cursor.take(used)
    return Vector(Transducer(Graph(*graph), labels), inputs, outputs)


def _table(cursor: Cursor) -> Names:
    if cursor.take(4) != _TABLE:
        raise ValueError("a table of symbols is missing")
    cursor.counted_text()
    names = {}
    for _ in range(cursor.unpack("qq")[1]):
        name = cursor.counted_text()
        names[cursor.unpack("q")[0]] = name
    return names


def write_vector(network: Network, names: list[str]) -> bytes:
    """`names` is its table of symbols, which must start with epsilon."""
    numbers = {name: number for number, name in enumerate(names)}
    new = [0, *map(numbers.__getitem__, network.symbols[1:])]
    labels, end = LabelTable(), network.state_count
    arcs = array("i", [0]) * (3 * len(network.sources))
    arcs[0::3], arcs[2::3] = array("i", network.sources), array("i", network.targets)
    arcs[1::3] = array("i", map(labels.__getitem__, network.labels()))
    finals = array("i", [state for state, weight in network.finals.items() if not weight])
    for state, weight in network.finals.items():
        arcs.extend((state, labels[0, 0, weight], end) if weight else ())
    finals.append(end)
    body = encode(end + 1, arcs, finals, [(new[u], new[w], weight) for u, w, weight in labels])
    header = struct.pack("<iiQqqq", 2, 1, 3, network.start, end + 1, 0)
    table = [_TABLE, _text(""), struct.pack("<qq", len(names), len(names))]
    table += (_text(name) + struct.pack("<q", number) for number, name in enumerate(names))
    return b"".join([MAGIC, _text("vector"), _text("standard"), header, *table, body])


def _text(text: str) -> bytes:
    return struct.pack("<i", len(text.encode())) + text.encode()
