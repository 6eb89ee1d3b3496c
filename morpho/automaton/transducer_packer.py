"""Packs a network into the section that _graph.pxd describes, and unpacks it again.

Two things are made plain first, so that the kernel need not know of them. A surface symbol of
several characters becomes a chain of letters, and a flag diacritic gets an arc of its own.
"""

import struct
import unicodedata
from array import array
from collections import Counter
from typing import NamedTuple

from morpho.automaton._graph import Graph, Kind
from morpho.automaton._graph_packer import number_labels, pack_arcs, renumber
from morpho.errors import MorphoError
from morpho.limits import MAX_WORD_BYTES
from twolevel.network import ANALYSIS_ONLY, EPSILON, GENERATION_ONLY, IDENTITY, UNKNOWN, Network
from twolevel.symbols import FLAG

_SPECIAL = (EPSILON, IDENTITY, UNKNOWN)
_DIRECTIONS = {ANALYSIS_ONLY: Kind.ANALYSIS_ONLY, GENERATION_ONLY: Kind.GENERATION_ONLY}
# No symbol of a network can have this name.
_END = "\0"
_LETTER_BITS, _OUTSIDE_BIT, _END_BIT = 62, 62, 63
_MOST_FLAG_NAMES = 32_767
_MOST_WEIGHT = 1e29
_APOSTROPHES = "'’‘`´·"


class _Label(NamedTuple):
    upper: str
    lower: str
    action: str
    weight: float


class _Arcs:
    """The arcs of a network, each with a plain label."""

    def __init__(self, network: Network) -> None:
        self.state_count = network.state_count
        self.sources, self.targets = array("I", network.sources), array("I", network.targets)
        self.labels: dict[_Label, int] = {}
        found, self.numbers = number_labels(network.uppers, network.lowers, network.weights)
        names = [EPSILON, *network.symbols[1:]]
        chains = [
            [self._number(label) for label in _plain(names[upper], names[lower], weight)]
            for upper, lower, weight in found
        ]
        last = array("I", [chain[-1] for chain in chains])
        _, long = renumber(self.numbers, last, bytes(len(chain) > 1 for chain in chains))
        for arc, label in long:
            for number in chains[label][:-1]:
                self._add(self.sources[arc], number, self.state_count)
                self.sources[arc] = self.state_count
                self.state_count += 1
        for state, weight in network.finals.items():
            self._add(state, self._number(_Label(EPSILON, EPSILON, _END, weight)), state)

    def _number(self, label: _Label) -> int:
        if not abs(label.weight) < _MOST_WEIGHT:
            raise MorphoError(f"the weight {label.weight} is out of range")
        return self.labels.setdefault(label, len(self.labels))

    def _add(self, source: int, number: int, target: int) -> None:
        self.sources.append(source)
        self.numbers.append(number)
        self.targets.append(target)


def pack_transducer(network: Network) -> bytes:
    arcs = _Arcs(network)
    used = {name for label in arcs.labels for name in label[:3]}
    if used & {IDENTITY, UNKNOWN}:
        # What "any other symbol" means depends on the whole alphabet.
        used.update(network.symbols[1:])
    names = [*_SPECIAL, *sorted(used - set(_SPECIAL))]
    number = {name: index for index, name in enumerate(names)}
    surface = {network.symbols[lower] for lower in set(network.lowers)}
    ordered = sorted(arcs.labels, key=lambda label: (number[label.lower], label))
    rank = {arcs.labels[label]: index for index, label in enumerate(ordered)}
    ranks = array("I", [rank[number] for number in range(len(rank))])
    bits = _mask_bits(arcs, renumber(arcs.numbers, ranks, bytes(len(ranks)))[0])
    reads = [_END if label.action == _END else label.lower for label in ordered]
    masks, states, packed_arcs = pack_arcs(
        arcs.state_count,
        arcs.sources,
        arcs.numbers,
        arcs.targets,
        array("Q", [0 if name == EPSILON else 1 << bits[name] for name in reads]),
    )
    pairs = b"".join(
        struct.pack("<3If", number[upper], number[lower], number[action], weight)
        for upper, lower, action, weight in ordered
    )
    symbols, text, features = _pack_symbols(names, bits, surface)
    counts = (len(names), len(ordered), len(masks), arcs.state_count, len(arcs.sources), len(text))
    header = struct.pack("<8I", *counts, network.start, features)
    return b"".join((header, masks, pairs, symbols, text, states, packed_arcs))


