"""Building `Candidates` from a corpus, and the held-out versions that back ends train on.

A word in training must look as it would in new text, where it may be unknown. So the corpus is
cut into ten stretches, and the words of each are looked up in what the other nine teach
(jackknifing).
"""

import gc
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import chain

from morpho.disambiguation.candidates._kernel import Decisions, Evidence
from morpho.disambiguation.candidates.evidence import Language
from morpho.disambiguation.candidates.gold import GoldSentence, GoldToken, occurrences, words_of
from morpho.disambiguation.candidates.ranker import Ranker
from morpho.disambiguation.candidates.source import Candidates
from morpho.disambiguation.candidates.tables import Tables
from morpho.disambiguation.protocol import Example
from morpho.folding import fold
from morpho.text.token import Token

_FOLDS = 10
# A frequent token teaches the splitter nothing new after this many times in a stretch.
_REPEATS = 20
_KEPT_LOOKUPS = 1 << 16
# The held-out versions of a larger vocabulary are made anew for each use, one at a time.
_MOST_KEPT_ENTRIES = 100_000

# What holds until a corpus says otherwise: itself first, then the lexicon, then the rules.
_LEMMA_WEIGHTS = {
    "seen 1 1": 3.0, "seen 1 0": 2.0, "listed": 2.5, "fit 3": 1.5, "fit 2": 1.0, "rule 0": 0.5,
}  # fmt: skip
_SPLIT_WEIGHTS = {
    "split": -1.0, "lexicon none": 4.0, "lighter True": 2.0, "seen 4": 4.0, "seen 3": 2.0,
}  # fmt: skip

Progress = Callable[[str], None]


def silent(message: str) -> None:
    """The progress that nobody watches."""


class HeldOut:
    """For each stretch, the candidates that the rest of the corpus gives."""

    def __init__(self, make: Callable[[int], Candidates], count: int, keeps_all: bool) -> None:
        self._make, self._count, self._keeps_all = make, count, keeps_all
        self._made: dict[int, Candidates] = {}

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, stretch: int) -> Candidates:
        stretch = range(self._count)[stretch]
        if stretch not in self._made:
            if not self._keeps_all:
                self._made.clear()
                gc.collect(0)  # their caches are cycles, and training has stopped the collector
            self._made[stretch] = self._make(stretch)
        return self._made[stretch]


