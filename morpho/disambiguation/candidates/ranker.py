"""A small log-linear model that picks one of several options, each a list of features."""

import math
import random
from collections.abc import Iterable, Mapping, Sequence

Features = Sequence[str]
#: The options, and the index of the right one.
Choice = tuple[Sequence[Features], int]

_EPOCHS = 6
_RATE = 0.3
_LEAST_WEIGHT = 0.02


def softmax(scores: Sequence[float]) -> list[float]:
    best = max(scores)
    powers = [math.exp(score - best) for score in scores]
    total = sum(powers)
    return [power / total for power in powers]


class Ranker:
    def __init__(self, weights: Mapping[str, float]) -> None:
        self.weights = dict(weights)

    def learn(self, choices: Iterable[Choice]) -> None:
        """Improve the weights by AdaGrad. With few choices they stay near where they started."""
        order = [choice for choice in choices if len(choice[0]) > 1]
        weights, squares = self.weights, dict[str, float]()
        shuffle = random.Random(0).shuffle
        for _ in range(_EPOCHS):
            shuffle(order)
            for options, right in order:
                shares = softmax([sum(filter(None, map(weights.get, each))) for each in options])
                for index, share in enumerate(shares):
                    slope = (index == right) - share
                    for feature in options[index] if abs(slope) > 0.01 else ():
                        square = squares[feature] = squares.get(feature, 1.0) + slope * slope
                        weights[feature] = weights.get(feature, 0.0) + _RATE * slope / square**0.5
        self.weights = {f: round(w, 2) for f, w in weights.items() if abs(w) >= _LEAST_WEIGHT}
