"""The candidate readings of a word, each with its probability out of context."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.disambiguation.candidates.endings import LONGEST, Endings
from morpho.disambiguation.candidates.evidence import Evidence, Lookup, readings_inside
from morpho.disambiguation.candidates.gold import Occurrence
from morpho.disambiguation.candidates.lemmas import Lemmatiser
from morpho.disambiguation.candidates.ranker import Ranker
from morpho.disambiguation.candidates.splits import Split, Splitter
from morpho.disambiguation.candidates.tag_mapping import FeaturesOf, TagMapping
from morpho.disambiguation.candidates.vocabulary import NO_LEMMA, Vocabulary, shape_of, variant_of
from morpho.files.container import Bytes
from morpho.files.packing import checked_rows, pack, unpack
from morpho.folding import fold
from morpho.notation import part_of_speech

# What the lexicon and the endings say counts for this many occurrences in the corpus.
_PRIOR_COUNT = 0.8
_OTHER_VARIANT = 0.3
_LEAST_RATIO = 0.015
_OTHER_LEMMA = 2.0


class Candidates:
    def __init__(
        self,
        vocabulary: Vocabulary,
        tag_mapping: TagMapping,
        splits: Sequence[Split],
        lookup: Lookup,
        rankers: tuple[Ranker, Ranker],
    ) -> None:
        self.vocabulary = vocabulary
        self.tag_mapping = tag_mapping
        self.endings = Endings(vocabulary)
        self.lemmatiser = Lemmatiser(vocabulary, tag_mapping, lookup, rankers[0])
        self.splitter = Splitter(splits, vocabulary, rankers[1])
        self._lookup = lookup
        #: The readings of a word, likeliest first. A weight is -ln P(tag | form).
        self.readings: Memo[Occurrence, tuple[Reading, ...]] = Memo(
            self._readings, letters=Occurrence.letters
        )

    def to_bytes(self) -> bytes:
        return pack(
            {
                "words": self.vocabulary.entries,
                "pairs": self.tag_mapping.pairs,
                "offered": sorted(self.tag_mapping.offered.items()),
                "splits": self.splitter.splits,
                "lemma weights": sorted(self.lemmatiser.ranker.weights.items()),
                "split weights": sorted(self.splitter.ranker.weights.items()),
            }
        )

    @classmethod
    def from_bytes(cls, section: Bytes, lookup: Lookup, features_of: FeaturesOf) -> "Candidates":
        stored: dict[str, Any] = unpack(section)
        words = checked_rows(stored["words"], str, str, str, int, int)
        splits = checked_rows(stored["splits"], str, str, int)
        if min(row[-1] for row in words + splits) < 1 or not words:
            raise ValueError("a word that never occurs")
        pairs = checked_rows(stored["pairs"], str, str, str, str, int)
        vocabulary = Vocabulary(words)
        offered = dict(checked_rows(stored["offered"], str, int))
        tag_mapping = TagMapping(pairs, offered, vocabulary.parts_of_speech, features_of)
        for_lemmas = Ranker(dict(checked_rows(stored["lemma weights"], str, float)))
        for_splits = Ranker(dict(checked_rows(stored["split weights"], str, float)))
        return cls(vocabulary, tag_mapping, splits, lookup, (for_lemmas, for_splits))

    def evidence(self, form: str, within: str = "", place: int = 0) -> Evidence:
        key, shape = fold(form), shape_of(form)
        seen = self.vocabulary.forms.get(key, ())
        variant = variant_of(shape, place)
        if place and (inside := readings_inside(self._lookup, Occurrence(form, within, place))):
            translations = self.tag_mapping.translations
            allowed = {
                part_of_speech(t.tag) for r in inside for t in translations[r.tag] if t.share > 0.03
            }
            seen = [entry for entry in seen if part_of_speech(entry[1]) in allowed]
            return Evidence(form, key, shape, variant, seen, inside, (), True)
        readings = self._lookup(form)
        splits = [reading for reading in readings if reading.words]
        if splits:
            readings = [reading for reading in readings if not reading.words]
        return Evidence(form, key, shape, variant, seen, readings, splits)

    def lemma_uses(self, lemma: str, pos: str) -> dict[str, int]:
        """For a lemma of the lexicon: its word types with each part of speech in the corpus."""
        uses: dict[str, int] = {}
        for _, source, _, target, count in self.tag_mapping.lemmas.get(lemma, ()):
            if part_of_speech(source) == pos:
                uses[part_of_speech(target)] = uses.get(part_of_speech(target), 0) + count
        return uses

    def _prior(self, word: Evidence) -> dict[str, float]:
        model = self.endings[word.shape]
        by_ending = model.estimate(model.known_ending(word.key, LONGEST))
        by_lexicon: dict[str, float] = defaultdict(float)
        lightest = min((reading.weight for reading in word.readings), default=0.0)
        for reading in word.readings:
            weight = self.tag_mapping.usage[reading.tag] * math.exp(lightest - reading.weight)
            uses = self.lemma_uses(reading.lemma, part_of_speech(reading.tag))
            for tag, share in self.tag_mapping.translations[reading.tag]:
                support = 1 + 2 * min(uses.get(part_of_speech(tag), 0), 3)
                by_lexicon[tag] += weight * share * support * (by_ending.get(tag, 0) + 0.05) ** 0.5
        total = sum(by_lexicon.values())
        if not total > 0:
            return by_ending
        trust = 1.0 if word.bound else 0.4 if word.readings[0].source == "guess" else 0.97
        if word.form[:1].isupper() and not word.readings[0].lemma[:1].isupper():
            trust *= 0.6
        prior = {tag: (1 - trust) * share for tag, share in by_ending.items()}
        for tag, weight in by_lexicon.items():
            prior[tag] = prior.get(tag, 0.0) + trust * weight / total
        return prior

    def _readings(self, occurrence: Occurrence) -> tuple[Reading, ...]:
        word = self.evidence(*occurrence)
        counts = {tag: _PRIOR_COUNT * share for tag, share in self._prior(word).items()}
        sources: dict[str, str] = {}
        lemmas: dict[str, list[str]] = defaultdict(list)
        for _, tag, lemma, variant, times in word.seen:
            alike = variant == word.variant
            counts[tag] = counts.get(tag, 0.0) + (times if alike else _OTHER_VARIANT * times**0.5)
            sources[tag] = "corpus"
            lemmas[tag] += [lemma] * (alike and lemma != NO_LEMMA)
        for reading in word.readings:
            for tag, _ in self.tag_mapping.translations[reading.tag][: reading.source != "guess"]:
                sources[tag] = reading.source
                lemmas[tag].append(reading.lemma)
        total, least = sum(counts.values()), _LEAST_RATIO * max(counts.values())
        readings = []
        for tag, count in counts.items():
            if count >= least or tag in sources:
                weight, source = -math.log(max(count / total, 1e-9)), sources.get(tag, "guess")
                best = self.lemmatiser.lemma(word, tag)
                readings.append(Reading(best, tag, part_of_speech(tag), abs(weight), source))
                readings += [
                    Reading(lemma, tag, part_of_speech(tag), weight + _OTHER_LEMMA, source)
                    for lemma in self._rivals(best, lemmas[tag], tag)
                ]
        return tuple(sorted(readings, key=lambda reading: reading.weight))

    def _rivals(self, best: str, lemmas: list[str], tag: str) -> list[str]:
        """The lemmas that are other words, not other ways to write the best one."""
        return [
            lemma
            for lemma in dict.fromkeys(lemmas)
            if fold(lemma) != fold(best)
            and not any(
                p[2] == best and p[3] == tag for p in self.tag_mapping.lemmas.get(lemma, ())
            )
        ]
