"""The frame of an `.fcd` file. docs/fcd-format.md gives every byte.

0   magic        8 bytes, 89 "FCDICT" 0A
8   version      u32
12  checksum     u32, CRC-32 of everything from byte 16 on
16  size         u64, of the whole file
24  flags        u32: 1 use counters, 2 Huffman coding
28  block forms  u32, forms in each block but the last
32  forms        u32
36  table size   u32
40  entries      u64
48  translation table, Huffman code lengths if flagged, block index, blocks
"""

import os
import struct
from typing import NamedTuple

from morpho.files.streams import StrPath, source_suffix

MAGIC = b"\x89FCDICT\n"
VERSION = 1
COUNTERS = 1
HUFFMAN = 2
HEADER = struct.Struct("<8sIIQIIIIQ")
CHECKED_FROM = 16


class Header(NamedTuple):
    magic: bytes
    version: int
    checksum: int
    size: int
    flags: int
    block_forms: int
    forms: int
    table_size: int
    entries: int


def is_fcd(path: StrPath) -> bool:
    """Whether `path` starts with the magic number, or is named as a front-coded dictionary."""
    if source_suffix(path) == ".fcd":
        return True
    # Looking into a pipe would use up its first bytes.
    if path == "-" or not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as file:
        return file.read(len(MAGIC)) == MAGIC
