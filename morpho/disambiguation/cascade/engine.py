"""Modules run one after another, each over the whole text from left to right.

Within a module, an ambiguous word goes to the first block whose test it fits, and to no other.
There the first rule that can narrow its readings does so. No rule takes the last reading.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from morpho import limits
from morpho.cache import Memo
from morpho.cache.locks import lazy
from morpho.disambiguation.cascade.conditions import Condition, may_hold
from morpho.disambiguation.cascade.patterns import Key, Pattern, View
from morpho.disambiguation.protocol import NOTATION
from morpho.errors import MorphoError, UsageError, suggestion
from morpho.text.token import Token

ACTIONS = SELECT, REMOVE, LEAVE = "select", "remove", "leave"

_STRETCH = 2000


class Rule(NamedTuple):
    """`name` is that of its block and its number there, as in `piano.2`."""

    name: str
    line: int
    action: str
    target: Pattern
    condition: Condition


@dataclass
class Block:
    name: str
    test: Condition
    rules: list[Rule] = field(default_factory=list)


@dataclass(eq=False)
class Module:
    name: str
    blocks: list[Block] = field(default_factory=list)

    def rule_for(self, views: Sequence[View], at: int) -> tuple[Rule, int] | None:
        """The rule that acts on a word, and the readings that it keeps."""
        view = views[at]
        if self not in view.blocks:
            numbers = sorted([*self._by_form.get(view.folded, ()), *self._by_form.get(None, ())])
            view.blocks[self] = [n for n in numbers if may_hold(self.blocks[n].test, view)]
        for number in view.blocks[self]:
            if self.blocks[number].test.holds(views, at):
                return _first_acting(self.blocks[number].rules, views, at)
        return None

    @lazy
    def _by_form(self) -> dict[str | None, list[int]]:
        """Most blocks are about a few forms, so a thousand cost a word no more than ten."""
        numbers: dict[str | None, list[int]] = defaultdict(list)
        for number, block in enumerate(self.blocks):
            for form in block.test.forms or [None]:
                numbers[form].append(number)
        return numbers


def _first_acting(rules: list[Rule], views: Sequence[View], at: int) -> tuple[Rule, int] | None:
    view = views[at]
    for rule in rules:
        if bits := view[rule.target] and view[rule.target] & rule.condition.holds(views, at):
            if rule.action == LEAVE:
                return None
            if bits != view.every:
                return rule, bits if rule.action == SELECT else view.every & ~bits
    return None


class RuleSet:
    def __init__(self, modules: Sequence[Module], file: str) -> None:
        self.modules, self.file = modules, file
        self.notation = NOTATION
        self._views = Memo(View, letters=lambda key: len(key.form))

    @property
    def rules(self) -> list[Rule]:
        return [rule for module in self.modules for block in module.blocks for rule in block.rules]

    def apply(self, tokens: Iterable[Token]) -> Iterator[Token]:
        """Narrow a sentence, or a text of any length. Each rule that acts is named in `trace`."""
        for module in self.modules:
            tokens = self.run(module, iter(tokens))
        return iter(tokens)

    def first(self, count: int) -> "RuleSet":
        """The cascade as far as one of its modules."""
        return RuleSet(self.modules[:count], self.file)

    def only(self, name: str) -> "tuple[RuleSet, RuleSet]":
        """The modules before a rule, block, module or line number; and that one by itself."""
        for number, module in enumerate(self.modules):
            blocks = []
            for block in module.blocks:
                whole = name in (module.name, block.name)
                if rules := [r for r in block.rules if whole or name in (r.name, str(r.line))]:
                    blocks.append(replace(block, rules=rules))
            if blocks:
                return self.first(number), RuleSet([Module(module.name, blocks)], self.file)
        hint = suggestion(name, [rule.name for rule in self.rules])
        raise UsageError(f"{self.file} has no rule, block, module or rule's line {name}{hint}")

    def run(self, module: Module, source: Iterator[Token]) -> Iterator[Token]:
        """A stretch at a time, with as much on both sides of it as a rule can see."""
        reach = limits.MAX_RULE_REACH
        views: list[View] = []
        waiting: list[Token] = []
        while True:
            fresh = list(islice(source, _STRETCH))
            waiting += fresh
            views += map(self._view, fresh)
            last = len(fresh) < _STRETCH
            ready = waiting if last else waiting[:-reach]
            done = self._narrowed(module, ready, views, len(views) - len(waiting))
            _check(module, ready, done)
            yield from done
            if last:
                return
            waiting, views = waiting[-reach:], views[-2 * reach :]

    def _narrowed(
        self, module: Module, tokens: list[Token], views: list[View], start: int
    ) -> list[Token]:
        done = []
        for at, token in enumerate(tokens, start):
            if len(token.readings) > 1 and (found := module.rule_for(views, at)):
                kept = [reading for i, reading in enumerate(token.readings) if found[1] >> i & 1]
                token = token.keep(kept, found[0].name)
                views[at] = self._view(token)
            done.append(token)
        return done

    def _view(self, token: Token) -> View:
        return self._views[Key(token.form, token.readings, bool(token.within), self.notation)]


def _check(module: Module, before: Sequence[Token], after: Sequence[Token]) -> None:
    left = [token.form for token in after if token.readings]
    for at, token in enumerate(before):
        if left[at : at + 1] != [token.form]:
            raise MorphoError(f"the module {module.name} lost the token {token.form!r}")
