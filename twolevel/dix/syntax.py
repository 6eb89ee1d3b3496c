"""What a dictionary is made of."""

from dataclasses import dataclass, field
from typing import NamedTuple

from twolevel.diagnostics import Source
from twolevel.expressions.tree import Place


class Pair(NamedTuple):
    surface: list[str]
    analysis: list[str]


class Regex(NamedTuple):
    text: str
    offset: int


class Entry(NamedTuple):
    """`marks` are those of its direction."""

    pieces: "list[Pair | Regex | Part]"
    weight: float
    marks: tuple[str, ...]
    line: int
    column: int


@dataclass(eq=False)
class Part:
    """A paradigm, or a section if it has a `type`."""

    name: str
    place: Place
    type: str = ""
    entries: list[Entry] = field(default_factory=list)


@dataclass
class Dix:
    """A paradigm comes after all those that it uses."""

    source: Source
    letters: str = ""
    tags: dict[str, str] = field(default_factory=dict)
    paradigms: list[Part] = field(default_factory=list)
    sections: list[Part] = field(default_factory=list)
    # The variants and alternatives that its entries name, and the paradigms that any of them uses.
    variants: set[str] = field(default_factory=set)
    alts: set[str] = field(default_factory=set)
    used: set[str] = field(default_factory=set)

    def offset(self, entry: Entry) -> int:
        return self.source.offset_of(entry.line) + entry.column
