"""A packed dictionary, opened."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from morpho.cache.locks import lazy
from morpho.errors import ModelError
from morpho.files.container import Container
from morpho.hunspell import _kernel
from morpho.hunspell.sections import AFFIXES, OPTIONS, STEMS, SUGGESTIONS, USER_STEMS, VERSION

if TYPE_CHECKING:
    from morpho.hunspell.forms import Inflector
    from morpho.hunspell.lemmas import Lemmas
    from morpho.hunspell.tables import Stem, Tables

_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, OverflowError)


class Dictionary:
    """`checker` looks words up. Its readings have this `source`, unless they are the user's own."""

    def __init__(self, container: Container, source: str = "lexicon") -> None:
        self.container = container
        self.options: dict[str, Any] = container.json(OPTIONS)
        self._sections = (
            container.get(AFFIXES) or b"",
            container.get(STEMS) or b"",
            container.get(USER_STEMS),
        )
        try:
            if self.options["version"] != VERSION:
                raise ModelError(
                    f"{container.origin}: its Hunspell dictionary needs a newer morpho"
                )
            self._kernel = _kernel.Dictionary(self.options, *self._sections)
        except _DAMAGE:
            raise container.damaged(OPTIONS) from None
        self.checker = _kernel.Checker(self._kernel, lambda *found: self._lemmas.of(*found), source)
        self.is_mirrored = "COMPLEXPREFIXES" in self.options
        self.fullstrip = "FULLSTRIP" in self.options

    @lazy
    def tables(self) -> "Tables":
        from morpho.hunspell.tables import Tables

        return Tables(*self._sections)

    @lazy
    def _lemmas(self) -> "Lemmas":
        from morpho.hunspell.lemmas import Lemmas

        return Lemmas(self.tables, self.is_mirrored, self.fullstrip)

    @lazy
    def hints(self) -> dict[str, Any]:
        """The options that lookup does not need."""
        from morpho.hunspell.shapes import are_sound

        found = self.container.json(SUGGESTIONS)
        if not (isinstance(found, dict) and are_sound(self.options | found)):
            raise self.container.damaged(SUGGESTIONS)
        return found

    def converted(self, word: str) -> str:
        """A word as the dictionary spells it."""
        word = self._kernel.input(word) if self._kernel.input else word
        ignored = self.options.get("IGNORE")
        return word.translate(dict.fromkeys(map(ord, ignored))) if ignored else word

    def held(self, text: str) -> str:
        """A text in the direction in which it is held, or back."""
        return text[::-1] if self.is_mirrored else text

    def shown(self, held: str) -> str:
        """A text that is held, as people write it."""
        text = self.held(held)
        return self._kernel.output(text) if self._kernel.output else text

    def entries_of(self, lemma: str) -> Iterator["Stem"]:
        """Those that may have a form with this lemma."""
        from morpho.hunspell.rules import field

        tables, spelled = self.tables, self.converted(lemma)
        # A derived word has the entries of its stem.
        stems = self._rests(spelled)
        stems += [found[0] for stem in stems for found, _ in self.checker.derivations(stem)]
        named = set(map(self.held, stems))
        named |= {
            field(each.entry.fields, "st:") for stem in stems for each in tables.homonyms(stem)
        }
        others: Iterable[str] = (
            stem for name in sorted(named) for stem in (self.held(name), *tables.naming(name))
        )
        return (
            each
            for stem in dict.fromkeys([*stems, *others])
            for each in tables.homonyms(stem)
            if (field(each.entry.fields, "st:") or self.held(stem)) in named
        )

    def inflector(self, lemma: str) -> "Inflector":
        """One that does not stray far from the forms of this lemma."""
        from morpho.hunspell.forms import Inflector, Lemma
        from morpho.hunspell.rules import values

        tables, spelled = self.tables, self.converted(lemma)
        found = [each for text in self._rests(spelled) for each in self.checker.derivations(text)]
        fields = [tables.entry_fields(each[1], each[2]) for each, _ in found]
        fields += [tables.rule_fields(rule) for each, _ in found for rule in each[3:] if rule]
        # A derivation may stand in the rules as a terminal suffix.
        derivations = set(values(" ".join(fields), "ds:", "ts:"))
        return Inflector(tables, self.fullstrip, Lemma(spelled, derivations))

    def _rests(self, lemma: str) -> list[str]:
        """As they are held: the lemma, and what follows each `sp:` field that it starts with."""
        starts = (start for start in self.tables.lemma_prefixes if lemma.startswith(start))
        return [self.held(lemma[len(start) :]) for start in ("", *starts)]
