"""Guesses for an unknown word, from what known words with the same ending are.

`googlavano` ends like `parlavano`, so it gets the rule "cut 4 letters, append `re`" with the tags
of that form. compiling/guesser_training.py writes the three sections that the kernel reads:

    guesser/endings   key automaton: case mark + reversed ending -> offset in guesser/choices
    guesser/choices   count u8, then for each choice: rule u16, weight u8 in tenths
    guesser/rules     JSON: {"tags": [...], "rules": [[prefix, cut, append, [tag numbers]], ...]}
"""

import struct
from functools import partial
from typing import Any

from morpho.analysis._finder import Guesser
from morpho.cache import Memo
from morpho.files.container import Container

ENDINGS, CHOICES, RULES = "guesser/endings", "guesser/choices", "guesser/rules"
CHOICE = struct.Struct("<HB")
LONGEST_ENDING = 7


def ending_key(word: str, length: int = LONGEST_ENDING) -> bytes:
    mark = "A" if word[:1].isupper() else "a"
    return (mark + word[: -length - 1 : -1]).encode(errors="replace")


def open_guesser(container: Container, name_tag: str) -> Guesser | None:
    endings, choices = container.get(ENDINGS), container.get(CHOICES)
    if endings is None or choices is None:
        return None
    rules = Memo[int, object](partial(_rule, container, container.json(RULES)), 1 << 16)
    return Guesser(endings, choices, rules, name_tag, partial(container.damaged, RULES))


def _rule(container: Container, table: Any, number: int) -> object:
    try:
        prefix, cut, append, numbers = table["rules"][number]
        tags = tuple(str.encode(table["tags"][tag]) for tag in numbers)
        return (
            str.encode(prefix),
            len(prefix),
            min(abs(int(cut)), 1 << 20),
            str.encode(append),
            tags,
        )
    except (LookupError, TypeError, ValueError, OverflowError):
        raise container.damaged(RULES) from None
