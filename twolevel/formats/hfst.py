"""HFST's files: any number of transducers, each behind a header that names its type.

"HFST" 00   u16 size   00   key 00 value 00 ...   the transducer, in the format of its type
"""

import struct

from twolevel.formats.compiled import Cursor, Part, Unsupported, reading
from twolevel.formats.openfst import read_vector, write_vector
from twolevel.formats.optimized import read_optimized, write_optimized
from twolevel.limits import MAX_PARTS
from twolevel.network import IDENTITY, UNKNOWN, Network
from twolevel.symbols import EPSILON_NAMES

MAGIC = b"HFST\0"
_FOMA_END = b"##end##\n"


def read_hfst(content: bytes, name: str) -> list[Part]:
    cursor, parts = Cursor(content), list[Part]()
    with reading(name, "HFST"):
        if not cursor.sees(MAGIC):
            # Optimized lookup is older than the header.
            return [Part(read_optimized(cursor), surface="upper")]
        while cursor.left:
            if len(parts) == MAX_PARTS:
                raise Unsupported(f"holds more than the limit of {MAX_PARTS:,} transducers")
            parts.append(_part(cursor, name))
    return parts


def _part(cursor: Cursor, file: str) -> Part:
    if cursor.take(len(MAGIC)) != MAGIC:
        raise ValueError("something else follows a transducer")
    size, _ = cursor.unpack("HB")
    fields = str(cursor.take(size), errors="replace").split("\0")
    properties = dict(zip(fields[::2], fields[1::2], strict=False))
    kind, name = properties.get("type", ""), properties.get("name", "")
    if kind in ("HFST_OL", "HFST_OLW"):
        return Part(read_optimized(cursor), name, "upper")
    if kind in ("TROPICAL_OPENFST", "LOG_OPENFST"):
        return Part(read_vector(cursor).named_alike(), name)
    if kind == "FOMA":
        from twolevel.formats.foma import read_foma

        end = cursor.content.find(_FOMA_END, cursor.at)
        text = cursor.take(end + len(_FOMA_END) - cursor.at if end >= 0 else -1)
        return Part(read_foma(bytes(text), file)[0].network(), name)
    advice = "`hfst-fst2fst -f openfst-tropical` converts it"
    raise Unsupported(f"HFST's type {kind[:20]!r} is not read; {advice}")


def write_hfst(network: Network, name: str = "") -> bytes:
    special = [EPSILON_NAMES[1], UNKNOWN, IDENTITY]
    names = [*special, *sorted(set(network.symbols[1:]) - set(special))]
    return _header("TROPICAL_OPENFST", name) + write_vector(network, names)


def write_hfstol(network: Network) -> bytes:
    return _header("HFST_OLW" if network.is_weighted else "HFST_OL", "") + write_optimized(network)


def _header(kind: str, name: str) -> bytes:
    fields = "".join(f"{text}\0" for text in ("version", "3.3", "type", kind, "name", name[:999]))
    return MAGIC + struct.pack("<HB", len(fields.encode()), 0) + fields.encode()
