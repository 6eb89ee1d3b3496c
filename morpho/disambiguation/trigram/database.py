"""The reference database: a value for each sequence of three disambiguation tags.

The value is the sequence's relative frequency, divided by what chance would give, since a word's
own weights already say how common each of its tags is. A corpus of 50,000 words lacks most
sequences, so the frequency is smoothed with what the two pairs in it predict.
"""

from collections import Counter
from collections.abc import Mapping

# How many occurrences the simpler estimate counts for, in a pair and in a triple.
_PAIR_SMOOTHING = 1.0
_TRIPLE_SMOOTHING = 3.0


class Database:
    def __init__(self, triples: Mapping[tuple[str, ...], int]) -> None:
        self._triples = triples
        self._pairs = Counter[tuple[str, ...]]()
        self._singles = Counter[str]()
        for triple, count in triples.items():
            self._pairs[triple[:2]] += count
            self._singles[triple[0]] += count
        self._total = self._singles.total()

    def value(self, triple: tuple[str, str, str]) -> float:
        first, second, third = triple
        by_pairs = self._association(first, second) * self._association(second, third)
        chance = self._singles[first] * self._singles[second] * self._singles[third]
        expected = by_pairs * chance / self._total**2
        seen = self._triples.get(triple, 0)
        return by_pairs * (seen + _TRIPLE_SMOOTHING) / (expected + _TRIPLE_SMOOTHING)

    def _association(self, first: str, second: str) -> float:
        expected = self._singles[first] * self._singles[second] / self._total
        return (self._pairs[first, second] + _PAIR_SMOOTHING) / (expected + _PAIR_SMOOTHING)
