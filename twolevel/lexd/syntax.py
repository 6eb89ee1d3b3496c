"""What a lexd file is made of."""

from dataclasses import dataclass, field
from typing import NamedTuple

from twolevel.expressions.tree import Place

ROOT = "PATTERNS"
Symbols = tuple[str, ...]
Tags = frozenset[str]


class Run(NamedTuple):
    """In a regular expression: for each side, the symbols that may stand at each position."""

    left: tuple[Symbols, ...]
    right: tuple[Symbols, ...] | None


class Group(NamedTuple):
    options: tuple[tuple["Run | Group", ...], ...]
    mode: str


class Segment(NamedTuple):
    left: Symbols
    right: Symbols
    tags: Tags
    regex: Group | None = None


class Row(NamedTuple):
    """An entry of a lexicon. `marks` are those of its direction."""

    segments: tuple[Segment, ...]
    place: Place
    marks: Symbols


class Side(NamedTuple):
    """`Name(part)`, or `Name?(part)` if it is optional."""

    name: str
    part: int = 1
    optional: bool = False


class Filter(NamedTuple):
    wanted: Tags = Tags()
    unwanted: Tags = Tags()

    def __or__(self, other: "Filter") -> "Filter":
        return Filter(self.wanted | other.wanted, self.unwanted | other.unwanted)

    def passes(self, tags: Tags) -> bool:
        return self.wanted <= tags and self.unwanted.isdisjoint(tags)


class Token(NamedTuple):
    """`mode` is a quantifier. A sieve is a token without sides whose mode is `<` or `>`."""

    left: Side | None
    right: Side | None
    filter: Filter = Filter()
    mode: str = ""

    @property
    def names(self) -> list[str]:
        return [side.name for side in (self.left, self.right) if side]


class Line(NamedTuple):
    """One way through a line of patterns: each `|` and each operator on tags makes several."""

    tokens: tuple[Token, ...]
    place: Place
    marks: Symbols


@dataclass
class Lexd:
    """What is anonymous has a name that starts with a space."""

    lexicons: dict[str, list[Row]] = field(default_factory=dict)
    patterns: dict[str, list[Line]] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    # The lexicon that each alias names.
    aliases: dict[str, str] = field(default_factory=dict)
    # The letters that are written with several characters, each with its first place.
    clusters: dict[str, Place] = field(default_factory=dict)

    def shown(self, name: str) -> str:
        return self.places[name].text if name.startswith(" ") else name
