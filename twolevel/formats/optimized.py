"""HFST's optimized lookup, without the header that hfst.py puts before it.

    u16 u16      the number of symbols that are read, and of all symbols
    4 x u32      the sizes of the index and of the rows; two counts that are not used
    9 x u32      whether it has weights, and eight properties that are not used
    symbols      each ends in a zero byte; the first is epsilon, and those that are read follow
    index        u16 symbol, u32 row
    rows         u16 read, u16 written, u32 target, and with weights an f32

A target from 2^31 up is a row, and a lower one a place in the index. The start is place 0. At a
state's own place, no symbol (FFFF) with a target other than FFFFFFFF says that it is final; in the
index that target is its weight. In the index, place + 1 + symbol leads to the state's rows for that
symbol, if the entry there names the symbol. Flags count as epsilon. A state whose arcs all read the
same needs no index, and its rows follow its own.
"""

import struct
from array import array

from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.formats._optimized import Reader, write_tables
from twolevel.formats.compiled import Cursor, Unsupported
from twolevel.network import Network
from twolevel.symbols import EPSILON_NAMES, SymbolTable, is_flag

_HEADER = "2H13I"
_INDEX_BYTES, _MOST_SYMBOLS = 6, 0xFFFE


def read_optimized(cursor: Cursor) -> Network:
    _, count, entries, rows, _, _, *properties = cursor.unpack(_HEADER)
    if max(properties) > 1:
        raise ValueError("its header makes no sense")
    names = [cursor.text_until_zero() for _ in range(count)]
    if any(name.startswith(("@PMATCH_", "@I.", "@_DEFAULT_")) for name in names):
        raise Unsupported("this is a pmatch program, such as a tokeniser, and no plain transducer")
    table, weighted = SymbolTable(), bool(properties[0])
    symbols = array("I", [table[name] if at and name else 0 for at, name in enumerate(names)])
    silent = bytes(not at or is_flag(name) for at, name in enumerate(names))
    tables = cursor.take(_INDEX_BYTES * entries + (8 + 4 * weighted) * rows)
    network = Network(table.names)
    Reader(tables, entries, rows, weighted, symbols, silent).fill(network)
    return network


def write_optimized(network: Network) -> bytes:
    """It reads the upper side."""
    if len(network.symbols) > _MOST_SYMBOLS:
        message = f"optimized lookup holds at most {_MOST_SYMBOLS:,} symbols"
        raise GrammarError(Diagnostic(message))
    read = {network.symbols[number] for number in set(network.uppers) - {0}}
    letters = sorted(name for name in read if not is_flag(name))
    names = [EPSILON_NAMES[1], *letters, *sorted(set(network.symbols[1:]) - set(letters))]
    numbers = {name: number for number, name in enumerate(names)}
    symbols = array("I", [0, *map(numbers.__getitem__, network.symbols[1:])])
    silent = bytes(not at or is_flag(name) for at, name in enumerate(names))
    index, rows = write_tables(network, symbols, silent, network.is_weighted)
    sizes = len(index) // _INDEX_BYTES, network.state_count + len(network.sources) + 1
    # The properties are those that HFST always writes.
    properties = network.is_weighted, 1, 1, 1, 0, 0, 0, 0, 0
    header = struct.pack(f"<{_HEADER}", len(letters) + 1, len(names), *sizes, 0, 0, *properties)
    return b"".join([header, *(name.encode() + b"\0" for name in names), index, rows])
