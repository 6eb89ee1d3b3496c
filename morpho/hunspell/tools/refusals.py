"""Why the lookup refuses a word, or generates no form for an analysis."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property
from itertools import chain, islice
from typing import Any
from unicodedata import normalize

from morpho import notation
from morpho.hunspell.forms import Inflector
from morpho.hunspell.rules import HIDING, Entry, Rule
from morpho.hunspell.tables import Stem
from morpho.hunspell.tags import rule_tag
from morpho.hunspell.tools.compounds import nearest_compound, relaxations
from morpho.hunspell.tools.near_misses import NearMisses
from morpho.hunspell.tools.objections import as_word
from morpho.hunspell.tools.parts import Book, Objection, Part
from morpho.hunspell.tools.routes import parts_of
from morpho.hunspell.tools.spellings import breaks, capitalised, small, spellings
from morpho.hunspell.tools.wording import class_name, flag_name
from twolevel.tools.results import Stop

Analyses = Callable[[str], list[str]]

_MOST_SHOWN = 3
_MOST_FORMS = 100_000


class Refusals:
    """`opened` gives the lookup of the same dictionary under other options."""

    def __init__(self, book: Book, opened: Callable[[dict[str, Any]], Analyses]) -> None:
        self._book, self._opened = book, opened
        self._checks = dict(relaxations(book.dictionary.options))
        self._without = cache(self._open_without)

    @cached_property
    def _near_misses(self) -> NearMisses:
        return NearMisses(self._book)

    def _open_without(self, lifted: frozenset[Objection]) -> Analyses:
        options = dict(self._book.dictionary.options)
        for each in lifted:
            options |= self._checks[each]
        return self._opened({name: value for name, value in options.items() if value is not None})

    def of_word(self, word: str) -> list[Stop]:
        """At least one. A cause that is sure hides those that are guesses at what was meant."""
        book = self._book
        size = len(word.encode(errors="replace"))
        if (size if book.affixes.codec == "utf-8" else 3 * len(word)) >= 300:
            return [self._no_entry(word, "the word is longer than Hunspell allows")]
        texts = spellings(book, word)
        for form in "NFC", "NFD":
            if (other := normalize(form, word)) != word and self._without(frozenset())(other):
                return [self._no_entry(word, f"the dictionary has this word in Unicode's {form}")]
        relaxed = list(self._by_checks(word))
        checks = [stop for stop in relaxed if stop.name != "COMPOUNDMIN"]
        stops = [*islice(self._by_flags(word, texts), _MOST_SHOWN), *checks]
        stops = stops or list(self._by_case(word, texts)) or self._by_sides(word)
        if not stops:
            near = self._near_misses.of(texts)[:_MOST_SHOWN]
            stops = [book.stop(objection, word, [part]) for part, objection in near]
            stops += relaxed or self._by_parts(word, texts)
        return stops or [self._no_entry(word)]

    def _no_entry(self, word: str, message: str = "") -> Stop:
        message = message or f"no entry is {word}, and no affix leads from an entry to it"
        return self._book.stop(Objection("lexicon", "entry", message, ""), word)

    def _by_flags(self, word: str, texts: dict[str, bool]) -> Iterator[Stop]:
        found = [
            (objection, part)
            for text, is_recased in texts.items()
            for part in self._book.parts(text)
            for objection in islice(as_word(self._book, part, is_recased), 1)
        ]
        # A forbidden entry overrules all others.
        found.sort(key=lambda pair: pair[0].name != "FORBIDDENWORD")
        firsts = dict(reversed(found))
        return (self._book.stop(each, word, [firsts[each]]) for each in dict(found))

    def _by_checks(self, word: str) -> Iterator[Stop]:
        """Each that alone refuses the word, or else the fewest that do so together."""
        groups = [frozenset([each]) for each in self._checks]
        groups = [group for group in groups if self._without(group)(word)]
        lifted = frozenset(each for each in self._checks if each.name != "COMPOUNDMIN")
        if lifted and not lifted.intersection(chain(*groups)) and self._without(lifted)(word):
            for each in self._checks:
                lifted -= {each} if self._without(lifted - {each})(word) else set()
            groups.insert(0, lifted)
        for group in groups:
            parts = parts_of(self._book, word, self._without(group)(word)[0])
            yield from (
                self._book.stop(each, word, parts) for each in self._checks if each in group
            )

    def _by_case(self, word: str, texts: dict[str, bool]) -> Iterator[Stop]:
        book = self._book
        lower = small(book, next(iter(texts)))
        for text in lower, capitalised(book, lower), lower.upper():
            for part in book.parts(text) if text not in texts else ():
                if all(each.name == "case" for each in as_word(book, part, False)):
                    spelled = "with inner capitals" if HIDING in part.entry.flags else text
                    message = f"the dictionary writes this word {spelled}, not {word}"
                    yield book.stop(Objection("lexicon", "case", message, part.entry), word, [part])
                    return

    def _by_sides(self, word: str) -> list[Stop]:
        """Those of the first piece that is wrong, where BREAK divides the word."""
        verdict = self._book.dictionary.checker.verdict
        sides = (
            side for each in breaks(self._book, word) for side in each if len(side) < len(word)
        )
        wrong = next((side for side in sides if side and not verdict(side, False)), None)
        return self.of_word(wrong) if wrong else []

    def _by_parts(self, word: str, texts: dict[str, bool]) -> list[Stop]:
        found = (nearest_compound(self._book, text, word != word.lower()) for text in texts)
        parts, objections = min(
            (each for each in found if each[0]),
            key=lambda each: len(each[0]) + len(each[1]),
            default=((), []),
        )
        if parts and not objections:
            message = "each part may stand in its place, but the lookup refuses them together"
            objections = [Objection("rule", "compound", message, "")]
        stops = [self._book.stop(each, word, parts) for each in objections[:_MOST_SHOWN]]
        # Many a misspelling can be cut into entries by chance.
        is_far = len(objections) > 1 or len(parts) > 3
        return [self._no_entry(word), *stops] if is_far else stops

    def of_analysis(self, analysis: str) -> list[Stop]:
        """At least one."""
        for lemma, tag in notation.possible_cuts(analysis):
            stems = list(self._book.dictionary.entries_of(lemma))
            if stems and "#" in tag:
                return [self._no_entry("", "no compound that the lookup accepts has this analysis")]
            fitting = [s for s in stems if not s.tag or f"{tag}+".startswith(f"{s.tag}+")]
            stops = (stop for stem in fitting for stop in self._by_tag(stem, tag))
            if found := list(islice(stops, _MOST_SHOWN)):
                return found
            if stems:
                return [self._other_tag(stem) for stem in stems[:_MOST_SHOWN]]
        return [self._no_entry("", f"no entry has the lemma {lemma}")]

    def _other_tag(self, stem: Stem) -> Stop:
        entry = self._book.listed(stem.entry)
        message = f"the analyses of this entry start with {self._book.analysis(Part(entry))}"
        return self._at_entry(Objection("lexicon", "entry", message, entry), entry)

    def _at_entry(self, objection: Objection, entry: Entry) -> Stop:
        return self._book.stop(objection, self._book.held(entry.stem), [Part(entry)])

    def _by_tag(self, stem: Stem, tag: str) -> Iterator[Stop]:
        dictionary, entry = self._book.dictionary, self._book.listed(stem.entry)
        forms = Inflector(dictionary.tables, dictionary.fullstrip).forms(stem, tag)
        form = next((f for f in islice(forms, _MOST_FORMS) if f.tag(stem) == tag), None)
        if form is None:
            yield self._at_entry(self._missing(entry, tag[len(stem.tag) :].lstrip("+")), entry)
        elif not dictionary.checker.verdict(word := dictionary.shown(form.text), False):
            yield from self.of_word(word)
        else:
            part = Part(
                entry, form.prefix and form.prefix.rule, tuple(s.rule for s in form.suffixes)
            )
            other = Objection("lexicon", "entry", f"the lookup reads {word} in another way", entry)
            yield self._book.stop(next(as_word(self._book, part, False), other), word, [part])

    def _missing(self, entry: Entry, tag: str) -> Objection:
        """Why no affixes give the entry this tag."""
        affixes, stem = self._book.affixes, self._book.held(entry.stem)
        classes: dict[tuple[bool, int, str], Rule] = {
            (rule.is_prefix, rule.flag, rule.fields): rule for rule in reversed(affixes.rules)
        }
        rules = [rule for rule in classes.values() if rule_tag(rule, affixes) == tag]
        if not rules:
            return Objection("lexicon", "entry", f"no affixes of {stem} have the tag {tag}", entry)
        rule = min(rules, key=lambda rule: (rule.flag not in entry.flags, rule.line))
        name, flag = class_name(affixes, rule), flag_name(affixes, rule.flag)
        if rule.flag in entry.flags:
            return Objection("rule", name, f"no rule of {name} with this tag fits {stem}", rule)
        return Objection("flag", flag, f"the entry {stem} lacks the flag {flag} of {name}", entry)
