"""A grammar kept in its parts, so that it can say why a word passes or fails."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from twolevel.automata.graph import Transducer
from twolevel.compiler import building
from twolevel.diagnostics import Diagnostic, GrammarError, Source, Warn, ignore, suggestion
from twolevel.lexicon import EVERYTHING, Lexicon, Selection
from twolevel.limits import MAX_STATES
from twolevel.parts import read_parts
from twolevel.rules.ruleset import RuleSet
from twolevel.tools import lint, runs
from twolevel.tools.drawing import draw_rule
from twolevel.tools.examples import NOTHING, Example, read_examples
from twolevel.tools.results import Trace
from twolevel.tools.tags import blame_tags, unknown_tags
from twolevel.tools.tracing import Tracer, realise
from twolevel.tools.walk import CompiledLexicon, Walk

_CANDIDATES = 100

Lookup = Callable[[str], Iterable[str]]


class Outcome(NamedTuple):
    """How many examples were run, and a message at the line of each that failed."""

    total: int
    failures: list[Diagnostic]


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
        self._warnings: list[Diagnostic] = []
        self._sources = [*lexc, *rules]

        def record(diagnostic: Diagnostic) -> None:
            self._warnings.append(diagnostic)
            (warn or ignore)(diagnostic)

        self._parts = read_parts(lexc, rules, resolve, selection, record)
        self._lexc, self._constraints, self._rules = self._parts
        self._table = self._parts.table()
        self._rule_sets = [each for each in (self._constraints, self._rules) if each]

    @property
    def rule_names(self) -> list[str]:
        return list(dict.fromkeys(rule.name for each in self._rule_sets for rule in each.rules))

    def check(self, pairs: str) -> Trace:
        """Run the rules alone on a string of pairs, such as `B u:ü c h +:0 e r`."""
        rules = self._need_rules()
        return self._run(runs.pair_string(rules, runs.parse_pairs(rules, pairs)))

    def generate(self, lexical: str, *, limit: int = 100) -> Trace:
        """The surface strings that the rules alone give a lexical string, shortest first."""
        rules = self._need_rules()
        return realise(rules, runs.split(rules, lexical, 0), None, limit)

    def analyse(self, surface: str, *, zeros: int = 1, limit: int = 100) -> Trace:
        """Lexical strings that the rules alone allow, with up to `zeros` deletions in a row."""
        rules = self._need_rules()
        walk = Walk(runs.any_string(rules, surface, min(zeros, 100)), rules, None, surface)
        return Tracer(walk, rules, None).trace(limit)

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
        trace = self._trace(word, analysis, limit, generating)
        if not trace and analysis and (unknown := unknown_tags(analysis, self._symbols())):
            alone = trace if word is None else self._trace(None, analysis, 1, generating)
            if (blamed := blame_tags(analysis, unknown, alone)) is not None:
                return blamed
        return trace

    def lint(self) -> list[Diagnostic]:
        """The warnings of compiling and of the slower checks, in the order of the sources."""
        found = list(self._warnings)
        found += [each for _, each in self._rules.feeding[:1]] if self._rules else ()
        with building(self._sources[0]) if self._sources else nullcontext():
            found += self._lexc.lint(self._rules) if self._lexc else ()
            if self._lexc and self._constraints:
                rules, marked = self._constraints, self._marked.inverse()
                found += lint.lost_entries(marked, self._table, rules, self._lexc, "analysis")
            if self._lexc and self._rules:
                marked = self._constrain(self._constraints)
                found += lint.lost_entries(marked, self._table, self._rules, self._lexc)
        found = list(dict.fromkeys(found))
        order = {source.name: number for number, source in enumerate(self._sources)}
        return sorted(found, key=lambda item: (order.get(item.file, 0), item.line, item.column))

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
        faults = self._test_rows(rows, generate, lookup) if rows else self._test_pairs(found)
        return Outcome(len(found), [examples.diagnostic(*fault) for fault in sorted(faults)])

    def draw(self, rule: str) -> str:
        """The automaton of the rule with this name, in DOT."""
        for rules in self._rule_sets or [self._need_rules()]:
            if chosen := [each for each in rules.rules if each.name == rule]:
                return draw_rule(rules, chosen)
        message = f'there is no rule "{rule}"{suggestion(rule, self.rule_names)}'
        raise GrammarError(Diagnostic(message))

    def _trace(self, word: str | None, analysis: str | None, limit: int, generating: bool) -> Trace:
        trace = self._tracer(self._lexicon, word, analysis, generating).trace(limit)
        if self._constraints and not trace:
            blamed = self._constrained(self._constraints, word, analysis, generating)
            return blamed if blamed is not None and blamed.stops else trace
        return trace

    def _symbols(self) -> Iterable[str]:
        return self._table.names

    def _need_rules(self) -> RuleSet:
        if self._rules is None:
            raise GrammarError(Diagnostic("this needs rules: a .twol, .twolc or .rul file"))
        return self._rules

    def _need_lexc(self) -> Lexicon:
        if self._lexc is None:
            raise GrammarError(Diagnostic("this needs a lexicon: a .lexc, .lexd or .dix file"))
        return self._lexc

    @cached_property
    def _marked(self) -> Transducer:
        lexicon = self._need_lexc()
        with building(self._sources[0]):
            return lexicon.transducer(self._table, marked=True)

    def _constrain(self, constraints: RuleSet | None) -> Transducer:
        if constraints is None:
            return self._marked
        with building(self._sources[0]):
            return constraints.above(self._marked, self._table).minimized(MAX_STATES)

    @cached_property
    def _lexicon(self) -> CompiledLexicon:
        return CompiledLexicon(self._constrain(self._constraints), self._table, self._rules)

    def _constrained(
        self, constraints: RuleSet, word: str | None, analysis: str | None, generating: bool
    ) -> Trace | None:
        """The rule of a .twoc file that stops a path which the rest of the grammar allows."""
        idle = constraints._replace(constraints=[])
        if word is None:
            loose = CompiledLexicon(self._constrain(idle), self._table, self._rules)
            routes = self._tracer(loose, None, analysis, True).trace(1).routes
            word = routes[0].surface if routes else ""
        bare = CompiledLexicon(self._marked, self._table, self._rules)
        for route in self._tracer(bare, word, None, generating).trace(_CANDIDATES).routes:
            symbols = [step.analysis for step in route.steps if step.analysis]
            if realise(idle, symbols, analysis):
                stops = realise(constraints, symbols, analysis).stops
                return Trace((), tuple(replace(stop, route=route) for stop in stops))
        return None

    def _tracer(
        self, lexicon: CompiledLexicon, word: str | None, analysis: str | None, generating: bool
    ) -> Tracer:
        walk = Walk(lexicon, self._rules, analysis, word, generating)
        return Tracer(walk, self._rules, self._lexc)

    def _run(self, chain: runs.Chain) -> Trace:
        return Tracer(Walk(chain, self._rules, None, None), self._rules, None).trace(1)

    def _answers(self, given: str, generate: bool, limit: int) -> list[str]:
        word, analysis = (None, given) if generate else (given, None)
        return self._tracer(self._lexicon, word, analysis, generate).answers(generate, limit)

    def _test_pairs(self, examples: list[Example]) -> Iterator[tuple[int, str]]:
        for kind, first, second, passes, offset in examples:
            rules = self._need_rules()
            if kind == "pairs":
                trace = self.check(first)
            else:
                trace = self._run(runs.pair_string(rules, runs.aligned_pairs(rules, first, second)))
            if bool(trace) != passes:
                yield offset, f"should pass, but {_why(trace)}" if passes else "should not pass"

    def _test_rows(
        self, rows: list[Example], generate: bool, lookup: Lookup | None
    ) -> Iterator[tuple[int, str]]:
        expected: dict[str, dict[str, Example]] = {}
        for row in rows:
            expected.setdefault(row.first, {})[row.second] = row
        for given, answers in expected.items():
            first = next(iter(answers.values()))
            if lookup and first.passes and set(lookup(given)) == answers.keys() - {NOTHING}:
                continue
            found = self._answers(given, generate, len(answers) + 100)
            if not first.passes:
                for answer in (answer for answer in answers if answer in found):
                    yield answers[answer].offset, f"{given} should not give {answer}"
                continue
            for answer, row in answers.items():
                if answer not in found and answer != NOTHING:
                    sides = (answer, given) if generate else (given, answer)
                    trace = self.trace(*sides, generating=generate)
                    if not trace:
                        yield row.offset, f"{given} should give {answer}, but {_why(trace)}"
            if extra := [answer for answer in found if answer not in answers]:
                more = f" and {len(extra) - 5} more" if len(extra) > 5 else ""
                yield first.offset, f"{given} also gives {', '.join(extra[:5])}{more}"


def _why(trace: Trace) -> str:
    return trace.stops[0].summary
