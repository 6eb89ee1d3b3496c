"""The units around the transducer, chained: user lists, lexicon, other spellings, guesser."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from morpho.analysis import lexicon, spelling
from morpho.analysis.reading import Reading
from morpho.analysis.settings import read_settings
from morpho.automaton._search import Run
from morpho.errors import ModelError
from morpho.files.container import Container

if TYPE_CHECKING:
    from morpho.analysis.guesser import Guesser
    from morpho.analysis.multiword import WordSplitter
    from twolevel.network import Network

Forms = list[tuple[str, Reading]]


class Analyser:
    """Analyses and generates with the sections of `container`, after the `user` lists.

    It keeps no state that a lookup could change, so threads may share it.
    """

    def __init__(self, container: Container, user: Sequence[Container] = ()) -> None:
        self.container = container
        self.user = tuple(user)
        self.settings = read_settings(container)
        self.lexicon = lexicon.open_lexicon(container)
        self._layers = [*(lexicon.open_lexicon(each, "user") for each in user), self.lexicon]
        self._find = self._find_in_layers if user else self.lexicon.analyse
        self._boundary: str = self.settings.get("word_boundary", "")
        self._fallback_weight: float = self.settings.get("fallback_weight", 0)
        self._plain = not (self._boundary or self._fallback_weight)

    def __reduce__(self) -> tuple[Any, ...]:
        return Analyser, (self.container, self.user)

    @property
    def has_lexicon(self) -> bool:
        kinds = {lexicon.LIST, lexicon.TRANSDUCER, lexicon.DICTIONARY}
        return bool(self.user or kinds.intersection(self.container.names))

    def require_lexicon(self) -> None:
        """Refuse a file that holds only a tagger, senses or an index: it knows no word."""
        if not self.has_lexicon:
            origin = self.container.origin
            raise ModelError(f"{origin}: the model has no lexicon; `morpho compile` makes one")

    def analyse(self, word: str, exact: bool = False, guess: bool = True) -> list[Reading]:
        """Every reading of `word`, best first."""
        found = self._find(word)
        if found and self._plain and (exact or word.islower()):
            return found
        return self._complete(word, found, exact, guess)

    def analyse_many(
        self, words: Iterable[str], exact: bool = False, guess: bool = True
    ) -> list[list[Reading]]:
        """`analyse` for each word; the kernel searches for them all without the GIL."""
        if isinstance(words, str):
            raise TypeError("analyse_many takes several words; analyse takes one")
        words = list(words)
        layers = [layer.analyse_many(words) for layer in self._layers]
        return [
            self._complete(word, _merged(found), exact, guess)
            for word, *found in zip(words, *layers, strict=True)
        ]

    def forms(self, query: str, exact: bool = False) -> Forms:
        """The forms for an analysis string or `lemma<TAB>tag`, each with its reading."""
        for text in [query] if exact else spelling.encodings(query):
            if found := self._exact_forms(text) if exact else self._matching_forms(text):
                if not self._boundary:
                    return found
                return [(form, self._splitter.with_words(form, each)) for form, each in found]
        return []

    def generate(self, lemma: str, tag: str = "", exact: bool = False) -> list[str]:
        query = f"{lemma}\t{tag}" if tag else lemma
        return list(dict.fromkeys(form for form, _ in self.forms(query, exact)))

    def network(self) -> "Network":
        """The whole lexicon, lists included, as one transducer."""
        from morpho.analysis.export import export_network

        self.require_lexicon()
        return export_network(self.container)

    def _find_in_layers(self, form: str) -> list[Reading]:
        return _merged([layer.analyse(form) for layer in self._layers])

    def _complete(self, word: str, found: list[Reading], exact: bool, guess: bool) -> list[Reading]:
        """Add to the readings of `word` as it is written."""
        if not exact:
            if found and word.islower():
                found = self._without_fallbacks(found)
            else:
                found = self._respelled(word, found)
            if not found and guess:
                found = self._guess(spelling.normalised(word))
        if self._boundary:
            for reading in found:
                if self._boundary in reading.tag:
                    return [self._splitter.with_words(word, each) for each in found]
        return found

    def _guess(self, word: str) -> list[Reading]:
        """What the word is with a forgotten accent put back, or else what its ending suggests."""
        letters = self.settings.get("restore")
        known = letters and _merged(list(map(self._find, spelling.restored(word.lower(), letters))))
        found = [each._replace(source="guess") for each in self._without_fallbacks(known or [])]
        # A word with a capital may just as well be a name.
        if self._guesser and not (found and word.islower()):
            return _merged([found, self._guesser.guess(word)])
        return found

    def _respelled(self, word: str, as_written: list[Reading]) -> list[Reading]:
        for group in spelling.spellings(word):
            hits = []
            for text in group:
                if found := as_written if text == word else self._find(text):
                    hits.append(self._without_fallbacks(found))
            if hits:
                # A word that is listed as written needs no compound of another spelling.
                listed = as_written and as_written[0].weight < self._fallback_weight
                return self._without_fallbacks(_merged(hits)) if listed else _merged(hits)
        return []

    def _without_fallbacks(self, found: list[Reading]) -> list[Reading]:
        if self._fallback_weight and found and found[-1].weight >= self._fallback_weight:
            return [each for each in found if each.weight < self._fallback_weight] or found
        return found

    def _run(self, run: Run, text: str) -> Forms:
        if not self.user:
            return self.lexicon.forms(run, text)
        found: dict[tuple[str, str], tuple[str, Reading]] = {}
        for layer in self._layers:
            for form, reading in layer.forms(run, text):
                found.setdefault((form, reading.analysis), (form, reading))
        return list(found.values())

    def _exact_forms(self, query: str) -> Forms:
        lemma, tab, tag = query.partition("\t")
        if not tab or not tag:
            return self._run(Run.GENERATE, lemma)
        # A lexc tag may follow its lemma with no plus sign, as in kitap<n>, or come before it.
        for analysis in (f"{lemma}+{tag}", lemma + tag):
            if found := self._run(Run.GENERATE, analysis):
                return found
        return [pair for pair in self._run(Run.INFLECT, lemma) if pair[1].tag == tag]

    def _matching_forms(self, query: str) -> Forms:
        from morpho.analysis import queries

        lemma, tab, tag = query.partition("\t")
        whole = self._exact_forms(query) if tag or not tab else []
        if whole and whole[0][1].tag:
            return self._without_fallback_forms(whole)
        several = bool(self._boundary) and self._boundary in query
        for stem, wanted in [(lemma, tag)] if tab else queries.splits(query):
            paradigm = self._run(Run.EXTEND if several else Run.INFLECT, stem)
            if self._boundary and not several:
                paradigm = [pair for pair in paradigm if self._boundary not in pair[1].tag]
            if found := queries.select(paradigm, wanted, self.settings.get("unmarked", {})):
                return self._without_fallback_forms(found)
        return whole

    def _without_fallback_forms(self, found: Forms) -> Forms:
        if not self._fallback_weight:
            return found
        listed = {reading.pos for _, reading in found if reading.weight < self._fallback_weight}
        return [
            (form, reading)
            for form, reading in found
            if reading.weight < self._fallback_weight or reading.pos not in listed
        ]

    @cached_property
    def _splitter(self) -> "WordSplitter":
        from morpho.analysis.multiword import WordSplitter

        return WordSplitter(
            self._boundary, lambda analysis: [form for form, _ in self._exact_forms(analysis)]
        )

    @cached_property
    def _guesser(self) -> "Guesser | None":
        from morpho.analysis.guesser import open_guesser

        return open_guesser(self.container, self.settings.get("name_tag", ""))


def _merged(groups: list[list[Reading]]) -> list[Reading]:
    """Users' readings first, then by weight; an analysis that two groups have stands once."""
    filled = list(filter(None, groups))
    if len(filled) < 2:
        return filled[0] if filled else []
    ranked = sorted(
        (reading for group in filled for reading in group),
        key=lambda reading: (reading.source != "user", reading.weight),
    )
    distinct: dict[tuple[str, str], Reading] = {}
    for reading in ranked:
        distinct.setdefault((reading.lemma, reading.tag), reading)
    return list(distinct.values())
