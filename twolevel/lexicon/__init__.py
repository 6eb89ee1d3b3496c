"""What the compiler and the tools ask of a lexicon, whether it is lexc, lexd or a dictionary."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from twolevel.automata.graph import Transducer
from twolevel.diagnostics import Diagnostic, Source
from twolevel.expressions.tree import Node, Place
from twolevel.limits import MAX_STATES
from twolevel.network import ANALYSIS_ONLY, GENERATION_ONLY
from twolevel.symbols import SymbolTable

if TYPE_CHECKING:
    from twolevel.calculus.machine import Calculus, Machine
    from twolevel.rules.ruleset import RuleSet

# The upper symbol of a label whose lower one is the number of the entry that ends there.
ENTRY_END = -1
_DIRECTIONS = {"Dir/LR": ANALYSIS_ONLY, "Dir/RL": GENERATION_ONLY}


class Selection(NamedTuple):
    """How to read Apertium's lexicons.

    `directions` obeys the comments `Dir/LR` and `Dir/RL` in lexc and lexd. `variant` and `alt`
    choose among the entries of a .dix file. `graphemes` says whether in lexd a letter and its
    combining marks are one symbol ("whole") or several ("split"), or lets the rules decide.
    """

    directions: bool = False
    variant: str = ""
    alt: str = ""
    graphemes: str = "auto"


EVERYTHING = Selection()


class Entry(NamedTuple):
    """Either two strings, as they are written, or a regular expression with its text as both.

    Outside lexc, an entry may have no continuation, and one of no lexicon only enters another.
    """

    lexicon: str
    upper: str
    lower: str
    regex: Node | None
    continuation: str
    weight: float
    source: Source
    offset: int

    def diagnostic(self, message: str) -> Diagnostic:
        return self.source.diagnostic(self.offset, message)

    @property
    def written(self) -> str:
        return f"{self} {self.continuation}".strip() or "0"

    def __str__(self) -> str:
        return self.upper if self.upper == self.lower else f"{self.upper}:{self.lower}"


class Lexicon(ABC):
    """`marked` adds ENTRY_END labels, which number the `entries`, for tools that name them."""

    root: str
    entries: list[Entry]
    # Where each lexicon, pattern, paradigm or section is defined.
    places: Mapping[str, Place]
    # The characters that belong to words, if the lexicon declares them.
    letters: str | None = None

    @abstractmethod
    def __call__(
        self, calculus: "Calculus", *operands: "Machine", marked: bool = False
    ) -> "Machine":
        """The operands are those of its `node`."""

    @abstractmethod
    def lint(self, rules: "RuleSet | None") -> Iterator[Diagnostic]:
        """What compiling does not report."""

    def transducer(self, table: SymbolTable, *, marked: bool = False) -> Transducer:
        from twolevel.calculus.machine import Calculus
        from twolevel.calculus.networks import to_transducer

        return to_transducer(self(Calculus(hfst=True, limit=MAX_STATES // 4), marked=marked), table)

    def node(self) -> Node:
        return Node("computed", (), self, self.places[self.root])

    def kind_of(self, name: str) -> str:
        """What the format calls the part with this name."""
        return "lexicon"


def direction_marks(line: str) -> tuple[str, ...]:
    """Apertium's builds leave out every line that holds the other direction's comment."""
    if "Dir/" not in line:
        return ()
    return tuple(mark for comment, mark in _DIRECTIONS.items() if comment in line)
