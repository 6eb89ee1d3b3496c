"""Reads the files that lt-comp writes. What lt-proc reads is the upper side.

    file     = ["LTTB" features] text(letters) count text(tag)... count (read write)...
               count (text(name) section)...
    section  = ["LTTD" features] initial count (final [weight])... count state...
    state    = count (pair target [weight])...
    text     = count code...               in UTF-16
    number   = the first two bits say how many bytes follow, and the rest is big-endian
    weight   = mantissa exponent           each one number, or two if the first is 2^26 or more

Features are 8 bytes, and their lowest bit says that a section has weights. In a pair, a symbol is
the number of tags plus a character's code, or minus the place of a tag from 1 on. Finals and a
state's pairs are differences from the one before. A target is a distance, modulo the states. A
section's name ends in `@` and its type.
"""

from array import array

from twolevel.formats._lttoolbox import Cursor
from twolevel.formats.compiled import Part, Unsupported, reading
from twolevel.network import SECTION_MARKS, Network
from twolevel.symbols import SymbolTable

MAGIC, _SECTION_MAGIC = b"LTTB", b"LTTD"
_WEIGHTS = 1


def read_lttoolbox(content: bytes, name: str) -> list[Part]:
    with reading(name, "lttoolbox"):
        try:
            return [Part(_network(content), surface="upper")]
        except ValueError:
            if content.startswith(MAGIC):
                raise
            raise Unsupported("this is no transducer of lttoolbox, HFST or foma") from None


def _network(content: bytes) -> Network:
    cursor, table = Cursor(content), SymbolTable()
    _features(content, cursor, MAGIC, 0)
    network = Network(table.names, letters=_text(cursor))
    tags = [table[f"<{_text(cursor)}>"] for _ in range(cursor.count())]

    def symbol(number: int) -> int:
        code = number - len(tags)
        if code > 0x10FFFF or 0xD800 <= code < 0xE000:
            raise ValueError("a symbol is no character")
        return tags[-code - 1] if code < 0 else code and table[chr(code)]

    symbols = array("I", map(symbol, cursor.numbers(2)))
    reads, writes = symbols[0::2], symbols[1::2]
    for _ in range(cursor.count()):
        kind = _text(cursor).rpartition("@")[2]
        weighted = bool(_features(content, cursor, _SECTION_MAGIC, _WEIGHTS))
        first = network.state_count
        mark = table[SECTION_MARKS[kind]] if kind in SECTION_MARKS else 0
        initial, final = first + cursor.number(), first
        for _ in range(cursor.count()):
            final += cursor.number()
            network.finals[final] = cursor.weight() if weighted else 0.0
        cursor.arcs(network, reads, writes, weighted)
        if max(initial, final) >= network.state_count:
            raise ValueError("a section names a state that it does not have")
        network.add_arc(0, initial, mark, mark)
    if cursor.at < len(content):
        raise ValueError("something follows its last section")
    return network


def _features(content: bytes, cursor: Cursor, magic: bytes, known: int) -> int:
    """Files from before lttoolbox 3.5 have none."""
    if not content.startswith(magic, cursor.at):
        return 0
    cursor.at += 12
    if cursor.at > len(content):
        raise ValueError("it ends too early")
    written = content[cursor.at - 8 : cursor.at]
    features = min(int.from_bytes(written, "big"), int.from_bytes(written, "little"))
    if features & ~known:
        raise Unsupported("it has features of a later lttoolbox than 3.7")
    return features


def _text(cursor: Cursor) -> str:
    codes = cursor.numbers()
    if max(codes, default=0) > 0x10FFFF or 0 in codes:
        raise ValueError("a text is not Unicode")
    return "".join(map(chr, codes)).encode("utf-16", "surrogatepass").decode("utf-16")
