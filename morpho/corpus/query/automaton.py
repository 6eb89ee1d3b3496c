"""Turns a pattern into its position automaton (Glushkov's construction).

Every word of the pattern is a state, repetitions written out, and there are no empty moves: a hit
starts in one of the `first` states, moves along `follow`, and ends in one of the `last`.
The sentence boundaries are states too, which match an imaginary word at either end.
"""

from typing import NamedTuple

from morpho import limits
from morpho.corpus.query import syntax


class _Fragment(NamedTuple):
    first: frozenset[int] = frozenset()
    last: frozenset[int] = frozenset()
    optional: bool = True


class Automaton:
    """`required` are the tests that every hit passes somewhere."""

    def __init__(self, query: syntax.Query) -> None:
        self.states: list[syntax.Slot | syntax.Boundary] = []
        self.follow: list[set[int]] = []
        self._place = syntax.Place(query.text, 0)
        self._work = 0
        self.first, self.last, _ = self._build(query.pattern)
        if not any(isinstance(state, syntax.Slot) for state in self.states):
            raise self._place.error("this query matches no word; for any word, write []")
        self.required = _required(query.pattern)

    def _build(self, pattern: syntax.Pattern) -> _Fragment:
        self._spend(1)
        match pattern:
            case syntax.Series(parts):
                whole = _Fragment()
                for part in parts:
                    whole = self._join(whole, self._build(part))
                return whole
            case syntax.Choice(options):
                built = [self._build(option) for option in options]
                return _Fragment(
                    frozenset(state for option in built for state in option.first),
                    frozenset(state for option in built for state in option.last),
                    any(option.optional for option in built),
                )
            case syntax.Repeat():
                return self._repeat(pattern)
        self.states.append(pattern)
        self.follow.append(set())
        only = frozenset([len(self.states) - 1])
        return _Fragment(only, only, False)

    def _repeat(self, repeat: syntax.Repeat) -> _Fragment:
        whole = _Fragment()
        if repeat.most is None:
            loop = self._build(repeat.pattern)
            self._join(loop, loop)
            whole = loop._replace(optional=True)
        else:
            # x{0,3} is (x(x(x)?)?)?, which has fewer moves than x?x?x?.
            for _ in range(repeat.most - repeat.least):
                whole = self._join(self._build(repeat.pattern), whole)._replace(optional=True)
        for _ in range(repeat.least):
            whole = self._join(self._build(repeat.pattern), whole)
        return whole

    def _join(self, left: _Fragment, right: _Fragment) -> _Fragment:
        self._spend(len(left.last) * len(right.first))
        for state in left.last:
            self.follow[state] |= right.first
        return _Fragment(
            left.first | right.first if left.optional else left.first,
            left.last | right.last if right.optional else right.last,
            left.optional and right.optional,
        )

    def _spend(self, work: int) -> None:
        self._work += work
        if (
            len(self.states) > 2 * limits.MAX_QUERY_WORDS
            or self._work > 50 * limits.MAX_QUERY_WORDS
        ):
            raise self._place.error(
                "this query is too large once its repetitions are written out; use * or + instead"
            )


def _required(pattern: syntax.Pattern) -> set[syntax.Test]:
    match pattern:
        case syntax.Slot(test):
            return {test}
        case syntax.Series(parts):
            return set.union(*map(_required, parts))
        case syntax.Choice(options):
            return set.intersection(*map(_required, options))
        case syntax.Repeat(inner, least) if least:
            return _required(inner)
    return set()
