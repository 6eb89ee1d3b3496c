"""Tests of a word's context. Each gives the readings of the word for which it holds, as bits.

Only agreement tells one reading from another; every other test gives all the bits or none.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from morpho import limits
from morpho.disambiguation.candidates.categories import agree
from morpho.disambiguation.cascade.patterns import EDGE, Pattern, View, forms_of_all, forms_of_any

EVERY = -1


class Condition(Protocol):
    def holds(self, views: Sequence[View], at: int) -> int: ...

    @property
    def forms(self) -> frozenset[str] | None:
        """The only forms of the word itself for which it can hold, if that is known."""


@dataclass(frozen=True)
class Test:
    """Holds if the word at any of the `offsets` fits: with all its readings if it is `certain`,
    else with some. Words that are certainly `past` are not counted."""

    offsets: Sequence[int]
    pattern: Pattern
    certain: bool = False
    past: Pattern | None = None
    agreeing: Sequence[str] = ()

    @property
    def forms(self) -> frozenset[str] | None:
        return self.pattern.forms if list(self.offsets) == [0] else None

    def holds(self, views: Sequence[View], at: int) -> int:
        found = 0
        for offset in self.offsets:
            view = _seen(views, at, self._distance(views, at, offset) if self.past else offset)
            bits = view[self.pattern]
            if bits == view.every or (bits and not self.certain):
                if not self.agreeing:
                    return EVERY
                others = [facts for i, facts in enumerate(view.facts) if bits >> i & 1]
                own = views[at].facts
                found |= view.where([any(agree(f, o, self.agreeing) for o in others) for f in own])
        return found

    def _distance(self, views: Sequence[View], at: int, offset: int) -> int:
        assert self.past
        distance, step = 0, 1 if offset > 0 else -1
        while offset and abs(distance) < limits.MAX_RULE_REACH:
            distance += step
            view = _seen(views, at, distance)
            if view is EDGE or view[self.past] != view.every:
                offset -= step
        return distance


def _seen(views: Sequence[View], at: int, offset: int) -> View:
    if not 0 <= at + offset < len(views):
        return EDGE
    view = views[at + offset]
    return view if offset >= 0 or view.from_right is None else view.from_right


@dataclass(frozen=True)
class Not:
    inner: Condition
    forms = None

    def holds(self, views: Sequence[View], at: int) -> int:
        return ~self.inner.holds(views, at) & views[at].every


@dataclass(frozen=True)
class And:
    parts: Sequence[Condition]

    @property
    def forms(self) -> frozenset[str] | None:
        return forms_of_all([part.forms for part in self.parts])

    def holds(self, views: Sequence[View], at: int) -> int:
        bits = EVERY
        for part in self.parts:
            bits &= part.holds(views, at)
            if not bits:
                break
        return bits


@dataclass(frozen=True)
class Or:
    parts: Sequence[Condition]

    @property
    def forms(self) -> frozenset[str] | None:
        return forms_of_any([part.forms for part in self.parts])

    def holds(self, views: Sequence[View], at: int) -> int:
        bits = 0
        for part in self.parts:
            bits |= part.holds(views, at)
            if bits == EVERY:
                break
        return bits


def may_hold(condition: Condition, view: View) -> bool:
    """False if the word itself rules the condition out, whatever its context."""
    if isinstance(condition, And):
        return all(may_hold(part, view) for part in condition.parts)
    if isinstance(condition, Or):
        return any(may_hold(part, view) for part in condition.parts)
    if isinstance(condition, Test) and list(condition.offsets) == [0]:
        return bool(condition.holds([view], 0))
    return True
