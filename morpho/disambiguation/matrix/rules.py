"""Context rules: sequences of up to five categories, of three kinds.

    forbid     DET VERB+Fin
    prefer     AUX "stato"[VERB>NOUN]
    undecided  DET * "porta"[NOUN,VERB]

All are matched at once, by shift-and: each item of each rule is a bit, and a path's state has the
bits of the items up to which some rule fits it.
"""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from morpho.disambiguation.candidates.wildcards import (
    CategoryPattern,
    category_parts,
    split,
    wildcard,
)
from morpho.disambiguation.protocol import Notation
from morpho.errors import suggestion, warn
from morpho.files.table_lines import Line, table_lines
from morpho.folding import fold

LONGEST = 5
KINDS = FORBID, PREFER, UNDECIDED = "forbid", "prefer", "undecided"

_ITEM = re.compile(r'(?:"((?:\\.|[^\\"])+)")?(?:\[((?:\\.|[^\\\[\]])+)\])?')
_FOCUS = {PREFER: ">", UNDECIDED: ","}


class Item(NamedTuple):
    """One word of a rule. The word that a rule is about has several `choices`."""

    form: re.Pattern[str] | None
    choices: tuple[CategoryPattern, ...]

    def named(self, categories: Collection[str]) -> set[str]:
        return {name for choice in self.choices for name in choice.among(categories)}

    def fitting(self, kind: str, form: str, categories: Collection[str]) -> Collection[str]:
        """The categories of a word with which a path fits this item."""
        if self.form and not (form and self.form.match(form)):
            return ()
        found = [choice.among(categories) for choice in self.choices]
        if len(found) == 1:
            return found[0]
        if not all(found):
            return ()
        if kind == PREFER:
            return set(found[1]) - set(found[0])
        return categories if len(self.named(categories)) > 1 else ()


class Rule(NamedTuple):
    kind: str
    items: tuple[Item, ...]
    line: Line

    @property
    def name(self) -> str:
        return f"{self.kind} {os.path.basename(self.line.file)}:{self.line.number}"

    @property
    def focus(self) -> int:
        return next(i for i, item in enumerate(self.items) if len(item.choices) > 1)


class Rules:
    def __init__(self, lines: Iterable[str], file: str, notation: Notation) -> None:
        self._rules = [_rule(line, notation) for line in table_lines(lines, file)]
        self._ending_at: dict[int, Rule] = {}
        #: The first item of each rule; the last of each; the last of those that stop a path.
        self.starts = self.ends = self.stops = 0
        size = 0
        for rule in self._rules:
            self.starts |= 1 << size
            size += len(rule.items)
            self._ending_at[size] = rule
            self.ends |= 1 << size - 1
            self.stops |= (rule.kind != UNDECIDED) << size - 1

    def __bool__(self) -> bool:
        return bool(self._rules)

    def bits(self, form: str, categories: Collection[str]) -> dict[str, int]:
        """For each category of a word, the items that it fits."""
        bits, form = dict.fromkeys(categories, 0), fold(form)
        items = ((rule.kind, item) for rule in self._rules for item in rule.items)
        for place, (kind, item) in enumerate(items):
            for category in item.fitting(kind, form, categories):
                bits[category] |= 1 << place
        return bits

    def matches(self, path: Sequence[int]) -> Iterator[tuple[Rule, int]]:
        """Each rule that fits a path of `bits`, and where it starts."""
        state = 0
        for at, bits in enumerate(path, 1):
            state = (state << 1 | self.starts) & bits
            ended = state & self.ends
            while ended:
                rule = self._ending_at[(ended & -ended).bit_length()]
                yield rule, at - len(rule.items)
                ended &= ended - 1

    def check(self, categories: Collection[str]) -> None:
        """Warn of each name that no category has, as after a change of the category set."""
        parts = sorted({part for category in categories for part in category_parts(category)})
        for rule in self._rules:
            for field, item in enumerate(rule.items, 1):
                for choice in item.choices:
                    if not any(map(choice.fits, categories)):
                        cause = f"no category fits {choice.text}{suggestion(choice.text, parts)}"
                        warn(rule.line.error(cause, field))


def _rule(line: Line, notation: Notation) -> Rule:
    kind, *fields = line.fields
    if kind not in KINDS:
        raise line.error(f"a rule begins with {', '.join(KINDS)}{suggestion(kind, KINDS)}", 0)
    if not 1 <= len(fields) <= LONGEST:
        raise line.error(f"a rule has 1 to {LONGEST} categories, and this one has {len(fields)}")
    items = tuple(_item(line, field, notation) for field in range(1, len(line.fields)))
    sizes = [len(item.choices) for item in items if len(item.choices) > 1]
    if kind == PREFER and sizes != [2]:
        raise line.error("one word must name the right and the wrong category, as in [SCONJ>PRON]")
    if kind == UNDECIDED and len(sizes) != 1:
        raise line.error("one word must name the categories to keep, as in [SCONJ,PRON]")
    return Rule(kind, items, line)


def _item(line: Line, field: int, notation: Notation) -> Item:
    kind, text = line.fields[0], line.fields[field]
    if text[0] not in '"[':
        return Item(None, (CategoryPattern(text, notation),))
    item = _ITEM.fullmatch(text)
    if not item:
        raise line.error('expected CATEGORY, "form" or "form"[CATEGORY], with no space', field)
    inside = item[2] or "*"
    for owner, separator in _FOCUS.items():
        if owner != kind and len(split(inside, separator)) > 1:
            raise line.error(f"{separator} in brackets is for {owner} rules", field)
    choices = split(inside, _FOCUS[kind]) if kind in _FOCUS else [inside]
    if not all(choices):
        raise line.error("a category is missing", field)
    patterns = tuple(CategoryPattern(choice, notation) for choice in choices)
    return Item(wildcard(fold(item[1])) if item[1] else None, patterns)
