"""The frame of an `.fcd` file. docs/model-format.md gives every byte.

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

import struct
from typing import NamedTuple

from morpho.files.kinds import FCD

MAGIC = FCD.magic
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
