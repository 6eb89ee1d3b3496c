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

import gzip
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.formats.costs import Costs
from twolevel.limits import MAX_SAVED_BYTES, MAX_STATES
from twolevel.network import EPSILON, IDENTITY, UNKNOWN, Network

MAGIC = b"##foma-net"
_SPECIAL = ("@_EPSILON_SYMBOL_@", UNKNOWN, IDENTITY)


class Saved(NamedTuple):
    network: Network
    name: str = ""
    costs: Costs | None = None


def read_foma(data: bytes, name: str) -> list[Saved]:
    """The networks from the bottom of the stack to its top."""
    reader = _Reader(_unzipped(data, name), name)
    networks = [reader.network()]
    while not reader.at_end():
        networks.append(reader.network())
    return networks


def _unzipped(data: bytes, name: str) -> bytes:
    pieces, room = [], MAX_SAVED_BYTES
    while data.startswith(b"\x1f\x8b"):
        stream = zlib.decompressobj(31)
        try:
            pieces.append(stream.decompress(data, room + 1))
        except zlib.error:
            raise GrammarError(Diagnostic("the compressed data is damaged", name)) from None
        if (room := room - len(pieces[-1])) < 0:
            message = f"unpacks to more than the limit of {MAX_SAVED_BYTES >> 20} MiB"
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

    def _until(self, mark: bytes) -> bytes:
        """The lines before the next one that is `mark`, which is passed too."""
        end = self._data.find(b"\n" + mark + b"\n", max(self._offset - 1, 0))
        if end < 0:
            raise self._fault(f"{mark.decode()} is missing")
        start, self._offset = self._offset, end + len(mark) + 2
        return self._data[start:end]

    def network(self) -> Saved:
        if not self._until(b"##props##").startswith(MAGIC):
            raise self._fault("something else follows it")
        properties = self._until(b"##sigma##").decode(errors="replace").split(" ", 12)
        try:
            network = Network(state_count=max(int(properties[2]), 1))
            if network.state_count > min(MAX_STATES, len(self._data)):
                raise self._fault(f"it claims {network.state_count:,} states")
            numbers = self._sigma(network)
            self._states(network, numbers)
            costs = self._costs(network, numbers)
        except (ValueError, IndexError):
            raise self._fault("a number is missing") from None
        return Saved(network, "".join(properties[12:]), costs)

    def _sigma(self, network: Network) -> dict[int, int]:
        network.symbols += UNKNOWN, IDENTITY
        numbers = {0: 0, 1: 1, 2: 2}
        try:
            text = self._until(b"##states##").decode()
        except UnicodeError:
            raise self._fault("a symbol is not UTF-8") from None
        for line in filter(None, text.split("\n")):
            number, _, symbol = line.partition(" ")
            if int(number) > 2:
                numbers[int(number)] = len(network.symbols)
                network.symbols.append(symbol or "\n")
        if len(set(network.symbols)) < len(network.symbols):
            raise self._fault("a symbol is listed twice")
        return numbers

    def _states(self, network: Network, numbers: dict[int, int]) -> None:
        state, size = -1, network.state_count
        for line in _lines(self._until(b"-1 -1 -1 -1 -1")):
            fields = list(map(int, line.split()))
            if len(fields) > 3:
                state, *fields, final = fields
                if final == 1:
                    network.finals[state] = 0.0
            if not (0 <= state < size and -1 <= fields[-1] < size and 2 <= len(fields) <= 3):
                raise self._fault("an arc names a state that does not exist")
            if fields[-1] >= 0:
                upper, lower = numbers.get(fields[0]), numbers.get(fields[-2])
                if upper is None or lower is None or (upper == 2) != (lower == 2):
                    raise self._fault("an arc names a symbol that does not exist")
                network.add_arc(state, fields[-1], upper, lower)

    def _costs(self, network: Network, numbers: dict[int, int]) -> Costs | None:
        heading, *values = self._until(b"##end##").split() or [b""]
        if not heading:
            return None
        width = max(numbers) + 1
        if heading != b"##cmatrix##" or len(values) != width * width:
            raise self._fault("its confusion matrix has the wrong size")
        names = {
            at: network.symbols[n] if n else "" for at, n in numbers.items() if n not in (1, 2)
        }
        return Costs(
            {(a, b): int(values[i * width + j]) for i, a in names.items() for j, b in names.items()}
        )


def _lines(data: bytes) -> Iterator[bytes]:
    """A block at a time, since a list of all the lines would take ten times their size."""
    start = 0
    while start < len(data):
        end = data.find(b"\n", start + (1 << 20))
        end = len(data) if end < 0 else end
        yield from data[start:end].split(b"\n")
        start = end + 1


def write_foma(networks: Sequence[Saved]) -> bytes:
    """The format has no weights, so they are left out."""
    text = "".join(line + "\n" for saved in networks for line in _written(*saved))
    return gzip.compress(text.encode(), compresslevel=4, mtime=0)


def _written(network: Network, name: str, costs: Costs | None) -> Iterator[str]:
    names = [*_SPECIAL, *sorted(set(network.symbols[1:]) - {EPSILON, *_SPECIAL}, key=str.encode)]
    if any(
        "\n" in symbol[1:] or "\0" in symbol or (symbol[1:] and symbol[0] == "\n")
        for symbol in names
    ):
        raise GrammarError(Diagnostic("foma's format cannot hold a symbol with a line break in it"))
    number = {symbol: at for at, symbol in enumerate(names)}
    numbers = [number.get(symbol, 0) for symbol in network.symbols]
    # foma starts at state 0.
    swapped = {0: network.start, network.start: 0}
    rows: list[list[str]] = [[] for _ in range(network.state_count)]
    used: set[int] = set()
    arity = 1
    arcs = network.sources, network.uppers, network.lowers, network.targets
    for source, above, below, target in zip(*arcs, strict=True):
        upper, lower = numbers[above], numbers[below]
        used.update((upper, lower))
        arity = 2 if upper != lower or upper == 1 else arity
        label = f"{upper}" if upper == lower else f"{upper} {lower}"
        rows[swapped.get(source, source)].append(f"{label} {swapped.get(target, target)}")
    finals = {swapped.get(state, state) for state in network.finals}
    lines = sum(len(row) or 1 for row in rows) + 1
    yield "##foma-net 1.0##\n##props##"
    # The number of paths is unknown (-3), and foma is left to find out the other properties.
    counts = f"{arity} {len(network.sources)} {len(rows)} {lines} {len(finals)}"
    yield f"{counts} -3 0 0 0 0 2 0 {'_'.join(name.split()) or 'net'}\n##sigma##"
    yield from (f"{at} {symbol}" for at, symbol in enumerate(names) if at > 2 or at in used)
    yield "##states##"
    for state, row in enumerate(rows):
        yield f"{state} {row[0] if row else '-1 -1'} {int(state in finals)}"
        yield from row[1:]
    yield "-1 -1 -1 -1 -1"
    if costs and len(names) > 3:
        yield "##cmatrix##"
        spelled = ["", *names[1:]]
        yield from (str(costs.of(upper, lower)) for upper in spelled for lower in spelled)
    yield "##end##"