class Corpus:
    """The `Training` that back ends get. The first of `corpora` sets the conventions.

    The counts of `base`, which an earlier training made, are added to those of every stretch.
    A lexicon that was learnt from the corpus has a `held_out` version for each stretch.
    `trial` has indices in `located` of sentences to test on. The rankers do not learn from them.
    """

    def __init__(
        self,
        corpora: Sequence[Sequence[GoldSentence]],
        language: Language,
        base: Candidates | None = None,
        folds: int = _FOLDS,
        held_out: Sequence[Language] = (),
        trial: Collection[int] = (),
        progress: Progress = silent,
    ) -> None:
        progress("counting the words")
        self.trial, self.progress, self._corpora = frozenset(trial), progress, corpora
        language = language._replace(lookup=lru_cache(_KEPT_LOOKUPS)(language.lookup))
        shared: dict[GoldToken, GoldToken] = {}
        #: Each sentence in its usual spelling, with the number of its corpus and of its stretch.
        self.located = [
            (_respelled(sentence, language, shared), number, stretch_of(index, len(corpus), folds))
            for number, corpus in enumerate(corpora)
            for index, sentence in enumerate(corpus)
        ]
        #: The indices in `located` of each stretch's sentences.
        self.stretches: list[list[int]] = [[] for _ in range(folds)]
        for index, (_, _, stretch) in enumerate(self.located):
            self.stretches[stretch].append(index)
        tables = Tables(list(map(self._tokens, self.stretches)), language, base)
        rankers = (
            Ranker(base.lemmatiser.ranker.weights if base else _LEMMA_WEIGHTS),
            Ranker(base.splitter.ranker.weights if base else _SPLIT_WEIGHTS),
        )
        self.candidates = whole = tables.candidates(language, rankers)
        has_rest = [each and (base or len(each) < len(self.located)) for each in self.stretches]

        def make(stretch: int) -> Candidates:
            own = held_out[stretch] if held_out else language
            return tables.candidates(own, rankers, stretch) if has_rest[stretch] else whole

        self.held_out = HeldOut(make, folds, len(tables) <= _MOST_KEPT_ENTRIES)
        self._teach(*rankers)

    @cached_property
    def sentences(self) -> list[list[GoldToken]]:
        return [words_of(sentence) for corpus in self._corpora for sentence in corpus]

    def examples(self, held_out: bool = True) -> Iterator[Example]:
        source_of = cache(self.held_out.__getitem__)
        for (sentence, _, stretch), written in zip(self.located, self.sentences, strict=True):
            source = source_of(stretch) if held_out else self.candidates
            tokens = [
                Token(
                    form,
                    source.readings(source.evidence(*word)),
                    within=word.within,
                    place=word.place,
                )
                for (word, _), (form, _) in zip(occurrences(sentence), written, strict=True)
            ]
            yield Example(tokens, [reading for _, reading in written])

    def _tokens(self, indices: Sequence[int]) -> Counter[GoldToken]:
        return Counter(chain.from_iterable(self.located[index][0] for index in indices))

    def _teach(self, for_lemmas: Ranker, for_splits: Ranker) -> None:
        lemmas, splits = Decisions(for_lemmas.weights), Decisions(for_splits.weights)
        for stretch, indices in enumerate(self.stretches):
            self.progress(f"learning the lemmas: {stretch + 1} of {len(self.stretches)}")
            source, taught = self.held_out[stretch], [i for i in indices if i not in self.trial]
            words = occurrences(list(self._tokens(taught)))
            for word, reading in dict.fromkeys(words):
                evidence = source.evidence(*word)
                lemmas.add_lemma(source.lemmatiser, evidence, reading.tag, reading.lemma)
            _add_splits(splits, source, [self.located[index][0] for index in taught])
            del source  # so that it can make room for the next
        for_lemmas.learn(lemmas)
        for_splits.learn(splits)


def stretch_of(index: int, sentences: int, folds: int) -> int:
    return index * folds // sentences


def _respelled(
    sentence: GoldSentence, language: Language, shared: dict[GoldToken, GoldToken]
) -> GoldSentence:
    if not (respeller := language.respeller):
        return sentence

    def usual(tokens: GoldSentence) -> list[str]:
        forms = respeller.sentence([form for form, _ in tokens])
        return [respeller.word(form, language.lookup(form, True)) for form in forms]

    forms, result = usual(sentence), []
    words = iter(usual(words_of(sentence)) if any(r.words for _, r in sentence) else forms)
    for form, (_, reading) in zip(forms, sentence, strict=True):
        if reading.words:
            parts = tuple(word._replace(form=next(words)) for word in reading.words)
            token = form, reading._replace(words=parts)
        else:
            token = next(words), reading
        result.append(shared.setdefault(token, token))
    return result


def _add_splits(decisions: Decisions, source: Candidates, sentences: list[GoldSentence]) -> None:
    options_of = cache(lambda form: source.splitter.options(source.evidence(form)))
    repeats = Counter[tuple[str, tuple[str, ...]]]()
    for sentence in sentences:
        tokens: list[Evidence] = []
        for index, (form, reading) in enumerate(sentence):
            if len(options := options_of(form)) == 1:
                continue
            right = tuple(fold(word.form) for word in reading.words)
            repeats[form, right] += 1
            if right in options and repeats[form, right] <= _REPEATS:
                tokens = tokens or [source.evidence(each) for each, _ in sentence]
                around = source.splitter.context(tokens, index)
                features = [f + around if words else f for words, f in options.items()]
                decisions.add(features, list(options).index(right))
