"""Building `Candidates` from a corpus, and the held-out versions that back ends train on.

A word in training must look as it would in new text, where it may be unknown. So the corpus is
cut into ten stretches, and the words of each are looked up in what the other nine teach
(jackknifing).
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates._kernel import NO_LEMMA, variant_of
from morpho.disambiguation.candidates.evidence import Language, words_inside
from morpho.disambiguation.candidates.gold import GoldSentence, Occurrence, occurrences, words_of
from morpho.disambiguation.candidates.ranker import Choice, Ranker
from morpho.disambiguation.candidates.source import Candidates
from morpho.disambiguation.candidates.tag_mapping import align
from morpho.disambiguation.protocol import Example
from morpho.files.packing import columns_of
from morpho.folding import fold
from morpho.text.token import Token

_FOLDS = 10
# A frequent token teaches the splitter nothing new after this many times in a stretch.
_REPEATS = 20
_MOST_CHOICES = 40_000

# What holds until a corpus says otherwise: itself first, then the lexicon, then the rules.
_LEMMA_WEIGHTS = {
    "seen 1 1": 3.0, "seen 1 0": 2.0, "listed": 2.5, "fit 3": 1.5, "fit 2": 1.0, "rule 0": 0.5,
}  # fmt: skip
_SPLIT_WEIGHTS = {
    "split": -1.0, "lexicon none": 4.0, "lighter True": 2.0, "seen 4": 4.0, "seen 3": 2.0,
}  # fmt: skip

Words = tuple[str, ...]
WordType = tuple[Occurrence, str, str]


class Corpus:
    """The `Training` that back ends get. The first of `corpora` sets the conventions.

    The counts of `base`, which an earlier training made, are added to those of every stretch.
    """

    def __init__(
        self,
        corpora: Sequence[Sequence[GoldSentence]],
        language: Language,
        base: Candidates | None = None,
    ) -> None:
        self._base = base
        self._lookup = cache(language.lookup)
        self._language = language._replace(lookup=self._lookup)
        #: Each sentence in its usual spelling, with the number of its corpus and of its stretch.
        self.located = [
            (self._respelled(sentence), number, index * _FOLDS // len(corpus))
            for number, corpus in enumerate(corpora)
            for index, sentence in enumerate(corpus)
        ]
        self.sentences = [words_of(sentence) for corpus in corpora for sentence in corpus]
        self._types = [Counter[WordType]() for _ in range(_FOLDS)]
        self._splits = [Counter[tuple[str, str]]() for _ in range(_FOLDS)]
        for sentence, _, stretch in self.located:
            self._types[stretch].update((s, r.lemma, r.tag) for s, r in occurrences(sentence))
            self._splits[stretch].update(
                (fold(form), "\t".join(fold(word.form) for word in reading.words))
                for form, reading in sentence
                if reading.words
            )
        self._all_types = sum(self._types, Counter[WordType]())
        self._all_splits = sum(self._splits, Counter[tuple[str, str]]())
        self._entry = {word: self._entry_key(word) for word in self._all_types}
        self._aligned = self._align()
        self._rankers = (
            Ranker(base.lemmatiser.ranker.weights if base else _LEMMA_WEIGHTS),
            Ranker(base.splitter.ranker.weights if base else _SPLIT_WEIGHTS),
        )
        self.candidates = self._build(self._all_types, self._all_splits)
        #: For each stretch, the candidates that the rest of the corpus gives.
        self.held_out = [
            self._build(rest, self._all_splits - split_counts)
            if types and ((rest := self._all_types - types) or base)
            else self.candidates
            for types, split_counts in zip(self._types, self._splits, strict=True)
        ]
        self._rankers[0].learn(_thinned(list(self._lemma_choices())))
        self._rankers[1].learn(_thinned(list(self._split_choices())))

    def examples(self, held_out: bool = True) -> Iterator[Example]:
        for (sentence, _, stretch), written in zip(self.located, self.sentences, strict=True):
            source = self.held_out[stretch] if held_out else self.candidates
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

    def _respelled(self, sentence: GoldSentence) -> GoldSentence:
        if not (respeller := self._language.respeller):
            return sentence

        def usual(tokens: GoldSentence) -> Iterator[str]:
            forms = respeller.sentence([form for form, _ in tokens])
            return (respeller.word(form, self._lookup(form, True)) for form in forms)

        words, result = usual(words_of(sentence)), []
        for form, (_, reading) in zip(usual(sentence), sentence, strict=True):
            parts = tuple(word._replace(form=next(words)) for word in reading.words)
            result.append((form if parts else next(words), reading._replace(words=parts)))
        return result

    @staticmethod
    def _entry_key(word: WordType) -> tuple[str, str, str, int]:
        occurrence, lemma, tag = word
        return (fold(occurrence.form), tag, lemma, variant_of(occurrence.form, occurrence.place))

    def _align(self) -> dict[tuple[str, str, str], tuple[Reading, list[str]]]:
        """For each folded form, tag and lemma: the lexicon's reading, and all its tags."""
        words: dict[tuple[str, str, str], tuple[str, str, Sequence[Reading]]] = {}
        for word, entry in self._entry.items():
            occurrence, lemma, tag = word
            form, within, place = occurrence
            readings = (place and words_inside(self._lookup(within, True), form, place)) or [
                r for r in self._lookup(form, True) if not r.words and r.source != "guess"
            ]
            if readings:
                words.setdefault(entry[:3], (lemma, tag, readings))
        meant = align(list(words.values()))
        return {
            key: (reading, sorted({r.tag for r in words[key][2]}))
            for key, reading in zip(words, meant, strict=True)
        }

    def _build(self, types: Counter[WordType], split: Counter[tuple[str, str]]) -> Candidates:
        entries: dict[tuple[str, str, str, int], int] = {}
        for word, count in types.items():
            entry = self._entry[word]
            entries[entry] = entries.get(entry, 0) + count
        ordered = sorted((*entry, count) for entry, count in entries.items())
        aligned = [
            (key, *self._aligned[key])
            for key in dict.fromkeys(entry[:3] for entry in ordered)
            if key in self._aligned
        ]
        pairs = Counter((r.lemma, r.tag, lemma, tag) for (_, tag, lemma), r, _ in aligned)
        offered = Counter(tag for _, _, tags in aligned for tag in tags)
        pair_rows = sorted((*pair, count) for pair, count in pairs.items())
        split_rows = sorted((*key, count) for key, count in split.items())
        if base := self._base:
            ordered = _added(ordered, zip(*base.vocabulary.columns, strict=True))
            pair_rows = _added(pair_rows, zip(*base.pairs.columns, strict=True))
            split_rows = _added(split_rows, base.splitter.splits)
            offered.update(base.tag_mapping.offered)
        return Candidates(
            columns_of(ordered, 5),
            columns_of(pair_rows, 5),
            offered,
            split_rows,
            self._language,
            self._rankers,
        )

    def _lemma_choices(self) -> Iterator[Choice]:
        for candidates, types in zip(self.held_out, self._types, strict=True):
            for occurrence, lemma, tag in types:
                word = candidates.evidence(*occurrence)
                options = candidates.lemmatiser.doubtful_options(word, tag)
                if lemma != NO_LEMMA and lemma in options:
                    yield list(options.values()), list(options).index(lemma)

    def _split_choices(self) -> Iterator[Choice]:
        @cache
        def options_of(stretch: int, form: str) -> dict[Words, list[str]]:
            candidates = self.held_out[stretch]
            return candidates.splitter.options(candidates.evidence(form))

        repeats = Counter[tuple[int, str, Words]]()
        for sentence, _, stretch in self.located:
            tokens = [self.held_out[stretch].evidence(form) for form, _ in sentence]
            for index, (form, reading) in enumerate(sentence):
                options = options_of(stretch, form)
                right = tuple(fold(word.form) for word in reading.words)
                if len(options) > 1 and right in options:
                    repeats[stretch, form, right] += 1
                    if repeats[stretch, form, right] <= _REPEATS:
                        around = self.held_out[stretch].splitter.context(tokens, index)
                        features = [f + around if words else f for words, f in options.items()]
                        yield features, list(options).index(right)


def _added(*tables: Iterable[Sequence[Any]]) -> list[Any]:
    """Tables whose last column is a count, as one sorted table."""
    counts = Counter[tuple[Any, ...]]()
    for table in tables:
        for *key, count in table:
            counts[tuple(key)] += count
    return sorted((*key, count) for key, count in counts.items())


def _thinned(choices: list[Choice]) -> Iterable[Choice]:
    return choices[:: 1 + len(choices) // _MOST_CHOICES]
