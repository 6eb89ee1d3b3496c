"""Find the few patterns that mend most of a tokeniser's errors.

Each error proposes the patterns that fit it. The one that mends the most, less what it breaks,
is taken, until none is worth its line. A set of examples is an integer with a bit for each, so
what a pattern fits is an AND of its items.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from morpho.text.tokeniser.atoms import Names
from morpho.text.tokeniser.rules import Pattern, Place

_BREAKING = 1.2  # what a new error weighs against a mended one
_ROUNDS = 3
_MOST_RULES = 400
_MOST_PROPOSERS = 150  # errors in one round, which bounds the time for a noisy treebank


class Example(NamedTuple):
    place: Place
    default: bool
    gold: bool


class Style(NamedTuple):
    """`propose` gives the patterns for an error, and `price` the errors that one must mend."""

    propose: Callable[[Place], Iterator[Pattern]]
    price: Callable[[Pattern], float]


class _Rule(NamedTuple):
    rank: int
    refuses: bool
    pattern: Pattern
    fits: int


def learn_patterns(
    examples: Sequence[Example], style: Style
) -> tuple[list[str], list[str], list[int]]:
    """The patterns that say yes, those that say no, and which examples are still wrong."""
    search = _Search(examples, style)
    for _ in range(_ROUNDS):
        if not search.extend():
            break
    search.prune()
    rules = sorted(search.rules, key=lambda rule: (rule.rank, str(rule.pattern)))
    yes, no = ([str(r.pattern) for r in rules if r.refuses == side] for side in (False, True))
    return yes, no, _members(search.errors(search.rules))


class _Search:
    def __init__(self, examples: Sequence[Example], style: Style) -> None:
        self._examples, self._style = examples, style
        self._holders: dict[tuple[int, str], list[int]] = defaultdict(list)
        for number, ((marks, left, right), _, _) in enumerate(examples):
            for slot, names in enumerate((*left[::-1], marks, *right), -len(left)):
                for name in names:
                    self._holders[slot, name].append(number)
        self._sets: dict[tuple[int, str], int] = {}
        self._gold = self._set([n for n, example in enumerate(examples) if example.gold])
        self._default = self._set([n for n, example in enumerate(examples) if example.default])
        self.rules: list[_Rule] = []
        self._wrong = self._gold ^ self._default
        self._taken: dict[tuple[int, bool], int] = {}

    def errors(self, rules: list[_Rule]) -> int:
        said = self._default
        for rule in sorted(rules, key=lambda rule: rule[:2]):
            said = said & ~rule.fits if rule.refuses else said | rule.fits
        return said ^ self._gold

    def extend(self) -> bool:
        wrong = [self._examples[number] for number in _members(self._wrong)]
        wrong = wrong[:: len(wrong) // _MOST_PROPOSERS + 1]
        proposed = {(p, not e.gold) for e in set(wrong) for p in self._style.propose(e.place)}
        heap = [(-worth, *p) for p in proposed if (worth := self._worth(self._rule(*p))) > 0]
        heapq.heapify(heap)
        before = len(self.rules)
        while heap and len(self.rules) < _MOST_RULES:
            _, pattern, refuses = heapq.heappop(heap)
            rule = self._rule(pattern, refuses)
            worth = self._worth(rule)
            if worth > 0 and heap and worth < -heap[0][0]:
                heapq.heappush(heap, (-worth, pattern, refuses))
            elif worth > 0 and pattern.reads_back():
                reached = self._reached(rule)
                self._wrong = self._wrong & ~reached | reached & self._against(rule)
                self.rules.append(rule)
                self._taken.clear()
        return len(self.rules) > before

    def prune(self) -> None:
        """Drop the rules that later ones made needless."""
        errors = self._wrong.bit_count()
        for rule in self.rules[::-1]:
            others = [other for other in self.rules if other is not rule]
            if (without := self.errors(others).bit_count()) <= errors:
                self.rules, errors = others, without

    def _rule(self, pattern: Pattern, refuses: bool) -> _Rule:
        fits = 0
        for part in pattern.parts:
            fits |= self._fits(part)
        return _Rule(pattern.rank, refuses, pattern, fits)

    def _fits(self, pattern: Pattern) -> int:
        fits = -1
        items = (*pattern.left[::-1], pattern.mark, *pattern.right)
        for key in enumerate(items, -len(pattern.left)):
            if key not in self._sets:
                self._sets[key] = self._set(self._holders[key])
            fits &= self._sets[key]
        return fits

    def _reached(self, rule: _Rule) -> int:
        """What a rule fits and no stronger one does."""
        key = rule[:2]
        if key not in self._taken:
            self._taken[key] = 0
            for other in self.rules:
                if other[:2] >= key:
                    self._taken[key] |= other.fits
        return rule.fits ^ (rule.fits & self._taken[key])

    def _against(self, rule: _Rule) -> int:
        return self._gold if rule.refuses else ~self._gold

    def _worth(self, rule: _Rule) -> float:
        reached = self._reached(rule)
        mended = (reached & self._wrong).bit_count()
        if not mended:
            return 0
        against = reached & self._against(rule)
        still = (against & self._wrong).bit_count()
        broken = against.bit_count() - still
        return mended - still - _BREAKING * broken - self._style.price(rule.pattern)

    def _set(self, numbers: list[int]) -> int:
        bits = bytearray(len(self._examples) // 8 + 1)
        for number in numbers:
            bits[number >> 3] |= 1 << (number & 7)
        return int.from_bytes(bits, "little")


def _members(bits: int) -> list[int]:
    return [number for number, bit in enumerate(reversed(f"{bits:b}")) if bit == "1"]


def sides(atoms: Sequence[Names], shortest: int) -> list[Names]:
    """Each way to name the nearest `shortest` or more of the atoms."""
    found: list[Names] = [()]
    level: list[Names] = [()]
    for names in atoms:
        level = [(*side, name) for side in level for name in names]
        found += level
    return [side for side in found if len(side) >= shortest]
