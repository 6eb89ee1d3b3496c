"""The weights of the context model: trained by AdaGrad on the log-likelihood, and applied.

A text seldom uses one word in two senses, so each occurrence also takes in the mean scores of the
lemma's other occurrences in the passage.
"""

import random
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from morpho.corpus.senses.features import NUMERIC_FEATURES, TABLE_BITS, Example
from morpho.corpus.senses.inventory import Floats

_EPOCHS = 3
_SYMBOLIC_RATE, _NUMERIC_RATE = 0.05, 0.05
_NEGLIGIBLE = 0.015
_AGREEMENT = {"VERB": 0.3}
_USUAL_AGREEMENT = 1.0


class Weights(NamedTuple):
    """The symbolic weights that are not negligible, by rising place in the table."""

    places: NDArray[np.uint32]
    symbolic: NDArray[np.float16]
    numeric: Floats

    @classmethod
    def fit(cls, examples: list[tuple[Example, int]]) -> "Weights":
        """From examples, each with the position of its true class among its entry's."""
        table = np.zeros(1 << TABLE_BITS, np.float32)
        squares = np.zeros(1 << TABLE_BITS, np.float32)
        numeric, numeric_squares = np.zeros(NUMERIC_FEATURES), np.ones(NUMERIC_FEATURES)
        numeric[0] = 1  # With nothing learnt, choose the most frequent class.
        order, shuffle = list(examples), random.Random(0).shuffle
        for _ in range(_EPOCHS):
            shuffle(order)
            for example, truth in order:
                places, values = example.symbolic()
                weights = table[places]
                scores = weights @ values + example.numeric @ numeric
                error = np.exp(scores - scores.max())
                error /= error.sum()
                error[truth] -= 1
                gradient = np.outer(error, values)
                squares[places] = summed = squares[places] + gradient**2
                table[places] = weights - _SYMBOLIC_RATE * gradient / np.sqrt(4 + summed)
                gradient = error @ example.numeric
                numeric_squares += gradient**2
                numeric -= _NUMERIC_RATE * gradient / np.sqrt(numeric_squares)
        kept = np.flatnonzero((table > _NEGLIGIBLE) | (table < -_NEGLIGIBLE))
        return cls(kept.astype(np.uint32), table[kept].astype(np.float16), numeric)

    def table(self) -> NDArray[np.float16]:
        table = np.zeros(1 << TABLE_BITS, np.float16)
        table[self.places] = self.symbolic
        return table


def scores(examples: list[Example], table: NDArray[np.float16], numeric: Floats) -> list[Floats]:
    """The score of each class, for the ambiguous words of one run."""
    own = []
    by_lemma = defaultdict(list)
    for example in examples:
        places, values = example.symbolic()
        own.append(table[places] @ values + example.numeric @ numeric)
        by_lemma[example.word.key].append(own[-1])
    totals = {key: np.sum(found, axis=0) for key, found in by_lemma.items()}
    return [
        alone
        + _AGREEMENT.get(key[1], _USUAL_AGREEMENT) * (totals[key] - alone) / len(by_lemma[key])
        for alone, key in zip(own, (example.word.key for example in examples), strict=True)
    ]
