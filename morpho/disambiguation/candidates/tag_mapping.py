"""Mapping a lexicon's tags to a corpus's.

Each word type of the corpus is paired with the lexicon reading that best explains it, by
expectation maximisation that starts from shared lemmas and features. A pair is then read as an
edit: a new part of speech, the features kept and the features set. A lexicon tag borrows the
edits of similar tags, so if the corpus adds Voice=Act to the verb forms that it has, the forms
that it lacks get it too. Between unrelated tagsets an edit keeps nothing, and is a plain mapping.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from morpho import notation
from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.folding import fold
from morpho.notation import Features, in_ud_order, join_parts, part_of_speech

FeaturesOf = Callable[[str], Features]

_ROUNDS = 3
_BORROWED = 2.0
_LEAST_SHARE = 0.01


class Edit(NamedTuple):
    pos: str
    kept: frozenset[str]
    added: tuple[str, ...]
    #: The corpus's tag, where nothing is kept.
    whole: str = ""


class Translation(NamedTuple):
    tag: str
    share: float


@lru_cache(maxsize=1 << 16)
def likeness(first: str, second: str, features_of: FeaturesOf = notation.features) -> float:
    """Higher for tags that share more; a contradiction counts against them."""
    features, others = features_of(first), features_of(second)
    values = dict(features)
    shared = [values[name] == value for name, value in others if name in values]
    unshared = len(features) + len(others) - 2 * len(shared)
    same_pos = part_of_speech(first) == part_of_speech(second)
    return 3.0 * same_pos + 2 * sum(shared) - len(shared) - 0.1 * unshared


def align(words: Sequence[tuple[str, str, Sequence[Reading]]]) -> list[Reading]:
    """For each lemma, tag and (not empty) list of lexicon readings: the reading that is meant."""
    priors = [
        [
            math.exp(min(max(likeness(r.tag, tag), -300.0), 30.0))
            * (1 if fold(r.lemma) == fold(lemma) else 0.03)
            for r in readings
        ]
        for lemma, tag, readings in words
    ]
    offered = Counter(reading.tag for _, _, readings in words for reading in readings)
    shares = priors
    for _ in range(_ROUNDS):
        counts: dict[tuple[str, str], float] = defaultdict(float)
        for (_, tag, readings), row in zip(words, shares, strict=True):
            total = sum(row)
            for reading, share in zip(readings, row, strict=True):
                counts[reading.tag, tag] += share / total
        shares = [
            [
                prior * (counts[r.tag, tag] + 0.1) / (offered[r.tag] + 2)
                for r, prior in zip(readings, row, strict=True)
            ]
            for (_, tag, readings), row in zip(words, priors, strict=True)
        ]
    return [word[2][row.index(max(row))] for word, row in zip(words, shares, strict=True)]


@lru_cache(maxsize=1 << 15)
def _edit(source: str, target: str, features_of: FeaturesOf) -> Edit:
    pos, features = part_of_speech(target), features_of(target)
    written = [f"{name}={value}" for name, value in features]
    kept = frozenset(name for name, _ in set(features) & set(features_of(source)))
    if not kept or join_parts([pos, *written]) != target:
        return Edit(pos, frozenset(), (), target)
    return Edit(pos, kept, tuple(f for f in written if f.partition("=")[0] not in kept))


class _Edited(dict[Edit, str | None]):
    """What each edit makes of one tag; None where the tag lacks a feature that the edit keeps."""

    def __init__(self, tag: str, features_of: FeaturesOf) -> None:
        self._features = [(name, f"{name}={value}") for name, value in features_of(tag)]

    def __missing__(self, edit: Edit) -> str | None:
        pos, names, added, whole = edit
        kept = () if whole else [written for name, written in self._features if name in names]
        fits = len(kept) == len(names)
        result = self[edit] = whole or (_spelled(pos, *kept, *added) if fits else None)
        return result


# The held-out versions of a corpus ask about the same tags and edits.
_edited = lru_cache(maxsize=1 << 10)(_Edited)


@lru_cache(maxsize=1 << 15)
def _spelled(pos: str, *features: str) -> str:
    return join_parts([pos, *in_ud_order(features)])


class _Relatives:
    """The lexicon's tags of one part of speech, with the edits that they can lend."""

    def __init__(self, targets: Mapping[str, Mapping[str, int]], features_of: FeaturesOf) -> None:
        self._features_of = features_of
        self._bits: dict[object, int] = {}
        self._edits: dict[Edit, int] = {}
        self._lenders = [
            (*self._masks(tag), [(self._number(tag, target), n) for target, n in counts.items()])
            for tag, counts in targets.items()
        ]

    def lend(self, tag: str, borrowed: dict[str, float]) -> None:
        """Add what each edit makes of `tag`, weighted by how near the tag that has the edit is."""
        results = list(map(_edited(tag, self._features_of).__getitem__, self._edits))
        our_features, our_names = self._masks(tag)
        for features, names, edits in self._lenders:
            unshared, unnamed = features ^ our_features, names ^ our_names
            nearness = 0.4 ** unshared.bit_count() * 0.1 ** unnamed.bit_count()
            for edit, count in edits:
                if edited := results[edit]:
                    borrowed[edited] += nearness * count

    def _number(self, source: str, target: str) -> int:
        return self._edits.setdefault(_edit(source, target, self._features_of), len(self._edits))

    def _masks(self, tag: str) -> tuple[int, int]:
        """A bit for each of a tag's features, and for each of their names."""
        features = names = 0
        for feature in self._features_of(tag):
            features |= 1 << self._bits.setdefault(feature, len(self._bits))
            names |= 1 << self._bits.setdefault(feature[0], len(self._bits))
        return features, names


