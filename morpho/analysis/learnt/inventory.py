"""The treebank's tags as labels for the classifier, which scores a label by its parts.

The label of a multiword token also says how to cut it. With tabs between them, it has the tag of
all the words, the token's ending, the first word's ending, and the other words. So `zrobiłem` and
`wziąłem` share `VERB…+&być+AUX…`, `em`, nothing, and `em`.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from os.path import commonprefix
from typing import NamedTuple

from morpho import notation
from morpho.analysis.learnt._classifier import MAX_PARTS, Labels
from morpho.analysis.reading import Reading, Word
from morpho.cache import Memo
from morpho.errors import MorphoError
from morpho.notation import WORD_BOUNDARY

# A tag that the treebank lacks is less likely, and more so for each pair of features that it lacks.
_UNSEEN, _UNSEEN_NAMES, _UNSEEN_PAIR = 0.6, 0.3, 0.6
_MORE_WORDS = "&"


class Composed(NamedTuple):
    """A label that was put together, the number of the nearest known one, and how usual it is."""

    name: str
    nearest: int
    plausibility: float


class _Known(NamedTuple):
    """The labels of a part of speech with a bit for each feature, the pairs, and the names."""

    labels: dict[int, int]
    pairs: set[tuple[int, int]]
    names: set[frozenset[str]]


class Inventory:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        self.numbers = {name: number for number, name in enumerate(names)}
        #: The labels of single words.
        self.tags = [name for name in names if "\t" not in name]
        self._apart = list(map(_taken_apart, names))
        self._parts: dict[tuple[str, ...], int] = {(): 0}
        values = defaultdict[str, set[str]](lambda: {""})
        features = defaultdict[str, set[str]](set)
        for pos, own in self._apart:
            features[pos].update(own)
            for name, value in own.items():
                values[name].add(value)
        # A feature may take any value that it has anywhere, or be left out.
        self._values = {name: sorted(each) for name, each in values.items()}
        self._features = {
            pos: notation.in_ud_order(sorted(features[pos])) for pos in sorted(features)
        }
        self._classes = list(self._features)
        self.composed, self._known = Memo(self._composed), Memo(self._known_of)
        shared, slots = [self._shared_parts(*each) for each in self._apart], self._slots()
        if len(self._parts) + len(names) > MAX_PARTS:
            raise MorphoError(f"{len(names):,} different tags are too many to learn")
        whole = ([*parts, own] for own, parts in enumerate(shared, len(self._parts)))
        #: For the classifiers of tags, of translations and of lemmas. The first has a part for each
        #: label too, and the last has only the parts of speech and the features.
        self.labels = (
            Labels(whole, *slots),
            Labels(shared, *slots),
            Labels(self._broad(), [], [], []),
        )

    def may_ask(self, tag: str) -> bool:
        """Whether a text starts like a tag or a partial one, and so is no piece of a lemma."""
        first = notation.ud_parts(tag)[0]
        return "=" in first or first in self._features or first in notation.UPOS

    def may_have(self, tag: str) -> bool:
        """Whether the treebank has each part of a whole tag, even if never all of them at once."""
        pos, own = _taken_apart(tag)
        return pos in self._features and all((pos, *pair) in self._parts for pair in own.items())

    def _shared_parts(self, pos: str, own: dict[str, str]) -> list[int]:
        pairs = (self._value(pos, *pair) for pair in own.items())
        return [0, self._part(pos), *(part for pair in pairs for part in pair)]

    def _broad(self) -> list[list[int]]:
        numbers = {"": 0}
        named = (
            ["", pos, *(value for name, value in own.items() if name != _MORE_WORDS)]
            for pos, own in self._apart
        )
        return [[numbers.setdefault(part, len(numbers)) for part in parts] for parts in named]

    def _slots(self) -> tuple[list[list[int]], list[list[tuple[int, int]]], list[list[int]]]:
        slots, further = [[(self._part(pos), self._part("", pos)) for pos in self._classes]], []
        for pos, names in self._features.items():
            further.append(list(range(len(slots), len(slots) + len(names))))
            slots += (
                [self._value(pos, name, each) for each in self._values[name]] for name in names
            )
        chosen = [
            [
                self._classes.index(pos),
                *(self._values[name].index(own.get(name, "")) for name in self._features[pos]),
            ]
            for pos, own in self._apart
        ]
        return chosen, slots, further

    def _composed(self, values: tuple[int, ...]) -> Composed:
        pos = self._classes[values[0]]
        places = zip(self._features[pos], values[1:], strict=True)
        own = {name: value for name, at in places if (value := self._values[name][at])}
        parts = (value for name, value in own.items() if name != _MORE_WORDS)
        name = notation.join_parts([pos, *parts]) + own.get(_MORE_WORDS, "")
        if name in self.numbers:
            return Composed(name, self.numbers[name], 1)
        known = self._known[pos]
        ours = {self._part(pos, *pair) for pair in own.items()}
        bits = sum(1 << part for part in ours)
        _, nearest = min([((theirs ^ bits).bit_count(), at) for at, theirs in known.labels.items()])
        unseen = sum(pair not in known.pairs for pair in combinations(sorted(ours), 2))
        plausibility = _UNSEEN if frozenset(own) in known.names else _UNSEEN_NAMES
        return Composed(name, nearest, plausibility * _UNSEEN_PAIR**unseen)

    def _known_of(self, pos: str) -> _Known:
        alike = {label: own for label, (its, own) in enumerate(self._apart) if its == pos}
        labels = {at: {self._part(pos, *pair) for pair in own.items()} for at, own in alike.items()}
        pairs = {pair for parts in labels.values() for pair in combinations(sorted(parts), 2)}
        bits = {at: sum(1 << part for part in parts) for at, parts in labels.items()}
        return _Known(bits, pairs, set(map(frozenset, alike.values())))

    def _value(self, pos: str, name: str, value: str) -> tuple[int, int]:
        """A part for this part of speech, and one for any. All further words share the latter."""
        shared = value[:1] if name == _MORE_WORDS else value
        return self._part(pos, name, value), self._part(name, shared)

    def _part(self, *key: str) -> int:
        return self._parts.setdefault(key, len(self._parts))


def label_of(token: str, reading: Reading) -> str:
    """For a token and words that are in small letters."""
    if not reading.words:
        return reading.tag
    first, *others = (word.form for word in reading.words)
    shared = len(commonprefix([token, first]))
    return "\t".join([reading.tag, token[shared:], first[shared:], *others])


def ending_of(label: str) -> str:
    """What a form must end with to have this label."""
    return label.split("\t")[1] if "\t" in label else ""


def reading_of(form: str, lemma: str, label: str, weight: float, source: str) -> Reading:
    if "\t" not in label:
        return Reading(lemma, label, notation.part_of_speech(label), weight, source)
    tag, ending, instead, *others = label.split("\t")
    first, analyses = notation.split_words(tag, WORD_BOUNDARY)
    forms = [form[: len(form) - len(ending)] + instead or form, *others]
    cuts = [(lemma, first), *map(notation.cut, analyses)]
    words = tuple(
        Word(text, *cut, notation.part_of_speech(cut[1]))
        for text, cut in zip(forms, cuts, strict=False)
    )
    return Reading(lemma, tag, words[0].pos, weight, source, words)


def _taken_apart(label: str) -> tuple[str, dict[str, str]]:
    """The first word's part of speech, and its features by name. All that follows counts as one."""
    tag, sign, rest = label.partition(WORD_BOUNDARY) if "\t" in label else (label, "", "")
    pos, *parts = notation.ud_parts(tag)
    features = {part.partition("=")[0]: part for part in parts}
    return pos, features | {_MORE_WORDS: sign + rest} if sign else features
