"""Which of a word's entries in a tagged lexicon does the treebank's tag stand for?

Expectation maximisation finds how the parts of the two tagsets go together. `nom` and `acc` often
share a form, but the words in which they differ settle that. Alike names help.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from os.path import commonprefix

from morpho.analysis.learnt.sources import Entry, tag_parts
from morpho.folding import fold

_ROUNDS = 4
_OTHER_LEMMA, _ALIKE_NAME = 0.02, 4.0

_Pair = tuple[str, str]


def align(words: Sequence[tuple[str, str, Sequence[Entry]]]) -> list[int]:
    """For each lemma and tag with its entries, the place of the one that is meant."""
    pairs = [[(entry.tag, tag) for entry in entries] for _, tag, entries in words]
    priors = [
        [1.0 if fold(entry.stem) == fold(lemma) else _OTHER_LEMMA for entry in entries]
        for lemma, _, entries in words
    ]
    fits = names = {pair: _by_names(*pair) for pair in {pair for row in pairs for pair in row}}
    for _ in range(_ROUNDS):
        counts: dict[_Pair, float] = defaultdict(float)
        for row, prior in zip(pairs, priors, strict=True):
            shares = [fits[pair] * each for pair, each in zip(row, prior, strict=True)]
            total = sum(shares)
            for pair, share in zip(row, shares, strict=True):
                counts[pair] += share / total
        fits = {pair: fit * names[pair] for pair, fit in _by_counts(counts).items()}
    return [
        max(range(len(row)), key=lambda at: fits[row[at]] * prior[at])
        for row, prior in zip(pairs, priors, strict=True)
    ]


def _by_counts(counts: dict[_Pair, float]) -> dict[_Pair, float]:
    """Each part of either tag is explained by the part of the other that predicts it best."""
    both: dict[_Pair, float] = defaultdict(float)
    ours: dict[str, float] = defaultdict(lambda: 1.0)
    theirs: dict[str, float] = defaultdict(lambda: 1.0)
    for (source, target), count in counts.items():
        for other in tag_parts(target):
            theirs[other] += count
        for part in tag_parts(source):
            ours[part] += count
            for other in tag_parts(target):
                both[part, other] += count

    @cache
    def explains(source: str, other: str) -> float:
        return max(both[part, other] / ours[part] for part in tag_parts(source))

    @cache
    def is_explained(part: str, target: str) -> float:
        return max(both[part, other] / theirs[other] for other in tag_parts(target))

    return {
        (source, target): 1e-200
        + math.prod([explains(source, other) for other in tag_parts(target)])
        * math.prod([is_explained(part, target) ** 0.5 for part in tag_parts(source)])
        for source, target in counts
    }


def _by_names(source: str, target: str) -> float:
    alike = (
        any(_are_alike(part, each) for each in tag_parts(source)) for part in tag_parts(target)
    )
    return float(_ALIKE_NAME ** min(sum(alike), 20))


@cache
def _are_alike(first: str, second: str) -> bool:
    first, second = (part.rpartition("=")[2].lower() for part in (first, second))
    return first == second or len(commonprefix([first, second])) >= 2
