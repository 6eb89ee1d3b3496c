"""The suffix model: an unknown word is like the rare words of its shape that end as it does.

Each longer ending refines the estimate of the one before (Brants's successive abstraction), and
counts for more the more words have it.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from typing import Generic, TypeVar

from morpho.cache import Memo
from morpho.disambiguation.candidates.vocabulary import SHAPES, Vocabulary

Label = TypeVar("Label", str, tuple[int, str])

LONGEST = 4
_RARE = 10
_KEPT = 24
_SMOOTHING = 4.0


class EndingModel(Generic[Label]):
    """The probability of labels given an ending, from labelled words."""

    def __init__(self, words: Iterable[tuple[str, Label]]) -> None:
        rows = sorted((word[::-1], label) for word, label in words)
        self._reversed: list[str] = [word for word, _ in rows]
        self._labels: list[Label] = [label for _, label in rows]
        self._estimates: Memo[str, dict[Label, float]] = Memo(self._estimate)

    def __bool__(self) -> bool:
        return bool(self._labels)

    def known_ending(self, word: str, longest: int) -> str:
        """The longest ending of `word` that some word has."""
        start = word[: -longest - 1 : -1]
        place = bisect_left(self._reversed, start)
        neighbours = self._reversed[max(place - 1, 0) : place + 1]
        while start and not any(other.startswith(start) for other in neighbours):
            start = start[:-1]
        return start[::-1]

    def estimate(self, ending: str) -> dict[Label, float]:
        """The likeliest labels of a known ending, best first."""
        return self._estimates[ending]

    def _estimate(self, ending: str) -> dict[Label, float]:
        start = ending[::-1]
        low = bisect_left(self._reversed, start)
        high = bisect_left(self._reversed, start + "\U0010ffff", low)
        shorter = self._estimates[ending[1:]] if ending else {}
        total = high - low + _SMOOTHING * bool(shorter)
        mixed = {label: _SMOOTHING * share / total for label, share in shorter.items()}
        for label, count in Counter(self._labels[low:high]).items():
            mixed[label] = mixed.get(label, 0.0) + count / total
        best = sorted(mixed, key=mixed.__getitem__, reverse=True)[:_KEPT]
        return {label: mixed[label] for label in best}


class Endings:
    """A model of tags for each shape of word."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._models = Memo(self._model)

    def __getitem__(self, shape: int) -> EndingModel[str]:
        return self._models[shape]

    def _model(self, shape: int) -> EndingModel[str]:
        entries = self._vocabulary.entries
        shaped = [entry for entry in entries if entry[3] % len(SHAPES) == shape] or entries
        forms = self._vocabulary.forms
        rare = [e for e in shaped if e[4] <= _RARE and sum(o[4] for o in forms[e[0]]) <= _RARE]
        return EndingModel((key, tag) for key, tag, _, _, _ in rare or shaped)
