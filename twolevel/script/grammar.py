"""A script kept in its parts, so that it can say why a word passes or fails."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property

from twolevel.automata.graph import TooLarge
from twolevel.calculus.networks import to_network
from twolevel.diagnostics import Diagnostic, GrammarError, suggestion
from twolevel.expressions.tree import Node
from twolevel.grammar import Grammar
from twolevel.script import lint
from twolevel.script.script import Script
from twolevel.script.stages import Stages
from twolevel.script.tracing import Tracer
from twolevel.tools.drawing import draw
from twolevel.tools.results import Trace

_LONGEST_INPUT = 1000


class ScriptGrammar(Grammar):
    def __init__(self, script: Script) -> None:
        super().__init__()
        self.script = script
        self._stages = Stages(script.evaluator)
        self._rule_sets = script.rule_sets
        self._tracers: dict[bool, Tracer] = {}

    def _cascade(self, generating: bool) -> Tracer:
        if generating not in self._tracers:
            self._tracers[generating] = Tracer(self._stages, self.script.root, generating)
        return self._tracers[generating]

    @cached_property
    def _definitions(self) -> dict[str, Node]:
        return {node.value: node for each in self.script.interpreters for node in each.defined}

    @property
    def rule_names(self) -> list[str]:
        """The definitions that have a rule written in them, and the two-level rules."""
        defined = [name for name, node in self._definitions.items() if _has_rule(node)]
        return list(dict.fromkeys([*super().rule_names, *defined]))

    def draw(self, rule: str) -> str:
        """The network of the definition with this name, in DOT."""
        if rule not in self._definitions and self._rule_sets:
            return super().draw(rule)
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

    def _trace(self, word: str | None, analysis: str | None, limit: int, generating: bool) -> Trace:
        """Take a surface word up through the cascade, an analysis down, or see if they meet."""
        with _bounded(word or "", analysis or ""):
            return self._cascade(generating).trace(word, analysis, limit)

    def _symbols(self) -> Iterable[str]:
        return self.script.evaluator.calculus.names

    def lint(self) -> list[Diagnostic]:
        return lint.lint(self.script, self._stages)

    def _answers(self, given: str, generate: bool, limit: int) -> list[str]:
        with _bounded(given):
            return self._cascade(generate).answers(given, generate, limit)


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
def _bounded(*texts: str) -> Iterator[None]:
    text = max(texts, key=len)
    if len(text) > _LONGEST_INPUT:
        raise GrammarError(Diagnostic(f"a string to trace may have {_LONGEST_INPUT:,} characters"))
    try:
        yield
    except TooLarge:
        raise GrammarError(Diagnostic(f"{text[:40]} has too many derivations to trace")) from None
