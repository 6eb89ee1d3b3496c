"""What `matrix` and `trigram` share: a set of categories, and counts of their sequences.

A model stores sequences of lemma and tag, not of categories. So another category set needs no
second training: the counts are summed again when the model is opened.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from morpho.analysis.reading import Reading
from morpho.analysis.tagset_file import parse_tagset
from morpho.disambiguation.protocol import Setup, Training, option_lines
from morpho.errors import ModelError
from morpho.files.packing import checked_rows, pack, unpack

VERSION = 1
#: The category of what lies before and after a sentence.
EDGE = "<s>"


class Categories:
    """The category of each reading, by the `.tagset` file in a back end's option."""

    def __init__(self, setup: Setup, option: str) -> None:
        self.tagset = parse_tagset(*option_lines(setup, option))
        self.tagset.categories = setup.notation.categories

    def of(self, lemma: str, tag: str) -> str:
        return self.tagset.convert(tag, lemma) or "_"

    def count(self, data: bytes, length: int) -> Counter[tuple[str, ...]]:
        """The sequences of categories in what `pack_sequences` wrote."""
        stored = unpack(data)
        if stored["version"] != VERSION:
            raise ModelError(
                f"the model's counts have format version {stored['version']!r}, "
                f"and this morpho reads version {VERSION}"
            )
        names = [EDGE, *(self.of(*word) for word in checked_rows(stored["words"], str, str))]
        counts = Counter[tuple[str, ...]]()
        for *words, count in checked_rows(stored["sequences"], *[int] * (length + 1)):
            counts[tuple(names[word] for word in words)] += count
        if min(counts.values()) < 1:
            raise ValueError("a sequence that never occurs")
        return counts


def pack_sequences(training: Training, length: int) -> bytes:
    """Count each run of `length` words. Word 0 is the edge of a sentence."""
    words = sorted({reading[:2] for sentence in training.sentences for _, reading in sentence})
    numbers = {word: number for number, word in enumerate(words, 1)}
    counts = Counter[tuple[int, ...]]()
    edge = [0] * (length - 1)
    for sentence in training.sentences:
        row = [*edge, *(numbers[reading[:2]] for _, reading in sentence), *edge]
        counts.update(zip(*(row[start:] for start in range(length)), strict=False))
    sequences = sorted((*sequence, count) for sequence, count in counts.items())
    return pack({"version": VERSION, "words": words, "sequences": sequences})


def frequencies(readings: Sequence[Reading]) -> list[float]:
    """How likely each reading is out of context, by the weights. The likeliest has 1."""
    least = min(reading.weight for reading in readings)
    return [math.exp(max(-30.0, least - reading.weight)) for reading in readings]


def agree(first: Mapping[str, str], second: Mapping[str, str], features: Iterable[str]) -> bool:
    """Whether two tags share a value for each feature that both have. `Fem,Masc` is either."""
    return all(
        first[name] == second[name] or {*first[name].split(",")} & {*second[name].split(",")}
        for name in features
        if name in first and name in second
    )


def factor(text: str) -> float | None:
    """A weight as a user writes it, or None."""
    try:
        value = float(text)
    except ValueError:
        return None
    return value if 0 <= value <= 1e9 else None