def unpack_transducer(graph: Graph) -> Network:
    state_count, start, names = graph.outline()
    kept = [name for name in names if name != _END]
    number = {name: index for index, name in enumerate(kept)}
    network = Network(kept, state_count, start)
    graph.fill(network, array("I", [number.get(name, 0) for name in names]))
    return network


def flag_numbers(names: list[str]) -> dict[str, tuple[int, int, int]]:
    """The kind, the feature and the value of each symbol that is a flag."""
    features: dict[str, int] = {"": 0}
    values: dict[str | None, int] = {None: 0}
    found = {
        flag[0]: (
            int(_DIRECTIONS.get(flag[0]) or Kind[f"FLAG_{flag[1]}"]),
            features.setdefault(flag[2], len(features)),
            values.setdefault(flag[3], len(values)),
        )
        for flag in filter(None, map(FLAG.fullmatch, names))
    }
    if max(len(features), len(values)) > _MOST_FLAG_NAMES + 1:
        raise MorphoError(f"more than {_MOST_FLAG_NAMES} flag features or values")
    return found


def _plain(upper: str, lower: str, weight: float) -> list[_Label]:
    flags = [name for name in dict.fromkeys((upper, lower)) if FLAG.fullmatch(name)]
    upper, lower = (EPSILON if name in flags else name for name in (upper, lower))
    chain = [_Label(EPSILON, EPSILON, flag, 0) for flag in flags]
    if not flags or (upper, lower) != (EPSILON, EPSILON):
        first, *rest = [lower] if lower in _SPECIAL else list(lower)
        chain.append(_Label(upper, first, EPSILON, 0))
        chain += [_Label(EPSILON, letter, EPSILON, 0) for letter in rest]
    return [chain[0]._replace(weight=weight), *chain[1:]]


def _mask_bits(arcs: _Arcs, counts: list[int]) -> dict[str, int]:
    """The commonest letters get a bit each; rarer ones share with the rarest of those."""
    labels = list(arcs.labels)
    uses: Counter[str] = Counter()
    for number, count in enumerate(counts):
        uses[labels[number].lower] += count
    letters = sorted(set(uses) - set(_SPECIAL), key=lambda letter: (-uses[letter], letter))
    half = _LETTER_BITS // 2
    bits = {
        letter: rank if rank < _LETTER_BITS else _LETTER_BITS - 1 - rank % half
        for rank, letter in enumerate(letters)
    }
    return {**bits, IDENTITY: _OUTSIDE_BIT, UNKNOWN: _OUTSIDE_BIT, _END: _END_BIT}


def _pack_symbols(
    names: list[str], bits: dict[str, int], surface: set[str]
) -> tuple[bytes, bytes, int]:
    records, text = bytearray(), bytearray()
    flags = flag_numbers(names)
    for name in names:
        kind, feature, value = flags.get(name) or (_kind(name, name in surface), 0, 0)
        encoded = name.encode()
        if len(encoded) > MAX_WORD_BYTES:
            raise MorphoError(f"the symbol {name[:30]}… is longer than {MAX_WORD_BYTES} bytes")
        bit = bits.get(name, _OUTSIDE_BIT)
        records += struct.pack("<IHBBHh", len(text), len(encoded), kind, bit, feature, value)
        text += encoded
    return bytes(records), bytes(text), 1 + max((flag[1] for flag in flags.values()), default=0)


def _kind(name: str, on_surface: bool) -> Kind:
    """A symbol of several characters is a tag, unless it is a letter such as `ch`, `Ng` or `ng'`.

    One that is written in words may also have more capitals, a tone's number or a length mark.
    """
    if name in _SPECIAL:
        return Kind(_SPECIAL.index(name))
    if name == _END:
        return Kind.END
    signs = "".join(
        c for c in name if unicodedata.category(c)[0] not in "LM" and c not in _APOSTROPHES
    )
    if on_surface:
        spelled = not signs.strip("0123456789¹²³⁴⁵:-") and name[0] not in signs
    else:
        spelled = not signs and sum(character.isupper() for character in name) < 2
    return Kind.LETTER if len(name) == 1 or spelled else Kind.TAG
