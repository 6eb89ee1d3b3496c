"""What a twolc file says, once its sets, definitions and variables are put in."""

from dataclasses import dataclass, field
from typing import NamedTuple

from twolevel.diagnostics import Diagnostic, Source
from twolevel.expressions.tree import Node

Pair = tuple[str, str]


class Rule(NamedTuple):
    """A rule's name and where it stands."""

    name: str
    source: Source
    offset: int

    @property
    def line(self) -> int:
        return self.source.line_of(self.offset)

    def diagnostic(self, message: str) -> Diagnostic:
        return self.source.diagnostic(self.offset, message)

    def __str__(self) -> str:
        return f'"{self.name}" ({self.source.name}:{self.line})'


class Pattern(NamedTuple):
    """The feasible pairs with these symbols on each side; None is any symbol."""

    lexical: frozenset[str] | None
    surface: frozenset[str] | None
    # A bare # matches the edge of the word as well as the symbol #.
    edge: bool
    text: str
    offset: int


class Case(NamedTuple):
    """One rule with one value for each of its variables.

    The centre is a union of patterns or, for the long arrows, any expression. The contexts are a
    tree over "context" nodes, each with a left and a right side.
    """

    rule: Rule
    arrow: str
    long: bool
    centre: Node
    contexts: Node


@dataclass
class Twolc:
    # Ordered, so that equal sources give equal output.
    pairs: dict[Pair, None] = field(default_factory=dict)
    diacritics: list[str] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)
