"""A transducer as flat arrays: what the compiler hands on, usable without pynini."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

EPSILON = "@0@"
# Any symbol outside `Network.symbols`: IDENTITY copies it, UNKNOWN does not.
IDENTITY = "@_IDENTITY_SYMBOL_@"
UNKNOWN = "@_UNKNOWN_SYMBOL_@"
# A path with one of these is only analysed, or only generated. Rules skip them, as they do flags.
ANALYSIS_ONLY = "@R._direction.analysis@"
GENERATION_ONLY = "@R._direction.generation@"
# A path starts with one of these if it is in a section of that type of an lttoolbox dictionary.
SECTION_MARKS = {
    kind: f"@P._section.{kind}@" for kind in ("inconditional", "preblank", "postblank")
}
MARKS = frozenset({ANALYSIS_ONLY, GENERATION_ONLY, *SECTION_MARKS.values()})


@dataclass
class Network:
    """Arc `i` leads from `sources[i]` to `targets[i]`; arcs may come in any order.

    `uppers` (the analysis side) and `lowers` (the surface side) index `symbols`, the whole
    alphabet, in which 0 is epsilon. Weights add along a path, and the lowest sum is best.
    `letters` is the alphabet of an lttoolbox dictionary: what words are made of in running text.
    """

    symbols: list[str] = field(default_factory=lambda: [EPSILON])
    state_count: int = 1
    start: int = 0
    finals: dict[int, float] = field(default_factory=dict)
    sources: "array[int]" = field(default_factory=lambda: array("I"))
    targets: "array[int]" = field(default_factory=lambda: array("I"))
    uppers: "array[int]" = field(default_factory=lambda: array("I"))
    lowers: "array[int]" = field(default_factory=lambda: array("I"))
    weights: "array[float]" = field(default_factory=lambda: array("f"))
    letters: str | None = None

    @property
    def is_weighted(self) -> bool:
        return any(self.weights) or any(self.finals.values())

    def inverse(self) -> "Network":
        return replace(self, uppers=self.lowers, lowers=self.uppers)

    def labels(self) -> Iterator[tuple[int, int, float]]:
        """The upper symbol, lower symbol and weight of each arc."""
        return zip(self.uppers, self.lowers, self.weights, strict=True)

    def add_state(self) -> int:
        self.state_count += 1
        return self.state_count - 1

    def add_arc(self, source: int, target: int, upper: int, lower: int, weight: float = 0) -> None:
        self.sources.append(source)
        self.targets.append(target)
        self.uppers.append(upper)
        self.lowers.append(lower)
        self.weights.append(weight)


def directed(network: Network, *, generating: bool = False) -> Network:
    """The paths that analysis takes, or else those that generation takes, without any marks."""
    if MARKS.isdisjoint(network.symbols):
        return network
    symbols = [name for name in network.symbols if name not in MARKS]
    numbers = dict.fromkeys(MARKS, 0) | {name: number for number, name in enumerate(symbols)}
    numbers[ANALYSIS_ONLY if generating else GENERATION_ONLY] = -1
    new = [numbers[name] for name in network.symbols]
    result = Network(symbols, network.state_count, network.start, network.finals)
    arcs = network.sources, network.targets, network.uppers, network.lowers, network.weights
    for source, target, upper, lower, weight in zip(*arcs, strict=True):
        if new[upper] >= 0 and new[lower] >= 0:
            result.add_arc(source, target, new[upper], new[lower], weight)
    result.letters = network.letters
    return result
