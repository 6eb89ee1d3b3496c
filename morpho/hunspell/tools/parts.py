"""A word, or a part of a compound, as an entry with its affixes; and the route that shows it."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from morpho.files.container import Container
from morpho.hunspell.dictionary import Dictionary
from morpho.hunspell.rules import HIDING, Entry, Rule, field
from morpho.hunspell.sources import Source
from morpho.hunspell.tags import entry_tag, joined, rule_tag
from morpho.hunspell.tools.wording import entry_text, rule_text
from twolevel.diagnostics import Diagnostic
from twolevel.tools.results import Change, Route, Stop


class Part(NamedTuple):
    """As they are held. The suffix next to the stem is first."""

    entry: Entry
    prefix: Rule | None = None
    suffixes: tuple[Rule, ...] = ()

    @property
    def rules(self) -> tuple[Rule, ...]:
        """In the order in which they apply."""
        return (*self.suffixes, self.prefix) if self.prefix else self.suffixes


class Objection(NamedTuple):
    """`name` is that of an option or a class. A `culprit` that is a text names an option."""

    kind: Literal["rule", "lexicon", "flag"]
    name: str
    message: str
    culprit: Entry | Rule | str


class Book:
    """A dictionary both as it was read, which has the lines, and as it is looked up."""

    def __init__(self, source: Source, container: Container) -> None:
        self.source, self.affixes, self.options = source, source.affixes, source.affixes.options
        self.dictionary = Dictionary(container)
        self.held = self.dictionary.held
        self.parts = lru_cache(1 << 14)(self._parts)

    def _parts(self, text: str) -> list[Part]:
        """Every way to derive a text whose flags and conditions fit, wherever it may stand."""
        tables, found = self.dictionary.tables, []
        for (stem, _, place, *rules), _ in self.dictionary.checker.derivations(self.held(text)):
            prefix, *suffixes = (tables.affix(at).rule if at else None for at in rules)
            entry = self.listed(tables.stem(stem, False, place).entry)
            found.append(Part(entry, prefix, tuple(filter(None, suffixes))))
        return found

    def listed(self, packed: Entry) -> Entry:
        """With its file and line."""
        entries = self.source.homonyms.known(packed.stem)
        return next((each for each in entries if each[:3] == packed[:3]), packed)

    def has(self, holder: Entry | Rule | None, option: str) -> bool:
        """Whether an entry, or the continuation of a rule, has the flag of this option."""
        if holder is None:
            return False
        flags = holder.flags if isinstance(holder, Entry) else holder.continuation
        return self.options.get(option) in flags

    def tag(self, part: Part) -> str:
        rules = filter(None, (part.prefix, *part.suffixes))
        tags = (rule_tag(rule, self.affixes) for rule in rules)
        return joined([entry_tag(part.entry, self.affixes), *tags])

    def analysis(self, part: Part) -> str:
        lemma = self.held(field(part.entry.fields, "st:")) or part.entry.stem
        return joined([self.dictionary.shown(lemma), self.tag(part)])

    def route(
        self, parts: Sequence[Part], word: str, analysis: str = "", weight: float = 0.0
    ) -> Route:
        analysis = analysis or "#".join(map(self.analysis, parts))
        changes, before = [], analysis
        for rule, file, line, after in self._rows(parts):
            changes.append(Change(rule, file, line, before, after))
            before = after
        if parts and before != word:
            changes.append(Change("as written", "", 0, before, word))
        return Route(analysis, analysis, word, weight, (), tuple(changes))

    def _rows(self, parts: Sequence[Part]) -> Iterator[tuple[str, str, int, str]]:
        done = ""
        for part in parts:
            text = part.entry.stem
            yield (
                entry_text(self.affixes, self._as_written(part.entry)),
                *self._place(part.entry),
                done + self.held(text),
            )
            for rule in part.rules:
                text = rule.applied(text)
                yield rule_text(self.affixes, rule), *self._place(rule), done + self.held(text)
            done += f"{self.held(text)}#"

    def _as_written(self, entry: Entry) -> Entry:
        """The hidden twin of `McDonald` is `Mcdonald`, which no file has."""
        return self._lines.get((entry.file, entry.line), entry) if HIDING in entry.flags else entry

    @cached_property
    def _lines(self) -> dict[tuple[int, int], Entry]:
        entries = (entry for each in self.source.homonyms.values() for entry in each)
        return {(e.file, e.line): e for e in entries if HIDING not in e.flags}

    def stop(self, objection: Objection, word: str, parts: Sequence[Part] = ()) -> Stop:
        kind, name, message, culprit = objection
        diagnostic = Diagnostic(message, *self._place(culprit))
        return Stop(kind, name, "", self.route(parts, word), diagnostic)

    def _place(self, culprit: Entry | Rule | str) -> tuple[str, int]:
        """What no line sets is blamed on a file as a whole."""
        if isinstance(culprit, Entry):
            return self.source.files[culprit.file], culprit.line
        if isinstance(culprit, Rule):
            return self.affixes.name, culprit.line
        if culprit:
            return self.affixes.name, self.affixes.lines.get(culprit, 0)
        return "", 0
