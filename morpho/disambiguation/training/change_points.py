"""Finding where corpora with different conventions were joined into one file.

A convention shows in which features a part of speech has, whatever their values. The likeliest
change point is where those patterns change most. It counts only if, on each side, many words have
a pattern that the other side all but lacks; a change of subject or genre does not do that.
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from morpho.disambiguation.candidates.gold import GoldSentence, words_of
from morpho.notation import features, part_of_speech

_LEAST_WORDS = 2000
_FOREIGN_WORDS = 0.08
_LACKS = 0.05


def change_points(corpus: Sequence[GoldSentence]) -> list[int]:
    """The index of each sentence that begins another convention."""
    patterns = [Counter([_pattern(reading.tag) for _, reading in words_of(s)]) for s in corpus]
    found, stretches = [], [(0, len(corpus))]
    while stretches:
        start, stop = stretches.pop()
        if point := _change_point(patterns[start:stop]):
            found.append(start + point)
            stretches += (start, start + point), (start + point, stop)
    return sorted(found)


@lru_cache(maxsize=4096)
def _pattern(tag: str) -> str:
    return " ".join([part_of_speech(tag), *(name for name, _ in features(tag))])


def _change_point(sentences: Sequence[Counter[str]]) -> int:
    before, after = Counter[str](), _summed(sentences)
    if after.total() < 2 * _LEAST_WORDS:
        return 0
    words, total = 0, after.total()
    fit, best, point = 0.0, -math.inf, 0
    for index, patterns in enumerate(sentences, 1):
        for pattern, count in patterns.items():
            fit -= _n_log_n(before[pattern]) + _n_log_n(after[pattern])
            before[pattern] += count
            after[pattern] -= count
            fit += _n_log_n(before[pattern]) + _n_log_n(after[pattern])
            words += count
        likelihood = fit - _n_log_n(words) - _n_log_n(total - words)
        if min(words, total - words) >= _LEAST_WORDS and likelihood > best:
            best, point = likelihood, index
    before, after = _summed(sentences[:point]), _summed(sentences[point:])
    if (
        point
        and min(_foreign_share(before, after), _foreign_share(after, before)) >= _FOREIGN_WORDS
    ):
        return point
    return 0


def _foreign_share(ours: Counter[str], theirs: Counter[str]) -> float:
    scale = theirs.total() / ours.total()
    foreign = (
        count
        for pattern, count in ours.items()
        if count * scale >= 10 and theirs[pattern] < _LACKS * count * scale
    )
    return sum(foreign) / ours.total()


def _summed(counts: Sequence[Counter[str]]) -> Counter[str]:
    total = Counter[str]()
    for each in counts:
        total.update(each)
    return total


@lru_cache(maxsize=1 << 14)
def _n_log_n(count: int) -> float:
    return count * math.log(count) if count else 0.0
