"""foma's saved networks: gzipped text, with any number of networks to a file.

##foma-net 1.0##
##props##
arity arcs states lines finals paths deterministic pruned minimal eps-free acyclic flags name
##sigma##
number symbol                      0 is epsilon, 1 unknown, 2 identity
##states##
state upper [lower] target final   the first arc of a state; -1 where it has none
upper [lower] target               its other arcs
-1 -1 -1 -1 -1
##cmatrix##                        perhaps: a cost a line, for each two symbols
##end##
"""

import zlib
from array import array
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.formats._foma_states import read_states, write_states
from twolevel.formats.compiled import Part
from twolevel.formats.costs import Costs
from twolevel.limits import (
    FREELY_UNPACKED_BYTES,
    MAX_PARTS,
    MAX_SAVED_BYTES,
    MAX_STATES,
    MAX_UNPACKED_RATIO,
)
from twolevel.network import EPSILON, IDENTITY, UNKNOWN, Network

MAGIC = b"##foma-net"
_SPECIAL = ("@_EPSILON_SYMBOL_@", UNKNOWN, IDENTITY)
_MOST_SYMBOL_NUMBER = 1 << 20


class Saved(NamedTuple):
    """Saved definitions may hold huge networks that are never used, so each is got by a call."""

    network: Callable[[], Network]
    name: str = ""
    costs: Costs | None = None


def read_foma(data: bytes, name: str) -> list[Saved]:
    """The networks from the bottom of the stack to its top."""
    reader = _Reader(_unzipped(data, name), name)
    networks = [reader.saved()]
    while not reader.at_end():
        networks.append(reader.saved())
    return networks


def read_stack(data: bytes, name: str) -> list[Part]:
    saved = read_foma(data, name)
    if len(saved) > MAX_PARTS:
        raise GrammarError(Diagnostic(f"holds more than the limit of {MAX_PARTS:,} networks", name))
    return [Part(each.network(), each.name, foma=True) for each in saved]


def write_stack(network: Network) -> bytes:
    return b"".join(write_foma([Saved(lambda: network)]))


def _unzipped(data: bytes, name: str) -> bytes:
    limit = min(max(FREELY_UNPACKED_BYTES, MAX_UNPACKED_RATIO * len(data)), MAX_SAVED_BYTES)
    pieces, room = [], limit
    while data.startswith(b"\x1f\x8b"):
        stream = zlib.decompressobj(31)
        try:
            pieces.append(stream.decompress(data, room + 1))
        except zlib.error:
            raise GrammarError(Diagnostic("the compressed data is damaged", name)) from None
        if (room := room - len(pieces[-1])) < 0:
            message = f"unpacks to more than the limit of {limit >> 20} MiB for its size"
            raise GrammarError(Diagnostic(message, name))
        if not stream.eof:
            raise GrammarError(Diagnostic("the file is cut short", name))
        data = stream.unused_data
    return b"".join(pieces) if pieces else data


