from array import array
from collections.abc import Callable, Sequence
from enum import IntEnum

from morpho.text.proc import Options
from morpho.text.proc.alphabet import Symbol
from twolevel.network import Network

class Role(IntEnum):
    PLAIN = 0
    ANY = 1
    COPY = 2
    FLAG = 3
    SECTION = 4
    BARRED = 5
    FIRST_PART = 6
    LAST_PART = 7
    JOIN = 8

class Section(IntEnum):
    STANDARD = 0
    INCONDITIONAL = 1
    PREBLANK = 2
    POSTBLANK = 4

class Trait(IntEnum):
    KNOWN = 1
    ALPHABETIC = 2
    SPACE = 4
    CAPITAL = 8
    SMALL = 16
    DECLARED = 32
    FOREIGN = 64
    RESERVED = 128

class Malformed(Exception): ...

class Index:
    def __init__(
        self, network: Network, reads: array[int], writes: array[int], symbols: Sequence[Symbol]
    ) -> None: ...

class Stream:
    def __init__(
        self,
        index: Index,
        options: Options,
        lttoolbox: bool,
        describe: Callable[[int], tuple[int, int, int]],
        report_cut: Callable[[str], None],
        most_bytes: int,
    ) -> None: ...
    def feed(self, text: bytes | bytearray, final: bool) -> int: ...
    def output(self) -> bytes: ...

class Analysis(Stream): ...

class Generation(Stream):
    def __init__(
        self, index: Index, options: Options, tags: dict[bytes, int], *arguments: object
    ) -> None: ...
