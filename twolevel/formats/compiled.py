"""What the readers of other tools' binary files share."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

from twolevel.automata.graph import TooLarge
from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.network import Network

Side = Literal["upper", "lower"]


class Part(NamedTuple):
    """A network as its file has it, with the input side above. `surface` is the format's custom.

    `foma` says that its flags are obeyed as foma obeys them.
    """

    network: Network
    name: str = ""
    surface: Side = "lower"
    foma: bool = False


class Unsupported(ValueError):
    """A file that may be whole, but is of a kind that is not read."""


class Cursor:
    """Little-endian values. Reading past the end is a ValueError."""

    def __init__(self, content: bytes) -> None:
        self.content, self.at = content, 0

    @property
    def left(self) -> int:
        return len(self.content) - self.at

    def sees(self, magic: bytes) -> bool:
        return self.content.startswith(magic, self.at)

    def take(self, size: int) -> memoryview:
        if not 0 <= size <= self.left:
            raise ValueError("it ends too early")
        self.at += size
        return memoryview(self.content)[self.at - size : self.at]

    def unpack(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(f"<{layout}", self.take(struct.calcsize(f"<{layout}")))

    def counted_text(self) -> str:
        return str(self.take(self.unpack("i")[0]), "utf-8")

    def text_until_zero(self) -> str:
        text = str(self.take(self.content.find(0, self.at) - self.at), "utf-8")
        self.at += 1
        return text


@contextmanager
def reading(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except Unsupported as error:
        raise GrammarError(Diagnostic(str(error), name)) from None
    except ValueError as error:
        cause = "a symbol is not Unicode" if isinstance(error, UnicodeError) else error
        raise GrammarError(Diagnostic(f"a damaged {kind} file: {cause}", name)) from None
    except TooLarge:
        raise GrammarError(Diagnostic("the transducer grows too large to read", name)) from None
