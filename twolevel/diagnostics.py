"""Source texts, and messages that point into them."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from os.path import splitext

from twolevel.errors import MorphoError

# Joiners (U+200C, U+200D) are left out: many scripts spell with them.
_INVISIBLE = re.compile(
    "[\x02-\x08\x0b\x0c\x0e-\x1f\x7f-\xa0\xad\u1680\u2000-\u200b\u200e\u200f"
    "\u2028-\u202f\u205f-\u2064\u3000\ufeff]"
)
_PACKED = re.compile(r"\.(gz|xz)$", re.IGNORECASE)


@dataclass(frozen=True)
class Diagnostic:
    """A message about a place. Lines and columns count from 1, and 0 means none."""

    message: str
    file: str = ""
    line: int = 0
    column: int = 0
    text: str = ""

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{place}: {self.message}" if place else self.message


Warn = Callable[[Diagnostic], None]


class GrammarError(MorphoError):
    """A grammar that cannot be compiled, or a request that it cannot answer."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


@dataclass(frozen=True)
class Source:
    """A text and the name that messages give it. A byte-order mark and CRs change nothing."""

    name: str
    text: str
    first_line: int = 1

    def __post_init__(self) -> None:
        text = self.text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        object.__setattr__(self, "text", text)

    @property
    def suffix(self) -> str:
        """The ending of the name, past that of a compressed file."""
        return splitext(_PACKED.sub("", self.name))[1].lower()

    @property
    def stem(self) -> str:
        return splitext(_PACKED.sub("", self.name))[0]

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *map(re.Match.end, re.finditer("\n", self.text))]

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset) + self.first_line - 1

    def offset_of(self, line: int) -> int:
        """Of a line of the text, counted from 1."""
        return self._line_starts[min(line, len(self._line_starts)) - 1]

    def seen_from(self, other: "Source", offset: int) -> str:
        """A line of this text, as a message about the other names it."""
        return f"line {self.line_of(offset)}" + f" of {self.name}" * (self is not other)

    def diagnostic(self, offset: int, message: str) -> Diagnostic:
        line = self.line_of(offset)
        start = self._line_starts[line - self.first_line]
        end = self.text.find("\n", start)
        text = self.text[start : end if end >= 0 else None]
        return Diagnostic(message, self.name, line, offset - start + 1, text)

    def error(self, offset: int, message: str) -> GrammarError:
        return GrammarError(self.diagnostic(offset, message))


def ignore(_: Diagnostic) -> None:
    """The `warn` of a caller who gave none."""


def check_characters(source: Source, warn: Warn, comments: str = "!", escape: str = "%") -> None:
    """Warn once about each invisible character that stands unescaped outside comments."""
    for forbidden in "\x00\x01":
        if (offset := source.text.find(forbidden)) >= 0:
            raise source.error(offset, f"control character U+{ord(forbidden):04X}: is this text?")
    if not _INVISIBLE.search(source.text):
        return
    sign = re.escape(escape)
    # Only the languages that escape with % have strings in quotes.
    shielded = rf'{sign}.|"[^"]*"|\.#' if escape == "%" else f"{sign}."
    plain = f'[^%"{comments}]' if escape == "%" else f"[^{sign}{comments}]"
    before_comment = re.compile(f"(?>{shielded}|{plain})*+")
    places: dict[str, list[int]] = {}
    start = 0
    for line in source.text.split("\n"):
        if _INVISIBLE.search(line) and (code := before_comment.match(line)):
            bare = re.sub(shielded, lambda match: " " * len(match[0]), code[0])
            for match in _INVISIBLE.finditer(bare):
                places.setdefault(match[0], []).append(start + match.start())
        start += len(line) + 1
    for character, offsets in places.items():
        name = f"U+{ord(character):04X} {unicodedata.name(character, 'control').lower()}"
        message = f"invisible character {name} is read as a letter; "
        message += f"write {escape} before it if you mean it"
        warn(source.diagnostic(offsets[0], message + elsewhere(len(offsets) - 1)))


def elsewhere(count: int) -> str:
    return f" (and in {count} more {'place' if count == 1 else 'places'})" if count else ""
