"""What an expression can refer to: definitions, functions and files."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from twolevel.diagnostics import Warn, ignore
from twolevel.expressions.tree import Node, Place


class Mode(NamedTuple):
    """How to compose: foma's `flag-is-epsilon` and `compose-tristate`.

    `skip_unnamed` is for rules beside a lexicon: each skips the flags that it does not name.
    """

    skip_flags: bool = False
    tristate: bool = False
    skip_unnamed: bool = False


BETWEEN_STAGES = Mode(skip_unnamed=True)


class Function(NamedTuple):
    """As in foma, the body is read anew at each call, with the definitions of that moment."""

    parameters: tuple[str, ...]
    body: Place


@dataclass
class Scope:
    definitions: dict[str, Node] = field(default_factory=dict)
    functions: dict[tuple[str, int], Function] = field(default_factory=dict)
    mode: Mode = field(default_factory=Mode)
    # Takes the kind of file, which is what stands between `@` and its name, and the name.
    read: Callable[[str, str, Place], Node] | None = None
    warn: Warn = ignore
    # See `Rule.faithful`.
    faithful: bool = False
    # The symbols of several characters that stood without quotes, where a name could stand.
    bare: list[Node] = field(default_factory=list)