class _Reader:
    def __init__(self, data: bytes, name: str) -> None:
        self._data, self._name, self._offset = data, name, 0
        if not data.startswith(MAGIC):
            raise GrammarError(Diagnostic("this is not a network saved by foma", name))

    def at_end(self) -> bool:
        return self._offset >= len(self._data)

    def _fault(self, cause: str) -> GrammarError:
        return GrammarError(Diagnostic(f"damaged foma network: {cause}", self._name))

    def _until(self, mark: bytes) -> memoryview:
        """The lines before the next one that is `mark`, which is passed too."""
        end = self._data.find(b"\n" + mark + b"\n", max(self._offset - 1, 0))
        if end < 0:
            raise self._fault(f"{mark.decode()} is missing")
        start, self._offset = self._offset, end + len(mark) + 2
        return memoryview(self._data)[start:end]

    def saved(self) -> Saved:
        if self._until(b"##props##")[: len(MAGIC)] != MAGIC:
            raise self._fault("something else follows it")
        properties = str(self._until(b"##sigma##"), errors="replace").split(" ", 12)
        try:
            size, names = max(int(properties[2]), 1), self._sigma()
            states = self._until(b"-1 -1 -1 -1 -1")
            if size > min(MAX_STATES, len(states) + 1):
                raise self._fault(f"it claims {size:,} states")
            costs = self._costs(names)
        except (ValueError, IndexError):
            raise self._fault("a number is missing") from None
        return Saved(partial(self._network, size, names, states), "".join(properties[12:]), costs)

    def _sigma(self) -> dict[int, str]:
        names = {0: EPSILON, 1: UNKNOWN, 2: IDENTITY}
        try:
            text = str(self._until(b"##states##"), "utf-8")
        except UnicodeError:
            raise self._fault("a symbol is not UTF-8") from None
        for line in filter(None, text.split("\n")):
            number, _, symbol = line.partition(" ")
            if int(number) > 2:
                names[int(number)] = symbol or "\n"
        if len(set(names.values())) < len(names) or max(names) > _MOST_SYMBOL_NUMBER:
            raise self._fault("a symbol is listed twice, or its number is too high")
        return names

    def _network(self, size: int, names: dict[int, str], text: memoryview) -> Network:
        numbers = array("i", [-1]) * (max(names) + 1)
        for new, old in enumerate(names):
            numbers[old] = new
        try:
            *columns, finals = read_states(text, size, numbers)
        except ValueError as error:
            raise self._fault(str(error)) from None
        sources, targets, uppers, lowers = (array("I", column.tobytes()) for column in columns)
        weights, ends = array("f", [0]) * len(sources), dict.fromkeys(finals, 0.0)
        return Network([*names.values()], size, 0, ends, sources, targets, uppers, lowers, weights)

    def _costs(self, names: dict[int, str]) -> Costs | None:
        heading, *values = bytes(self._until(b"##end##")).split() or [b""]
        if not heading:
            return None
        width = max(names) + 1
        if heading != b"##cmatrix##" or len(values) != width * width:
            raise self._fault("its confusion matrix has the wrong size")
        known = [(at, name if at else "") for at, name in names.items() if at not in (1, 2)]
        return Costs({(a, b): int(values[i * width + j]) for i, a in known for j, b in known})


def write_foma(networks: Iterable[Saved]) -> Iterator[bytes]:
    """The pieces of the file. The format has no weights, so they are left out."""
    stream = zlib.compressobj(3, wbits=31)
    for saved in networks:
        yield from map(stream.compress, _written(saved.network(), saved.name, saved.costs))
    yield stream.flush()


def _written(network: Network, name: str, costs: Costs | None) -> Iterator[bytes]:
    names = [*_SPECIAL, *sorted(set(network.symbols[1:]) - {EPSILON, *_SPECIAL}, key=str.encode)]
    if any("\0" in symbol or ("\n" in symbol and len(symbol) > 1) for symbol in names):
        raise GrammarError(Diagnostic("foma's format cannot hold a symbol with a line break in it"))
    number = {symbol: at for at, symbol in enumerate(names)}
    numbers = array("i", [number.get(symbol, 0) for symbol in network.symbols])
    states, lines, is_transducer = write_states(network, numbers)
    used = {numbers[n] for column in (network.uppers, network.lowers) for n in set(column)}
    counts = len(network.sources), network.state_count, lines + 1, len(network.finals)
    # The number of paths is unknown (-3), and foma is left to find out the other properties.
    properties = 1 + is_transducer, *counts, "-3 0 0 0 0 2 0", "_".join(name.split()) or "net"
    sigma = (f"{at} {symbol}" for at, symbol in enumerate(names) if at > 2 or at in used)
    head = "##foma-net 1.0##", "##props##", " ".join(map(str, properties)), "##sigma##", *sigma
    yield "\n".join([*head, "##states##", ""]).encode()
    yield states
    yield b"-1 -1 -1 -1 -1\n"
    if costs and len(names) > 3:
        spelled = ["", *names[1:]]
        values = (f"{costs.of(known, given)}\n" for known in spelled for given in spelled)
        yield "".join(["##cmatrix##\n", *values]).encode()
    yield b"##end##\n"
