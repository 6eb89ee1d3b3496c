"""A grammar kept in its parts, so that it can say why a word passes or fails."""

from collections.abc import Iterator, Sequence
from typing import Self

from twolevel.compiler import CompiledGrammar
from twolevel.diagnostics import Diagnostic, GrammarError, Source, Warn
from twolevel.errors import suggestion
from twolevel.expressions.tree import Node
from twolevel.formats.dot import draw
from twolevel.lexicon import EVERYTHING, Selection
from twolevel.rules.drawing import draw_rule
from twolevel.rules.ruleset import RuleSet
from twolevel.tools import runs
from twolevel.tools.examples import Example, Lookup, read_examples, row_faults
from twolevel.tools.examples import Outcome as Outcome
from twolevel.tools.lint import lint
from twolevel.tools.results import Trace
from twolevel.tools.routes import Routes, realise
from twolevel.tools.tracing import Tracer
from twolevel.tools.walk import Walk


class Grammar:
    """Takes the arguments of `compile_grammar`; the lexicon or the rules may be left out."""

    def __init__(
        self,
        lexc: Sequence[Source] = (),
        rules: Sequence[Source] = (),
        *,
        resolve: bool = False,
        selection: Selection = EVERYTHING,
        warn: Warn | None = None,
    ) -> None:
        self._open(CompiledGrammar(lexc, rules, resolve, selection, warn))

    @classmethod
    def of(cls, compiled: CompiledGrammar) -> Self:
        """For a grammar that may have scripts and further stages."""
        grammar = cls.__new__(cls)
        grammar._open(compiled)
        return grammar

    def _open(self, compiled: CompiledGrammar) -> None:
        self.compiled, self._tracer = compiled, Tracer(compiled)
        self._definitions = {n.value: n for each in compiled.interpreters for n in each.defined}

    @property
    def rule_names(self) -> list[str]:
        """The two-level rules, and the definitions of scripts that have a rule written in them."""
        names = [rule.name for each in self.compiled.rule_sets for rule in each.rules]
        names += [name for name, node in self._definitions.items() if _has_rule(node)]
        return list(dict.fromkeys(names))

    def check(self, pairs: str) -> Trace:
        """Run the rules alone on a string of pairs, such as `B u:ü c h +:0 e r`."""
        rules = self._rules()
        return _run(rules, runs.parse_pairs(rules, pairs))

    def generate(self, lexical: str, *, limit: int = 100) -> Trace:
        """The surface strings that the rules alone give a lexical string, shortest first."""
        if not self._tracer.is_flat:
            return self.trace(None, lexical, limit=limit)
        rules = self._rules()
        return realise(rules, runs.split(rules, lexical, 0), None, limit)

    def analyse(self, surface: str, *, zeros: int = 1, limit: int = 100) -> Trace:
        """Lexical strings that the rules alone allow, with up to `zeros` deletions in a row."""
        if not self._tracer.is_flat:
            return self.trace(surface, None, limit=limit)
        strings = runs.any_string(self._rules(), surface, min(zeros, 100))
        return Routes(Walk(strings, None, surface)).trace(limit)

    def trace(
        self,
        word: str | None = None,
        analysis: str | None = None,
        *,
        limit: int = 20,
        generating: bool = False,
    ) -> Trace:
        """Walk the lexicon and the rules for a surface word, an analysis, or both at once.

        Both are traced as in analysis, unless `generating`.
        """
        if word is None and analysis is None:
            raise TypeError("trace needs a word, an analysis or both")
        generating = word is None or (generating and analysis is not None)
        return self._tracer.trace(word, analysis, limit, generating)

    def lint(self) -> list[Diagnostic]:
        """The warnings of compiling and of the slower checks, in the order of the sources."""
        return lint(self.compiled)

    def test(
        self,
        examples: Source,
        *,
        negative: bool = False,
        generate: bool = False,
        lookup: Lookup | None = None,
    ) -> Outcome:
        """Run a file of examples, which must pass or, if `negative`, must not.

        A table (.tsv) has `word<TAB>analysis` rows that list every analysis of each word; with
        `generate`, `analysis<TAB>form` rows that list every form. `lookup` is a quicker way to a
        row's answers, such as a compiled model; only the rows that it gets wrong are then traced.
        """
        found = read_examples(examples, negative)
        rows = [example for example in found if example.kind == "row"]
        faults = (
            row_faults(rows, generate, lookup, self._tracer.answers, self.trace)
            if rows
            else self._test_pairs(found, examples)
        )
        return Outcome(len(found), [examples.diagnostic(*fault) for fault in sorted(faults)])

    def draw(self, rule: str) -> str:
        """The automaton of the rule or definition with this name, in DOT."""
        if rule in self._definitions:
            from twolevel.calculus.networks import to_network

            return draw(to_network(self.compiled.evaluator.machine(self._definitions[rule])))
        if self.compiled.is_composed and not self.compiled.rule_sets:
            message = f'there is no definition "{rule}"{suggestion(rule, self._definitions, 0.7)}'
            raise GrammarError(Diagnostic(message))
        for rules in self.compiled.rule_sets or [self._rules()]:
            if chosen := [each for each in rules.rules if each.name == rule]:
                return draw_rule(rules, chosen)
        message = f'there is no rule "{rule}"{suggestion(rule, self.rule_names, 0.7)}'
        raise GrammarError(Diagnostic(message))

    def _rules(self, file: str = "") -> RuleSet:
        """The stage of two-level rules that has this file, or else the only one."""
        stages = self.compiled.parallel_stages
        stages = [s for s in stages if any(each.name == file for each in s.sources)][:1] or stages
        if len(stages) == 1:
            return stages[0]
        message = "this needs rules: a .twol, .twolc or .rul file"
        if stages:
            message = "strings of pairs are for one stage of two-level rules; name only its files"
        elif self.compiled.is_composed:
            message = "strings of pairs are for two-level rules, not for scripts"
        raise GrammarError(Diagnostic(message))

    def _test_pairs(self, examples: list[Example], source: Source) -> Iterator[tuple[int, str]]:
        for kind, first, second, passes, offset in examples:
            rules = self._rules(source.name)
            if kind == "pairs":
                trace = _run(rules, runs.parse_pairs(rules, first))
            else:
                trace = _run(rules, runs.aligned_pairs(rules, first, second))
            if bool(trace) != passes:
                yield offset, f"should pass, but {_why(trace)}" if passes else "should not pass"


def _why(trace: Trace) -> str:
    return trace.stops[0].summary


def _run(rules: RuleSet, pairs: Sequence[tuple[str, str]]) -> Trace:
    return Routes(Walk(runs.pair_string(rules, pairs), None, None)).trace(1)


def _has_rule(definition: Node) -> bool:
    pending = list(definition.operands)
    while pending:
        node = pending.pop()
        if node.operator in ("replacement", "restriction"):
            return True
        if node.operator in ("composition", "inverse", "call", "union"):
            pending += node.operands
    return False
