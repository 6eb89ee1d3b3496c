"""The wider context of an ambiguous word, as the features of a log-linear model.

Symbolic features (the words and tags around it, the nearest nouns and verbs with their likeliest
classes, the classes that the passage is about) have two weights for each class: one shared by all
lemmas, and one for this lemma. Both are found by hashing. A few numeric features say how frequent
the class is for the lemma, what the pairs of classes say, and how much the passage favours it.
"""

import zlib
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from morpho.corpus.senses.inventory import Entry, Floats, Integers, Inventory
from morpho.corpus.senses.passages import Word

# These, and the spelling of the features, are part of the model's format.
TABLE_BITS = 24
NUMERIC_FEATURES = 5
_REACH = 10
_NEAREST_WITHIN = 6
_TOPIC_WIDTHS = (10, 100)  # in nouns and verbs, each side
_BAG_VALUE, _TOPIC_VALUE, _LEMMA_VALUE = 0.4, 2.0, 2.0
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class Example(NamedTuple):
    """`numeric` has a row for each of the entry's classes."""

    word: Word
    entry: Entry
    hashes: NDArray[np.uint32]
    values: NDArray[np.float32]
    numeric: Floats

    def symbolic(self) -> tuple[NDArray[np.int64], NDArray[np.float32]]:
        """For each class a row of places in the table of weights; and the value of each column."""
        owners = np.array([[0], [(self.entry.number + 1) << 43]], np.uint64)
        columns = (owners | self.hashes).ravel()
        keys = (self.entry.classes.astype(np.uint64)[:, None] << np.uint64(32)) | columns
        places = (keys * _GOLDEN) >> np.uint64(64 - TABLE_BITS)
        return places.view(np.int64), np.concatenate((self.values, self.values * _LEMMA_VALUE))


def examples(run: list[Word], inventory: Inventory, held_out: bool = False) -> Iterator[Example]:
    """One for each ambiguous word.

    With `held_out`, the run's own senses are taken off the counts, so that a training passage
    looks as new to the model as the text that it will meet.
    """
    places = [place for place, word in enumerate(run) if word.key in inventory.entries]
    words = [run[place] for place in places]
    entries = [inventory.entries[word.key] for word in words]
    counts = _counts_elsewhere(words, inventory) if held_out else [e.counts for e in entries]
    beliefs = inventory.spread(entries, counts)
    likeliest = dict(zip(places, beliefs.argmax(axis=1).tolist(), strict=True))
    support = inventory.support(words, beliefs)
    topics = [_topic(words, beliefs, width) for width in _TOPIC_WIDTHS]
    for number, (place, entry) in enumerate(zip(places, entries, strict=True)):
        if len(entry.classes) < 2:
            continue
        names, bag = _local(run, place, likeliest)
        values = [1.0] * len(names) + [_BAG_VALUE] * len(bag)
        names += bag
        prior = np.log((counts[number] + 0.3) / (counts[number] + 0.3).sum())
        numeric = [
            prior,
            prior * np.log1p(counts[number].sum()) / 3,
            support[number, entry.classes],
        ]
        for width, topic in zip(_TOPIC_WIDTHS, topics, strict=True):
            around, usual = topic[number], inventory.shares[entry.classes]
            total = around.sum()
            numeric.append(np.log((around[entry.classes] / usual + 5) / (total + 5)))
            common = np.flatnonzero(around > 0.03 * (total + 1))
            names += [f"topic{width} {other}" for other in common.tolist()]
            values += (around[common] * (_TOPIC_VALUE / (total + 1))).tolist()
        hashes = np.array([zlib.crc32(name.encode()) for name in names], np.uint32)
        seen = entry._replace(counts=counts[number])
        yield Example(run[place], seen, hashes, np.array(values, np.float32), np.array(numeric).T)


def _counts_elsewhere(words: list[Word], inventory: Inventory) -> list[Integers]:
    here = Counter((word.key, word.sense) for word in words)
    left = {
        key: np.array([count - here[key, name] for name, count in inventory.counts[key].items()])
        for key in {word.key for word in words}
    }
    return [left[word.key] for word in words]


def _topic(words: list[Word], beliefs: Floats, width: int) -> Floats:
    """The classes of the words around each one, without those of its own lemma."""
    places = defaultdict(list)
    for place, word in enumerate(words):
        places[word.key].append(place)
    repeats = [
        bisect_left(places[word.key], place + width + 1)
        - bisect_left(places[word.key], place - width)
        for place, word in enumerate(words)
    ]
    sums = np.vstack((np.zeros(beliefs.shape[1]), beliefs.cumsum(axis=0)))
    centres = np.arange(len(words))
    around = (
        sums[np.minimum(centres + width + 1, len(words))] - sums[np.maximum(centres - width, 0)]
    )
    topic: Floats = np.maximum(around - beliefs * np.array(repeats).reshape(-1, 1), 0)
    return topic


def _local(run: list[Word], place: int, likeliest: dict[int, int]) -> tuple[list[str], list[str]]:
    """The features of the sentence: those of a position, and the bag of lemmas."""
    word = run[place]
    near = {
        other - place: run[other]
        for other in range(max(0, place - _REACH), min(len(run), place + _REACH + 1))
        if run[other].sentence == word.sentence and other != place
    }
    lemma = {at: near[at].key[0] if at in near else "" for at in range(-2, 3)}
    tag = {at: near[at].tag if at in near else "" for at in range(-3, 4)}
    names = [
        "bias",
        f"form {word.form}",
        f"tag {word.tag}",
        f"tag,lemma+1 {word.tag} {lemma[1]}",
        f"tag,tag-1 {word.tag} {tag[-1]}",
        *(f"lemma{at} {lemma[at]}" for at in (-2, -1, 1, 2)),
        *(f"tag{at} {tag[at]}" for at in (-3, -2, -1, 1, 2, 3)),
    ]
    for one, other in ((-2, -1), (-1, 1), (1, 2)):
        names.append(f"lemmas{one} {lemma[one]} {lemma[other]}")
        names.append(f"tags{one} {tag[one]} {tag[other]}")
    for side in (-1, 1):
        seen = set()
        for distance in range(1, _NEAREST_WITHIN + 1):
            at = side * distance
            if at in near and place + at in likeliest and near[at].key[1] not in seen:
                neighbour, pos = near[at].key
                seen.add(pos)
                names.append(f"nearest{side} {pos} {neighbour}")
                names.append(f"class{side} {pos} {likeliest[place + at]}")
                names.append(f"class{side * min(distance, 3)}: {pos} {likeliest[place + at]}")
        names.append(f"kinds{side} {' '.join(sorted(seen))}")
    return names, list(dict.fromkeys(f"near {other.key[0]}" for other in near.values()))
