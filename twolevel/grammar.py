"""A grammar kept in its parts, so that it can say why a word passes or fails."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from twolevel.automata.graph import Transducer
from twolevel.compiler import building
from twolevel.diagnostics import Diagnostic, GrammarError, Source, Warn, ignore, suggestion
from twolevel.lexc.builder import build_lexicon
from twolevel.lexc.checks import check_lexc
from twolevel.lexc.parser import Lexc, parse_lexc
from twolevel.rules.ruleset import RuleSet, compile_rules
from twolevel.symbols import SymbolTable
from twolevel.tools import lint, runs
from twolevel.tools.drawing import draw_rule
from twolevel.tools.examples import NOTHING, Example, read_examples
from twolevel.tools.results import Trace
from twolevel.tools.tracing import Tracer
from twolevel.tools.walk import CompiledLexicon, Walk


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
        warn: Warn | None = None,
    ) -> None:
        self._warnings: list[Diagnostic] = []
        self._sources = [*lexc, *rules]

        def record(diagnostic: Diagnostic) -> None:
            self._warnings.append(diagnostic)
            (warn or ignore)(diagnostic)

        self._lexc = parse_lexc(lexc, record) if lexc else None
        if self._lexc:
            check_lexc(self._lexc, record)
        self._entries = self._lexc.entries() if self._lexc else []
        self._rules = compile_rules(rules, resolve, record) if rules else None
        self._table = SymbolTable(self._rules.alphabet.symbols if self._rules else ())

    @property
    def rule_names(self) -> list[str]:
        return list(dict.fromkeys(rule.name for rule in self._rules.rules)) if self._rules else []

    def check(self, pairs: str) -> Trace:
        """Run the rules alone on a string of pairs, such as `B u:ü c h +:0 e r`."""
        rules = self._need_rules()
        return self._run(runs.pair_string(rules, runs.parse_pairs(rules, pairs)))

    def generate(self, lexical: str, *, limit: int = 100) -> Trace:
        """The surface strings that the rules alone give a lexical string, shortest first."""
        rules = self._need_rules()
        return self._realise(runs.split(rules, lexical, 0), limit)

    def analyse(self, surface: str, *, zeros: int = 1, limit: int = 100) -> Trace:
        """Lexical strings that the rules alone allow, with up to `zeros` deletions in a row."""
        rules = self._need_rules()
        walk = Walk(runs.any_string(rules, surface, min(zeros, 100)), rules, None, surface)
        return Tracer(walk, rules, None, ()).trace(limit)

    def trace(
        self, word: str | None = None, analysis: str | None = None, *, limit: int = 20
    ) -> Trace:
        """Walk the lexicon and the rules for a surface word, an analysis, or both at once."""
        if word is None and analysis is None:
            raise TypeError("trace needs a word, an analysis or both")
        walk = Walk(self._lexicon, self._rules, analysis, word)
        return Tracer(walk, self._rules, self._lexc, self._entries).trace(limit)

    def lint(self) -> list[Diagnostic]:
        """The warnings of compiling and of the slower checks, in the order of the sources."""
        found = list(self._warnings)
        if self._lexc:
            found += lint.unreachable_lexicons(self._lexc)
            found += lint.undeclared_tags(self._lexc, self._rules)
        if self._lexc and self._rules:
            with building(self._sources[0]):
                found += lint.lost_entries(
                    self._marked, self._table, self._rules, self._entries, self._realise
                )
        order = {source.name: number for number, source in enumerate(self._sources)}
        return sorted(found, key=lambda item: (order.get(item.file, 0), item.line, item.column))

    def test(self, examples: Source, *, negative: bool = False, generate: bool = False) -> Outcome:
        """Run a file of examples, which must pass or, if `negative`, must not.

        A table (.tsv) has `word<TAB>analysis` rows that list every analysis of each word; with
        `generate`, `analysis<TAB>form` rows that list every form.
        """
        found = read_examples(examples, negative)
        rows = [example for example in found if example.kind == "row"]
        faults = self._test_rows(rows, generate) if rows else self._test_pairs(found)
        return Outcome(len(found), [examples.diagnostic(*fault) for fault in sorted(faults)])

    def draw(self, rule: str) -> str:
        """The automaton of the rule with this name, in DOT."""
        rules = self._need_rules()
        if chosen := [each for each in rules.rules if each.name == rule]:
            return draw_rule(rules, chosen)
        message = f'there is no rule "{rule}"{suggestion(rule, self.rule_names)}'
        raise GrammarError(Diagnostic(message))

    def _need_rules(self) -> RuleSet:
        if self._rules is None:
            raise GrammarError(Diagnostic("this needs rules: a .twol, .twolc or .rul file"))
        return self._rules

    def _need_lexc(self) -> Lexc:
        if self._lexc is None:
            raise GrammarError(Diagnostic("this needs a lexicon: a .lexc file"))
        return self._lexc

    @cached_property
    def _marked(self) -> Transducer:
        lexc = self._need_lexc()
        with building(self._sources[0]):
            return build_lexicon(lexc, self._table, marked=True)

    @cached_property
    def _lexicon(self) -> CompiledLexicon:
        return CompiledLexicon(self._marked, self._table, self._rules)

    def _run(self, chain: runs.Chain, limit: int = 1) -> Trace:
        return Tracer(Walk(chain, self._rules, None, None), self._rules, None, ()).trace(limit)

    def _realise(self, symbols: list[str], limit: int = 1) -> Trace:
        return self._run(runs.lexical_string(self._need_rules(), symbols), limit)

    def _answers(self, given: str, generate: bool, limit: int) -> list[str]:
        walk = Walk(self._lexicon, self._rules, *((given, None) if generate else (None, given)))
        return Tracer(walk, self._rules, self._lexc, self._entries).answers(generate, limit)

    def _test_pairs(self, examples: list[Example]) -> Iterator[tuple[int, str]]:
        for kind, first, second, passes, offset in examples:
            rules = self._need_rules()
            if kind == "pairs":
                trace = self.check(first)
            else:
                trace = self._run(runs.pair_string(rules, runs.aligned_pairs(rules, first, second)))
            if bool(trace) != passes:
                yield offset, f"should pass, but {_why(trace)}" if passes else "should not pass"

    def _test_rows(self, rows: list[Example], generate: bool) -> Iterator[tuple[int, str]]:
        expected: dict[str, dict[str, Example]] = {}
        for row in rows:
            expected.setdefault(row.first, {})[row.second] = row
        for given, answers in expected.items():
            found = self._answers(given, generate, len(answers) + 100)
            first = next(iter(answers.values()))
            if not first.passes:
                for answer in (answer for answer in answers if answer in found):
                    yield answers[answer].offset, f"{given} should not give {answer}"
                continue
            for answer, row in answers.items():
                if answer not in found and answer != NOTHING:
                    trace = self.trace(answer, given) if generate else self.trace(given, answer)
                    if not trace:
                        yield row.offset, f"{given} should give {answer}, but {_why(trace)}"
            if extra := [answer for answer in found if answer not in answers]:
                more = f" and {len(extra) - 5} more" if len(extra) > 5 else ""
                yield first.offset, f"{given} also gives {', '.join(extra[:5])}{more}"


def _why(trace: Trace) -> str:
    return trace.stops[0].summary
