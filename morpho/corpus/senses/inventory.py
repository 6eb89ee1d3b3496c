"""The reference dictionary with its statistics, and the choice by pairs of classes.

Training counts how often each class of a lemma occurs, and how often two classes occur within a
few nouns and verbs of each other in one sentence. A class c is then supported by a neighbour by
the mean, over that neighbour's possible classes d, of log P(c, d) / (P(c) P(d)).
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from morpho import limits
from morpho.corpus.senses.passages import Word
from morpho.corpus.senses.reference import Key
from morpho.errors import MorphoError, warn

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

WINDOW = 2
# In pairs that would be expected by chance; it pulls the evidence of rare pairs towards none.
_PAIR_SMOOTHING = 5.0


class Entry(NamedTuple):
    """The possible classes of one lemma, the most frequent first, and their counts."""

    number: int
    classes: Integers
    counts: Integers


class Inventory:
    def __init__(self, counts: Mapping[Key, Mapping[str, int]], pairs: Integers | None = None):
        self.counts = counts
        self.classes = sorted({name for classes in counts.values() for name in classes})
        size = len(self.classes)
        if size > limits.MAX_SENSE_CLASSES:
            raise MorphoError(
                f"{size:,} different senses are over the limit of {limits.MAX_SENSE_CLASSES:,}; "
                "this method chooses among broad semantic classes"
            )
        self.numbers = {name: number for number, name in enumerate(self.classes)}
        self.entries = {
            key: Entry(
                number,
                np.array([self.numbers[name] for name in classes], np.int64),
                np.array(list(classes.values()), np.int64),
            )
            for number, (key, classes) in enumerate(counts.items())
        }
        totals = np.ones(size)
        for entry in self.entries.values():
            totals[entry.classes] += entry.counts
        self.shares: Floats = totals / totals.sum()
        self.pairs = (
            np.zeros((size, size), np.int64) if pairs is None else pairs.reshape(size, size)
        )
        margins = self.pairs.sum(axis=1, dtype=np.float64)
        expected = np.outer(margins, margins) / max(1.0, margins.sum())
        self._affinity = np.log((self.pairs + _PAIR_SMOOTHING) / (expected + _PAIR_SMOOTHING))

    @classmethod
    def gather(cls, runs: list[list[Word]], given: Mapping[Key, list[str]]) -> "Inventory":
        """A given entry fixes its lemma's classes; the other lemmas have those of the corpus."""
        counts = {key: Counter(dict.fromkeys(classes, 0)) for key, classes in given.items()}
        outside = []
        for word in (word for run in runs for word in run if word.sense):
            if word.key in given and word.sense not in counts[word.key]:
                outside.append(word)
            else:
                counts.setdefault(word.key, Counter())[word.sense] += 1
        if outside:
            first = outside[0]
            warn(
                f"{len(outside):,} training words have a class that the dictionary does not list "
                f"for them, and do not count; the first is {first.key[0]} ({first.sense}), "
                f"on line {first.row.line}"
            )
        bare = cls({key: dict(counts[key].most_common()) for key in sorted(counts)})
        pairs = bare.pairs
        for run in runs:
            tagged = [word for word in run if word.sense in bare.numbers]
            classes = np.array([bare.numbers[word.sense] for word in tagged], np.int64)
            for left, right in _neighbours(tagged):
                np.add.at(pairs, (classes[left], classes[right]), 1)
        return cls(bare.counts, pairs + pairs.T)

    def support(self, words: list[Word], beliefs: Floats) -> Floats:
        """For each word and class, the evidence of the neighbours, given their likely classes."""
        given = beliefs @ self._affinity
        support: Floats = np.zeros_like(given)
        for left, right in _neighbours(words):
            support[left] += given[right]
            support[right] += given[left]
        return support

    def spread(self, entries: list[Entry], weights: Iterable[NDArray[Any]]) -> Floats:
        """A row for each word, with its weights as shares over all the classes."""
        beliefs = np.zeros((len(entries), len(self.classes)))
        for row, entry, weight in zip(beliefs, entries, weights, strict=True):
            row[entry.classes] = weight if weight.any() else 1
        beliefs /= beliefs.sum(axis=1, keepdims=True)
        return beliefs


def _neighbours(words: list[Word]) -> Iterator[tuple[Integers, Integers]]:
    sentences = np.array([word.sentence for word in words])
    for distance in range(1, WINDOW + 1):
        left = np.flatnonzero(sentences[:-distance] == sentences[distance:])
        yield left, left + distance
