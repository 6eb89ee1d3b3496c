"""Binds a query to one corpus, in the form that the kernel runs.

A test becomes a chain of branches, each of which looks one attribute up in a table of 0 and 1 and
goes on to another branch or to a verdict. So `&`, `|` and `!` cost nothing of their own.
"""

from morpho.corpus.query import syntax
from morpho.corpus.query._arrays import Lookup
from morpho.corpus.query.attributes import TOKEN_PLACE, TOKEN_PLACES, Attributes
from morpho.corpus.query.automaton import Automaton
from morpho.corpus.query.columns import Coder

# As in _scan.pyx.
_PASS, _FAIL, _OPENING, _CLOSING = -1, -2, -3, -4
_BUILT_IN_LABELS = {"match": -1, "matchend": -2}


class Plan:
    """A state is (first branch of its test, label bits, first, last, following states)."""

    def __init__(self, query: syntax.Query, attributes: Attributes) -> None:
        self._attributes = attributes
        self._labels = {label: n for n, label in enumerate(query.labels)} | _BUILT_IN_LABELS
        self._entries: dict[syntax.Test, int] = {}
        self.label_count = len(query.labels)
        self.branches: list[tuple[Lookup, int, int]] = []
        automaton = Automaton(query._replace(pattern=self._with_tokens(query.pattern)))
        self.states = [
            (*self._state(state), n in automaton.first, n in automaton.last, sorted(follow))
            for n, (state, follow) in enumerate(
                zip(automaton.states, automaton.follow, strict=True)
            )
        ]
        self.required = sorted(self._entries[test] for test in automaton.required)
        self.conditions = [self._condition(condition) for condition in query.conditions]

    def _with_tokens(self, pattern: syntax.Pattern) -> syntax.Pattern:
        """Let a written form match all the words of a multiword token, as one hit."""
        match pattern:
            case syntax.Series(parts) | syntax.Choice(parts):
                return type(pattern)(tuple(map(self._with_tokens, parts)))
            case syntax.Repeat(inner):
                return pattern._replace(pattern=self._with_tokens(inner))
            case syntax.Slot(syntax.Compare() as test, labels, as_written=True):
                if not self._attributes.is_multiword(test.value):
                    return pattern
                alone, first, middle, last = (
                    syntax.Compare(TOKEN_PLACE, syntax.Value(name, True, False, False), test.place)
                    for name in TOKEN_PLACES
                )
                token = test._replace(attribute="token")
                whole = (
                    syntax.Slot(syntax.Junction(True, (token, first)), labels),
                    syntax.Repeat(syntax.Slot(middle), 0, None),
                    syntax.Slot(last),
                )
                word = syntax.Junction(True, (test, alone)) if test == token else test
                return syntax.Choice((syntax.Slot(word, labels), syntax.Series(whole)))
        return pattern

    def _state(self, state: syntax.Slot | syntax.Boundary) -> tuple[int, int]:
        if isinstance(state, syntax.Boundary):
            return _CLOSING if state.closing else _OPENING, 0
        if state.test not in self._entries:
            self._entries[state.test] = self._branch(state.test, _PASS, _FAIL)
        return self._entries[state.test], sum({1 << self._labels[name] for name in state.labels})

    def _branch(self, test: syntax.Test, passed: int, failed: int) -> int:
        match test:
            case syntax.Not(inner):
                return self._branch(inner, failed, passed)
            case syntax.Junction(conjunction, tests):
                for inner in reversed(tests):
                    entry = self._branch(inner, passed, failed)
                    passed, failed = (entry, failed) if conjunction else (passed, entry)
                return passed if conjunction else failed
        if isinstance(test, syntax.Agree):
            lookup = self._attributes.agreement(*test)
        else:
            lookup = self._attributes.test(*test)
        self.branches.append((lookup, passed, failed))
        return len(self.branches) - 1

    def _condition(self, condition: syntax.Condition) -> tuple[Lookup, int, Lookup, int, bool]:
        left, equal, right = condition
        label = self._labels[left.label]
        field = self._attributes.field(left.attribute, left.place)
        if isinstance(right, syntax.Value):
            test = self._attributes.test(left.attribute, right, left.place)
            return test, label, field.lookup(b"\1" * len(field.values)), label, equal
        other = self._attributes.field(right.attribute, right.place)
        shared = Coder(field.values.folded_values + other.values.folded_values).codes
        cut = len(field.values)
        lookups = field.lookup(shared[:cut]), other.lookup(shared[cut:])
        return lookups[0], label, lookups[1], self._labels[right.label], equal
