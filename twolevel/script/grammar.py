"""A script kept in its parts, so that it can say why a word passes or fails."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import islice

from twolevel.automata.graph import TooLarge
from twolevel.calculus.machine import Machine
from twolevel.calculus.networks import to_network
from twolevel.diagnostics import Diagnostic, GrammarError, suggestion
from twolevel.expressions.tree import Node
from twolevel.grammar import Grammar
from twolevel.script import lint
from twolevel.script.blame import Blame, Verdict
from twolevel.script.derivations import Passage
from twolevel.script.script import Script
from twolevel.script.stages import Stages
from twolevel.tools.drawing import draw
from twolevel.tools.results import Route, Trace

_LONGEST_INPUT = 1000


class ScriptGrammar(Grammar):
    def __init__(self, script: Script) -> None:
        super().__init__()
        self.script = script
        self._stages = Stages(script.evaluator)
        self._blame = Blame(self._stages)

    @cached_property
    def _passages(self) -> list[Passage]:
        marked: dict[Node, Machine] = {}
        cascades = self._stages.cascades(self.script.root)
        return [Passage(self._stages, cascade, marked) for cascade in cascades]

    @cached_property
    def _definitions(self) -> dict[str, Node]:
        return {node.value: node for each in self.script.interpreters for node in each.defined}

    @property
    def rule_names(self) -> list[str]:
        """The definitions that have a rule written in them."""
        return [name for name, node in self._definitions.items() if _has_rule(node)]

    def draw(self, rule: str) -> str:
        """The network of the definition with this name, in DOT."""
        if rule not in self._definitions:
            message = f'there is no definition "{rule}"{suggestion(rule, self._definitions)}'
            raise GrammarError(Diagnostic(message))
        return draw(to_network(self.script.evaluator.machine(self._definitions[rule])))

    def check(self, pairs: str) -> Trace:
        raise GrammarError(Diagnostic("strings of pairs are for two-level rules, not for scripts"))

    def generate(self, lexical: str, *, limit: int = 100) -> Trace:
        return self.trace(None, lexical, limit=limit)

    def analyse(self, surface: str, *, zeros: int = 1, limit: int = 100) -> Trace:
        return self.trace(surface, None, limit=limit)

    def trace(
        self, word: str | None = None, analysis: str | None = None, *, limit: int = 20
    ) -> Trace:
        """Take a surface word up through the cascade, an analysis down, or see if they meet."""
        if word is None and analysis is None:
            raise TypeError("trace needs a word, an analysis or both")
        routes: dict[tuple[str, str], Route] = {}
        with _bounded(word or analysis or ""):
            walks = [(each, self._levels(each, word, analysis)) for each in self._passages]
            for passage, levels in walks:
                for route in islice(self._routes(passage, levels, word, analysis), limit + 1):
                    routes.setdefault((route.analysis, route.surface), route)
            if routes:
                found = sorted(routes.values(), key=lambda route: route.weight)
                return Trace(tuple(found[:limit]), (), len(found) > limit)
            verdicts = [v for walk in walks for v in self._verdicts(*walk, word, analysis)]
        verdicts.sort(key=lambda verdict: verdict.rank, reverse=True)
        best = [v.stop for v in verdicts if v.rank == verdicts[0].rank or v.rank[0] == 4]
        return Trace((), tuple({stop.diagnostic: stop for stop in best[:3]}.values()))

    def lint(self) -> list[Diagnostic]:
        return lint.lint(self.script, self._stages)

    def _answers(self, given: str, generate: bool, limit: int) -> list[str]:
        found: dict[str, None] = {}
        with _bounded(given):
            for passage in self._passages:
                levels = self._levels(passage, *((None, given) if generate else (given, None)))
                results = islice(passage.results(levels[-generate]), limit)
                found.update(dict.fromkeys(passage.text(string) for string, _ in results))
        return list(found)

    def _levels(self, passage: Passage, word: str | None, analysis: str | None) -> list[Machine]:
        if analysis is None:
            return passage.levels(passage.strings(word or "", passage.last), True)
        return passage.levels(passage.strings(analysis, 0), False)

    def _routes(
        self, passage: Passage, levels: list[Machine], word: str | None, analysis: str | None
    ) -> Iterator[Route]:
        level = 0 if analysis is None else passage.last
        ends = levels[level]
        if ends and analysis is not None and word is not None:
            ends &= passage.strings(word, level)
        for string, weight in passage.results(ends):
            flagged = passage.one(ends & passage.with_flags(passage.string(string)))
            yield passage.route(passage.derivation(levels, level, flagged, bool(level)), 0, weight)

    def _verdicts(
        self, passage: Passage, levels: list[Machine], word: str | None, analysis: str | None
    ) -> list[Verdict]:
        if analysis is None:
            return self._blame.for_word(passage, levels, word or "")
        return [self._blame.for_analysis(passage, levels, analysis, word)]


def _has_rule(definition: Node) -> bool:
    pending = list(definition.operands)
    while pending:
        node = pending.pop()
        if node.operator in ("replacement", "restriction"):
            return True
        pending += (
            node.operands if node.operator in ("composition", "inverse", "call", "union") else ()
        )
    return False


@contextmanager
def _bounded(text: str) -> Iterator[None]:
    if len(text) > _LONGEST_INPUT:
        raise GrammarError(Diagnostic(f"a string to trace may have {_LONGEST_INPUT:,} characters"))
    try:
        yield
    except TooLarge:
        raise GrammarError(Diagnostic(f"{text[:40]} has too many derivations to trace")) from None
