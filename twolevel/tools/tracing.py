"""Traces a word or an analysis through a grammar, and says what stops it.

A lexicon and two-level rules are walked together, pair by pair, which shows the very pair that a
rule refuses. A relation has no such place, so where there are more stages a search of whole strings
finds the routes, or a relation that is at fault. The walk explains every other failure.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from twolevel.automata.graph import TooLarge
from twolevel.compiler import CompiledGrammar
from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.expressions.tree import joined
from twolevel.rules.ruleset import RuleSet
from twolevel.symbols import SymbolTable
from twolevel.tools.results import Stop, Trace
from twolevel.tools.routes import Routes, realise
from twolevel.tools.tags import blame_tags, unknown_tags
from twolevel.tools.walk import CompiledLexicon, Layers, Walk

if TYPE_CHECKING:
    from twolevel.compiler.cascades import Stage
    from twolevel.tools.search import Search

_CANDIDATES = 100
_LONGEST_INPUT = 1000


class Tracer:
    def __init__(self, grammar: CompiledGrammar) -> None:
        self._grammar = grammar
        self._is_parallel = grammar.stages == grammar.parallel_stages and not grammar.branches
        # Whether the walk alone can show every level of the grammar.
        self.is_flat = self._is_parallel and len(grammar.stages) <= 1
        self._searches: dict[bool, Search] = {}

    def trace(self, word: str | None, analysis: str | None, limit: int, generating: bool) -> Trace:
        trace = self._trace(word, analysis, limit, generating)
        if not trace and analysis and (unknown := unknown_tags(analysis, self._symbols())):
            alone = trace if word is None else self._trace(None, analysis, 1, generating)
            if (blamed := blame_tags(analysis, unknown, alone)) is not None:
                return blamed
        return trace

    def answers(self, given: str, generate: bool, limit: int) -> list[str]:
        """Only the distinct forms of an analysis, or analyses of a word."""
        if self.is_flat:
            word, analysis = (None, given) if generate else (given, None)
            return self._routes(self._words, word, analysis, generate).answers(generate, limit)
        with _bounded(given):
            return self._search(generate).answers(given, generate, limit)

    def _symbols(self) -> Sequence[str]:
        grammar = self._grammar
        return grammar.marked[1].names if self.is_flat else grammar.evaluator.calculus.names

    def _trace(self, word: str | None, analysis: str | None, limit: int, generating: bool) -> Trace:
        if self.is_flat:
            return self._walk(word, analysis, limit, generating)
        given = word, analysis, generating
        with _bounded(word or "", analysis or ""):
            if self._is_parallel and (stops := self._stops(*given)):
                return Trace((), stops)
            trace, blames_relation = self._search(generating).trace(word, analysis, limit)
        is_walked = not (trace or self._is_parallel) and self._grammar.parallel_stages
        stops = self._stops(*given) if is_walked else ()
        if blames_relation:
            stops = (*trace.stops, *(stop for stop in stops if stop.kind == "rule"))
        return Trace((), stops) if stops else trace

    def _stops(self, word: str | None, analysis: str | None, generating: bool) -> tuple[Stop, ...]:
        """What a walk through several stages can say. A lexicon that is not ours is not blamed."""
        with suppress(TooLarge):
            walk = self._walk(word, analysis, 1, generating)
            stops = () if walk.cut else walk.stops
            return tuple(s for s in stops if self._grammar.lexicon or s.kind == "rule")
        return ()

    def _walk(self, word: str | None, analysis: str | None, limit: int, generating: bool) -> Trace:
        trace = self._routes(self._words, word, analysis, generating).trace(limit)
        if self._grammar.constraints and not trace:
            blamed = self._constrained(self._grammar.constraints, word, analysis, generating)
            return blamed if blamed is not None and blamed.stops else trace
        return trace

    def _constrained(
        self, constraints: RuleSet, word: str | None, analysis: str | None, generating: bool
    ) -> Trace | None:
        """The rule of a .twoc file that stops a path which the rest of the grammar allows."""
        idle = constraints._replace(constraints=[])
        if word is None:
            routes = self._routes(self._lexicon(idle), None, analysis, True).trace(1).routes
            word = routes[0].surface if routes else ""
        bare = self._routes(self._lexicon(None), word, None, generating)
        for route in bare.trace(_CANDIDATES).routes:
            symbols = [step.analysis for step in route.steps if step.analysis]
            if realise(idle, symbols, analysis):
                stops = realise(constraints, symbols, analysis).stops
                return Trace((), tuple(replace(stop, route=route) for stop in stops))
        return None

    def _routes(
        self, words: CompiledLexicon, word: str | None, analysis: str | None, generating: bool
    ) -> Routes:
        return Routes(Walk(words, analysis, word, generating), self._grammar.lexicon)

    @cached_property
    def _words(self) -> CompiledLexicon:
        if self._grammar.lexicon or self.is_flat:
            return self._lexicon(self._grammar.constraints)
        from twolevel.calculus.networks import to_transducer

        evaluator, table = self._grammar.evaluator, SymbolTable()
        words = evaluator.calculus.everything
        if self._grammar.branches:
            words = evaluator.machine(joined("union", self._grammar.branches))
        words = words.widened(words.sigma | evaluator.machine(self._grammar.root).sigma)
        return CompiledLexicon(to_transducer(words, table), table, self._layers)

    def _lexicon(self, constraints: RuleSet | None) -> CompiledLexicon:
        grammar = self._grammar
        return CompiledLexicon(grammar.marked_under(constraints), grammar.marked[1], self._layers)

    @cached_property
    def _layers(self) -> Layers:
        return Layers(
            [s if isinstance(s, RuleSet) else self._rules(s) for s in self._grammar.steps]
        )

    def _rules(self, relation: "Stage") -> RuleSet:
        from twolevel.rules.relation import as_rules

        return as_rules(self._grammar.cascades.machine(relation))

    def _search(self, generating: bool) -> "Search":
        from twolevel.tools.search import Search

        if generating not in self._searches:
            self._searches[generating] = Search(
                self._grammar.cascades, self._grammar.root, generating
            )
        return self._searches[generating]


@contextmanager
def _bounded(*texts: str) -> Iterator[None]:
    text = max(texts, key=len)
    if len(text) > _LONGEST_INPUT:
        raise GrammarError(Diagnostic(f"a string to trace may have {_LONGEST_INPUT:,} characters"))
    try:
        yield
    except TooLarge:
        raise GrammarError(Diagnostic(f"{text[:40]} has too many derivations to trace")) from None
