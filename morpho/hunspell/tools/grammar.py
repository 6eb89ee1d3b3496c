"""A Hunspell dictionary that answers what `twolevel.Grammar` answers."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NoReturn, Protocol

import twolevel
from morpho.errors import UsageError
from morpho.files.container import Container, json_section
from morpho.files.hunspell import pair_of
from morpho.hunspell.packer import pack
from morpho.hunspell.rules import HIDING
from morpho.hunspell.sections import OPTIONS
from morpho.hunspell.sources import read_source
from morpho.hunspell.tools.lint import lint
from morpho.hunspell.tools.parts import Book, Objection
from morpho.hunspell.tools.refusals import Analyses, Refusals
from morpho.hunspell.tools.routes import parts_of
from twolevel.automata.graph import building
from twolevel.diagnostics import Diagnostic
from twolevel.tools.examples import Outcome, first_few, read_examples, row_faults
from twolevel.tools.results import Route, Trace

# Hunspell's own tests: words that must be accepted, and words that must not.
WORD_LISTS = (".good", ".wrong")


class _Reading(Protocol):
    @property
    def analysis(self) -> str: ...
    @property
    def weight(self) -> float: ...


class _Analyser(Protocol):
    def analyse(self, word: str, *, guess: bool) -> Sequence[_Reading]: ...
    def generate(self, lemma: str, *, exact: bool) -> list[str]: ...


class HunspellGrammar:
    """`open_analyser` is `Analyser`, of a later stage. Every verdict is that of its lookup."""

    def __init__(
        self, paths: Sequence[str], open_analyser: Callable[[Container], _Analyser]
    ) -> None:
        self._open_analyser = open_analyser
        self._building = partial(building, twolevel.Source(paths[0], ""))
        self.rule_names: list[str] = []
        with self._building():
            self.source = read_source(*pair_of(paths))

    @cached_property
    def container(self) -> Container:
        with self._building():
            return Container(pack(self.source.affixes, self.source.homonyms))

    @cached_property
    def _analyser(self) -> _Analyser:
        return self._open_analyser(self.container)

    @cached_property
    def _book(self) -> Book:
        return Book(self.source, self.container)

    @cached_property
    def _refusals(self) -> Refusals:
        def opened(options: dict[str, Any]) -> Analyses:
            container = self.container.with_sections({OPTIONS: json_section(options)})
            return partial(_analyses, self._open_analyser(container))

        return Refusals(self._book, opened)

    def counts(self) -> dict[str, int]:
        affixes, homonyms = self.source.affixes, self.source.homonyms.values()
        sizes = [sum(HIDING not in entry.flags for entry in each) for each in homonyms]
        found = {"entries": sum(sizes), "stems": sum(map(bool, sizes))}
        for name, is_prefix in ("prefix", True), ("suffix", False):
            side = is_prefix != ("COMPLEXPREFIXES" in affixes.options)
            flags = [rule.flag for rule in affixes.rules if rule.is_prefix == side]
            found |= {f"{name} classes": len(set(flags)), f"{name} rules": len(flags)}
        return found | {"compound rules": len(affixes.options.get("COMPOUNDRULE", ()))}

    def lint(self, every: bool = False) -> list[Diagnostic]:
        with self._building():
            return lint(self.source, every)

    def check(self, pairs: str) -> NoReturn:
        raise UsageError("strings of pairs are for two-level rules, not for a Hunspell dictionary")

    def draw(self, rule: str) -> NoReturn:
        raise UsageError("a Hunspell dictionary has no named rules to draw")

    def generate(self, lexical: str, *, limit: int = 100) -> Trace:
        return self.trace(None, lexical, limit=limit)

    def analyse(self, surface: str, *, zeros: int = 1, limit: int = 100) -> Trace:
        return self.trace(surface, None, limit=limit)

    def trace(
        self,
        word: str | None = None,
        analysis: str | None = None,
        *,
        limit: int = 20,
        generating: bool = False,
    ) -> Trace:
        """For a word, an analysis, or both. Both are traced as in analysis, unless `generating`."""
        if analysis is not None and (word is None or generating):
            forms = self._answers(analysis, True)
            found = [(form, analysis, 0.0) for form in forms if word in (None, form)]
            others = f"the forms of this analysis are {first_few(forms)}" * bool(forms)
        else:
            readings = self._analyser.analyse(word or "", guess=False)
            found = [(word or "", r.analysis, r.weight) for r in readings]
            others = f"the analyses of this word are {first_few([r.analysis for r in readings])}"
            found = [each for each in found if analysis in (None, each[1])]
        if found:
            return Trace(
                tuple(self._route(*each) for each in found[:limit]), (), len(found) > limit
            )
        if word is not None and not _analyses(self._analyser, word):
            stops = self._refusals.of_word(word)
        elif others:
            stops = [self._book.stop(Objection("lexicon", "entry", others, ""), word or "")]
        else:
            stops = self._refusals.of_analysis(analysis or "")
        return Trace((), tuple(stops))

    def _route(self, word: str, analysis: str, weight: float) -> Route:
        return self._book.route(parts_of(self._book, word, analysis), word, analysis, weight)

    def _answers(self, given: str, generate: bool, _: int = 0) -> list[str]:
        if generate:
            return self._analyser.generate(given, exact=True)
        return _analyses(self._analyser, given)

    def test(
        self, examples: twolevel.Source, *, negative: bool = False, generate: bool = False
    ) -> Outcome:
        """Run a table as `Grammar.test` does, or else a list of words."""
        if examples.suffix == ".tsv":
            rows = read_examples(examples, negative)
            total, faults = len(rows), row_faults(rows, generate, None, self._answers, self.trace)
        elif examples.suffix in (*WORD_LISTS, ".txt", "") and not generate:
            lines = examples.text.split("\n")
            words = {n: line.strip() for n, line in enumerate(lines, 1) if line.strip()}
            passes = examples.suffix != ".wrong" and not negative
            total, faults = len(words), self._word_faults(examples, words, passes)
        else:
            kinds = "a .tsv table" + ", or words in a .good or .wrong file" * (not generate)
            raise UsageError(f"{examples.name}: a Hunspell dictionary is tested with {kinds}")
        return Outcome(total, [examples.diagnostic(*fault) for fault in sorted(faults)])

    def _word_faults(
        self, examples: twolevel.Source, lines: dict[int, str], passes: bool
    ) -> Iterator[tuple[int, str]]:
        for number, line in lines.items():
            # A line is an entry with spaces in it, or else several words.
            words = [line] if self._answers(line, False) else line.split()
            wrong = next((word for word in words if not self._answers(word, False)), None)
            if passes and wrong:
                why = self.trace(wrong).stops[0].summary
                yield examples.offset_of(number), f"{wrong} should be accepted, but {why}"
            elif not passes and not wrong:
                route = self.trace(words[0], limit=1).routes[0]
                places = ", ".join(f"{c.file}:{c.line}" for c in route.changes if c.file)
                why = route.analysis + f" ({places})" * bool(places)
                yield examples.offset_of(number), f"{line} should be refused, but is {why}"


def _analyses(analyser: _Analyser, word: str) -> list[str]:
    return [reading.analysis for reading in analyser.analyse(word, guess=False)]
