"""The units around the transducer, chained: user lists, lexicon, other spellings, guesser."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

from morpho import notation
from morpho.analysis import _spelling as spelling
from morpho.analysis import lexicon
from morpho.analysis._finder import Finder, Guesser
from morpho.analysis.reading import Forms, Reading, Words
from morpho.analysis.settings import read_settings
from morpho.automaton._search import Run
from morpho.cache.locks import lazy, no_fork
from morpho.errors import ModelError, warn
from morpho.files.container import Container

if TYPE_CHECKING:
    from morpho.analysis._multiword import WordSplitter
    from morpho.analysis.analogy import Analogy
    from morpho.analysis.frequencies import Frequencies
    from morpho.analysis.learnt.lexicon import LearntLexicon
    from morpho.analysis.suggestions import Suggester


class Analyser:
    """Analyses and generates with the sections of `container`, after the `user` lists.

    It keeps no state that a lookup could change, so threads may share it.

    With `raw`, a reading's lemma is its first run of letters and its tag all the rest, no tag is
    positional, and only the model's boundary joins words. Taggers of version 1 learned from those.
    """

    def __init__(
        self, container: Container, user: Sequence[Container] = (), raw: bool = False
    ) -> None:
        self.container = container
        self.user = tuple(user)
        self.settings = read_settings(container)
        self.raw = raw
        self.boundary: str = self.settings.get("word_boundary", "")
        self._maker = maker = lexicon.maker_for(container, raw)
        self.lexicon = lexicon.open_lexicon(container, maker, "lexicon", self.boundary, raw)
        plain = [each for each in user if each.get(lexicon.HUNSPELL) is None]
        self._users = [lexicon.open_lexicon(each, maker, "user", raw=raw) for each in plain]
        spellers = [lexicon.open_hunspell(each, maker, "user") for each in user]
        self.spellers = list(filter(None, [*spellers, lexicon.open_hunspell(container, maker)]))
        self._layers: list[lexicon.Lexicon] = [*self._users, self.lexicon, *self.spellers]
        #: A learnt language's own lexicon, and the lexicons that it consults.
        self.learnt: LearntLexicon | None = None
        self.sources: list[Analyser] = []
        if container.get(lexicon.LEARNT) is not None:
            self._open_learnt()
        self._fallback_weight: float = self.settings.get("fallback_weight", 0)
        self.finder = self._finder("all")

    def __reduce__(self) -> tuple[Any, ...]:
        return Analyser, (self.container, self.user, self.raw)

    @property
    def has_lexicon(self) -> bool:
        return bool(self.user or self.spellers or self.learnt or _has_plain(self.container))

    def require_lexicon(self) -> None:
        """Refuse a file that holds only a tagger, senses or an index: it knows no word."""
        if not self.has_lexicon:
            origin = self.container.origin
            raise ModelError(f"{origin}: the model has no lexicon; `morpho compile` makes one")

    def finding(self, words: Words) -> "Analyser":
        """The same for output that shows fewer words, which cost more than their readings do."""
        other = object.__new__(Analyser)
        vars(other).update(vars(self), finder=self._finder(words))
        return other

    def analyse(self, word: str, exact: bool = False, guess: bool = True) -> list[Reading]:
        """Every reading of `word`, best first."""
        return self.finder.analyse(word, exact=exact, guess=guess)

    def analyse_many(
        self, words: Iterable[str], exact: bool = False, guess: bool = True
    ) -> list[list[Reading]]:
        """`analyse` for each word; the kernel searches for them all without the GIL."""
        return self.finder.analyse_many(list(words), exact, guess)

    @property
    def may_hold_spaces(self) -> bool:
        return any(layer.may_hold_spaces for layer in self._layers)

    def begins(self, text: str, exact: bool = False) -> bool:
        """Whether a listed word may start with `text`, in any spelling that `analyse` tries."""
        texts = [text] if exact else chain.from_iterable(spelling.spellings(text))
        return any(layer.begins(each) for each in texts for layer in self._layers)

    @lazy
    def frequencies(self) -> "Frequencies | None":
        from morpho.analysis.frequencies import open_frequencies

        return open_frequencies(self.container)

    @lazy
    def suggester(self) -> "Suggester":
        from morpho.analysis.suggestions import Suggester

        sources = [self, *self.sources]
        containers = (*self.user, *(each.container for each in sources))
        analyse: Callable[..., list[Reading]] = self._finder("none").analyse
        spellers = (speller.nearby() for each in sources for speller in each.spellers)
        if self.learnt and not self.user:
            analyse = self.learnt.listed
        uses = self.learnt.uses() if self.learnt else {}
        fallback_weight = max(each._fallback_weight for each in sources)
        return Suggester(containers, analyse, self.frequencies, fallback_weight, spellers, uses)

    @lazy
    def _analogy(self) -> "Analogy":
        from morpho.analysis.analogy import Analogy, lemmas_of

        def paradigm(lemma: str) -> Forms:
            return [
                (form, reading)
                for form, reading in self._inflect(lemma)
                if reading.lemma == lemma and not self.is_fallback(reading)
                if not notation.split_words(reading.tag, self.boundary)[1]
            ]

        containers = (*self.user, self.container)
        listed = (lemmas_of(each, self._fallback_weight) for each in containers)
        lemmas = chain(*listed, *(each.stems() for each in self.spellers))
        return Analogy(lemmas, paradigm, self.settings.get("unmarked", {}))

    def restorations(self, word: str) -> list[str]:
        """What may have been meant by a word that is not listed, whether or not that is listed."""
        plain = spelling.normalised(word)
        found = spelling.restored(plain, self.settings.get("restore", {}))
        return [plain.replace("-", ""), *found] if plain[1:-1].count("-") == 1 else found

    def is_fallback(self, reading: Reading) -> bool:
        return 0 < self._fallback_weight <= reading.weight

    def forms(
        self, query: str, exact: bool = False, best: bool = False, guess: bool = False
    ) -> Forms:
        """The forms for an analysis string or `lemma<TAB>tag`, each with its reading.

        The standard form of an analysis comes first. With `best`, its other forms are left out.
        With `guess`, a lemma that the lexicon lacks is inflected like those that end as it does.
        """
        with no_fork():
            from morpho.analysis import queries

        found: Forms = []
        texts = spelling.encodings(query)
        for text in [query] if exact else chain(texts, queries.cited(texts, self.settings)):
            if found := self._exact_forms(text) if exact else self._matching_forms(text):
                break
        if self.learnt:
            found += self.learnt.forms([query] if exact else texts, exact, guess and not found)
        elif guess and not any(reading.tag for _, reading in found):
            found = self._analogy.forms(spelling.normalised(query)) or found
        found = queries.standard(found) if best else found
        return [
            (form, each if each.words else self.finder.split(form, each)) for form, each in found
        ]

    def generate(
        self,
        lemma: str,
        tag: str = "",
        exact: bool = False,
        best: bool = False,
        guess: bool = False,
    ) -> list[str]:
        query = f"{lemma}\t{tag}" if tag else lemma
        return list(dict.fromkeys(form for form, _ in self.forms(query, exact, best, guess)))

    def inflect(
        self,
        lemma: str,
        features: Mapping[str, str],
        exact: bool = False,
        best: bool = False,
        guess: bool = False,
    ) -> list[str]:
        """The forms that have these features and any `POS`; with `exact`, no other features."""
        with no_fork():
            from morpho.analysis import queries

        found = self.forms(f"{lemma}\t{queries.tag_of(features)}", best=best, guess=guess)
        if exact:
            wanted = {name: value for name, value in features.items() if name != "POS"}
            found = [(form, r) for form, r in found if r.lemma == lemma and r.features == wanted]
        return list(dict.fromkeys(form for form, _ in found))

    def warn_of_slips(self, query: str) -> None:
        """For a query with no forms: point out a part that is nearly one of its lemma's."""
        with no_fork():
            from morpho.analysis import queries

        lemma, tab, tag = query.partition("\t")
        for stem, wanted in [(lemma, tag)] if tab else notation.possible_cuts(query):
            if self.learnt and wanted and self.learnt.listed(stem):
                paradigm = self.learnt.any_forms()
            else:
                paradigm = self._inflect(stem) if wanted else []
            if paradigm:
                for written, meant in queries.slips(paradigm, wanted):
                    warn(f"{stem} has no form with {written}; did you mean {meant}?")
                return

    def _open_learnt(self) -> None:
        from morpho.analysis.learnt.lexicon import LearntLexicon
        from morpho.analysis.learnt.storage import lexicons_in

        self.sources = [Analyser(each).finding("none") for each in lexicons_in(self.container)]
        self.learnt = LearntLexicon(self.container, self.sources)

    def _finder(self, words: Words) -> Finder:
        joins = "" if words == "none" else self.boundary, words == "all" and not self.raw
        own = self.lexicon if _has_plain(self.container) or not self.spellers else None
        units = self._users, own, [each.speller for each in self.spellers], self.learnt
        calls = self._guesser, lexicon.report_cut, self._with_words
        return Finder(*units, self._maker, self.settings, *calls, *joins)

    def _with_words(self, token: str, reading: Reading) -> Reading:
        return self._splitter.with_words(token, reading)

    def _run(self, run: Run, text: str) -> Forms:
        if len(self._layers) == 1:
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
        if not notation.split_words(tag, self.boundary)[1]:
            return [pair for pair in self._inflect(lemma) if _has_tag(pair[1], tag)]
        # A paradigm has no joined words, and with them it may be too large to list.
        for analysis in notation.with_prefixes(lemma, tag, self.boundary):
            if found := self._run(Run.GENERATE, analysis):
                return found
        paradigm = self._run(Run.EXTEND if "#" in lemma else Run.INFLECT, lemma)
        return [pair for pair in paradigm if _has_tag(pair[1], tag)]

    def _inflect(self, lemma: str) -> Forms:
        if (found := self._run(Run.INFLECT, lemma)) or "+" in lemma:
            return found
        # The search passes no letters: neither spelled tags in a compound, nor a sign before it.
        start = lemma[: lemma.index("#", 1)] if "#" in lemma[1:] else f"+{lemma}"
        return [pair for pair in self._run(Run.INFLECT, start) if pair[1].lemma == lemma]

    def _matching_forms(self, query: str) -> Forms:
        with no_fork():
            from morpho.analysis import queries

        lemma, tab, tag = query.partition("\t")
        whole = self._exact_forms(query) if tag or not tab else []
        unmarked = self.settings.get("unmarked", {})
        # A derived reading may have just this analysis, while a listed one has a feature more.
        if whole and whole[0][1].tag and not (whole[0][1].weight and whole[0][1].pos in unmarked):
            return queries.in_order(self._without_fallback_forms(whole), self.frequencies)
        several = bool(self.boundary) and self.boundary in query
        for stem, wanted in [(lemma, tag)] if tab else notation.possible_cuts(query):
            paradigm = self._run(Run.EXTEND, stem) if several else self._inflect(stem)
            if self.boundary and not several:
                paradigm = [pair for pair in paradigm if self.boundary not in pair[1].tag]
            if found := queries.select(paradigm, wanted, unmarked):
                found = queries.in_order(
                    self._without_fallback_forms(found), self.frequencies, not wanted
                )
                return queries.own_gender_first(found, paradigm) if wanted else found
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

    @lazy
    def _splitter(self) -> "WordSplitter":
        from morpho.analysis._multiword import WordSplitter

        return WordSplitter(
            self.boundary, lambda analysis: [form for form, _ in self._run(Run.GENERATE, analysis)]
        )

    def _guesser(self) -> Guesser | None:
        with no_fork():
            from morpho.analysis.guesser import open_guesser

            return open_guesser(self.container, self.settings.get("name_tag", ""))


def _has_plain(container: Container) -> bool:
    """Whether it has a lexicon that leaves case and other spellings to the analyser."""
    return not {lexicon.LIST, lexicon.TRANSDUCER, lexicon.DICTIONARY}.isdisjoint(container.names)


def _has_tag(reading: Reading, tag: str) -> bool:
    """A tag that stands before its lemma may be named before the others or after them."""
    if reading.analysis.startswith(reading.lemma):
        return reading.tag == tag
    return sorted(notation.parts(reading.tag)) == sorted(notation.parts(tag))
