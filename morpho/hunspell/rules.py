"""Entries and affix rules, and what the options of an .aff file make of their flags."""

import re
from functools import lru_cache
from typing import NamedTuple

Flags = tuple[int, ...]
# Flags that no file has: those of a forbidden word by default, of an entry that is there only to
# let a word such as `OpenOffice` be written in capitals, and of one from the user's own list.
FORBIDDING, HIDING, USERS = 65510, 65511, 65512

_POSITION = re.compile(r"\[(\^?)([^]]*)\]?|(.)", re.DOTALL)


class Entry(NamedTuple):
    """`fields` is the morphological description as written. `file` numbers the dictionaries."""

    stem: str
    flags: Flags
    fields: str = ""
    file: int = 0
    line: int = 0


class Rule(NamedTuple):
    """An affix. `condition` has a set of letters for each place, from the word's edge inwards.

    A set starts with + if the letter must be in it, and with - if it must not. A dot is Hunspell's
    in the suffixes of UTF-8: after a letter of ASCII, it also takes the next if that is none.
    """

    is_prefix: bool
    flag: int
    crosses: bool
    strip: str
    append: str
    condition: tuple[str, ...]
    continuation: Flags
    fields: str
    line: int = 0

    def fits(self, word: str, whole: bool) -> bool:
        """With `whole`, the rule may strip all of the word."""
        if len(word) < max(len(self.strip) + (not whole), len(self.condition)):
            return False
        if not (word.startswith if self.is_prefix else word.endswith)(self.strip):
            return False
        letters, at = word if self.is_prefix else word[::-1], 0
        for place in self.condition:
            if at >= len(letters) or (place.find(letters[at], 1) > 0) != (place[0] == "+"):
                return False
            at += 1 + (place == "." and letters[at] < "\x80" <= letters[at + 1 : at + 2])
        return True

    def applied(self, word: str) -> str:
        if self.is_prefix:
            return self.append + word[len(self.strip) :]
        return word[: len(word) - len(self.strip)] + self.append


@lru_cache(1 << 16)
def parse_condition(text: str, at_start: bool, dot: str) -> tuple[str, ...]:
    places = tuple(
        (dot if single == "." else f"+{single}") if single else "+-"[bool(negated)] + letters
        for negated, letters, single in _POSITION.findall(text)
    )
    return () if text == "." else places if at_start else places[::-1]


def field(fields: str, name: str) -> str:
    """The first value of a field such as `st:`, or nothing."""
    return next((part[3:] for part in fields.split() if part.startswith(name)), "")


def values(fields: str, *names: str) -> list[str]:
    return [part[3:] for part in fields.split() if part.startswith(names)]
