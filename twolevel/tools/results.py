"""What a trace finds: the paths that succeed, or what stopped those that came furthest."""

from dataclasses import dataclass
from typing import Literal

from twolevel.diagnostics import Diagnostic


@dataclass(frozen=True)
class Step:
    """One pair of a path. An empty string is a zero.

    The last step of a lexicon entry has the entry as written in `entry`, with its `file` and
    `line`. An entry without symbols is a step with no symbols.
    """

    analysis: str
    lexical: str
    surface: str
    lexicon: str = ""
    entry: str = ""
    file: str = ""
    line: int = 0


@dataclass(frozen=True)
class Change:
    """What a rule or the lexicon of a script made of a string, and where it is written."""

    rule: str
    file: str
    line: int
    before: str
    after: str


@dataclass(frozen=True)
class Route:
    """The steps of one path, with the strings that it spells on the three levels.

    In a script, `steps` are those through the lexc lexicon, and `changes` lead from the analysis
    to the surface.
    """

    analysis: str
    lexical: str
    surface: str
    weight: float
    steps: tuple[Step, ...]
    changes: tuple[Change, ...] = ()


@dataclass(frozen=True)
class Stop:
    """Why `route` could go no further.

    `name` is that of the rule, lexicon or flag, or the symbol that the alphabet lacks. `pair` is
    the pair that was refused, `.#.` for the end of the word, or empty if there was none to try.
    `diagnostic` says all this in a sentence, at the place of the rule or lexicon.
    """

    kind: Literal["rule", "lexicon", "flag", "alphabet"]
    name: str
    pair: str
    route: Route
    diagnostic: Diagnostic

    @property
    def summary(self) -> str:
        """The message, with the file and line after it."""
        message, file, line = self.diagnostic.message, self.diagnostic.file, self.diagnostic.line
        return f"{message} ({file}:{line})" if file else message


@dataclass(frozen=True)
class Trace:
    """`stops` is empty when there are `routes`; the furthest is first. `cut`: there was more."""

    routes: tuple[Route, ...]
    stops: tuple[Stop, ...]
    cut: bool = False

    def __bool__(self) -> bool:
        return bool(self.routes)