class TagMapping:
    """`counts` has a lexicon's tag, the corpus's, and a number of word types that pair them.

    `offered` counts the word types that had each lexicon tag among their readings.
    """

    def __init__(
        self,
        counts: Iterable[tuple[str, str, int]],
        offered: Mapping[str, int],
        corpus_pos: Container[str] = (),
        features_of: FeaturesOf = notation.features,
    ) -> None:
        self.features_of = features_of
        self._corpus_pos = corpus_pos
        self.offered = offered
        self._targets: dict[str, dict[str, int]] = defaultdict(dict)
        for source, target, count in counts:
            targets = self._targets[source]
            targets[target] = targets.get(target, 0) + count
        self._by_pos: dict[str, list[str]] = {}
        self._relatives: dict[str, _Relatives] = {}
        alike = 0
        for source, targets in self._targets.items():
            self._by_pos.setdefault(part_of_speech(source), []).append(source)
            for target, count in targets.items():
                alike += count if part_of_speech(source) == part_of_speech(target) else -count
        self._one_tagset = alike > 0
        #: The corpus tags that a lexicon tag stands for, likeliest first; and those of a model
        #: file.
        self.translations: Memo[str, list[Translation]] = Memo(self._translate)
        self.ready: dict[str, list[Translation]] = {}

    def usage(self, tag: str) -> float:
        """How often a lexicon tag is the right one among a word's readings."""
        return (sum(self._targets.get(tag, {}).values()) + 0.4) / (self.offered.get(tag, 0) + 2)

    def _translate(self, tag: str) -> list[Translation]:
        if tag in self.ready:
            return self.ready[tag]
        borrowed: dict[str, float] = defaultdict(float)
        # A user's list may be in the corpus's tagset even where the lexicon is not.
        if self._one_tagset or (
            part_of_speech(tag) not in self._by_pos and part_of_speech(tag) in self._corpus_pos
        ):
            borrowed[tag] = 0.01
        if (pos := part_of_speech(tag)) not in self._relatives:
            targets = {other: self._targets[other] for other in self._by_pos.get(pos, ())}
            self._relatives[pos] = _Relatives(targets, self.features_of)
        self._relatives[pos].lend(tag, borrowed)
        scale = _BORROWED / (sum(borrowed.values()) or 1)
        counts = {target: scale * count for target, count in borrowed.items()}
        for target, count in self._targets.get(tag, {}).items():
            counts[target] = counts.get(target, 0.0) + count
        total = sum(counts.values()) or 1
        ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
        shares = [Translation(target, count / total) for target, count in ranked]
        return [translation for translation in shares if translation.share >= _LEAST_SHARE]


class SameTags(TagMapping):
    """For a lexicon that answers in the corpus's own tags, and knows how likely each is."""

    def usage(self, tag: str) -> float:
        return 1.0

    def _translate(self, tag: str) -> list[Translation]:
        return [Translation(tag, 1.0)]
