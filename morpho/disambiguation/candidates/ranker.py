"""A small log-linear model that picks one of several options, each a list of features."""

import random
from collections.abc import Mapping

from morpho.disambiguation.candidates._kernel import Decisions

_EPOCHS = 6
_MOST_DECISIONS = 40_000
_LEAST_WEIGHT = 0.02


class Ranker:
    def __init__(self, weights: Mapping[str, float]) -> None:
        self.weights = dict(weights)

    def learn(self, decisions: Decisions) -> None:
        """With few decisions, the weights stay near those that `decisions` started from."""
        count = len(decisions)
        order = decisions.with_rivals(range(0, count, 1 + count // _MOST_DECISIONS))
        shuffle = random.Random(0).shuffle
        for _ in range(_EPOCHS):
            shuffle(order)
            decisions.learn(order)
        weights = decisions.weights().items()
        self.weights = {f: round(w, 2) for f, w in weights if abs(w) >= _LEAST_WEIGHT}
