"""From the evidence on a word to its readings, each with its chance."""

from collections import defaultdict
from typing import NamedTuple

from morpho.analysis.learnt._classifier import Classifier
from morpho.analysis.learnt._evidence import Evidence
from morpho.analysis.learnt.inventory import Inventory, ending_of

_MOST_TAGS = 24
# A lexicon's reading stands for its likeliest tag, and for any other that has this share.
_LEAST_TRANSLATION, _MOST_TRANSLATIONS = 0.15, 4
# Where a word has tagged entries, they have this much of the say.
_OF_ENTRIES = 0.4
_LEAST_UNSEEN, _MOST_UNSEEN = 0.02, 8
_LEAST_LEMMA, _OTHER_LEMMA = 0.12, 0.05

# A chance, the nearest known label, and the label's name.
_Tag = tuple[float, int, str]


class Choice(NamedTuple):
    """`is_listed` if a lexicon vouches for it, and `is_own` if it is an entry's best tag."""

    chance: float
    lemma: str
    label: str
    is_listed: bool
    is_own: bool


class Reader(NamedTuple):
    """The classifiers of a word's tags, of the tag of a lexicon's entry, and of a tag's lemma."""

    inventory: Inventory
    tags: Classifier
    translations: Classifier
    lemmas: Classifier

    def choices(self, key: str, evidence: Evidence, least: float) -> list[Choice]:
        """The likeliest first. `key` is the word in small letters."""
        chances: defaultdict[tuple[str, str], float] = defaultdict(float)
        own, listed = set(), set()
        tags = self._tags(key, evidence.features, least)
        cells = [
            (entry.stem, self._translated(key, features)) for entry, features in evidence.cells
        ]
        labels = list({t[1]: None for each in (tags, *(found for _, found in cells)) for t in each})
        shares = dict(zip(labels, self.lemmas.choose(evidence.options, labels), strict=True))
        for chance, label, name in tags:
            best = max(shares[label])
            for lemma, share in zip(evidence.lemmas, shares[label], strict=True):
                if share >= _LEAST_LEMMA or share == best:
                    chances[lemma, name] += chance * share * (1 - _OF_ENTRIES * bool(cells))
        for stem, found in cells:
            places = [at for at, stems in enumerate(evidence.origins) if stem in stems]
            for rank, (chance, label, name) in enumerate(found):
                at = max(places, key=shares[label].__getitem__, default=-1)
                reading = evidence.lemmas[at] if places else stem, name
                chances[reading] += _OF_ENTRIES * chance / len(cells)
                listed.add(reading)
                own.update([reading] * (not rank))
        is_listed = evidence.is_listed and not cells
        choices = (
            Choice(chance, *reading, is_listed or reading in listed, reading in own)
            for reading, chance in chances.items()
        )
        return sorted(choices, reverse=True)

    def chance(self, evidence: Evidence, lemma: str, label: int) -> float:
        """That of one reading, however unlikely."""
        shares = dict(
            zip(evidence.lemmas, *self.lemmas.choose(evidence.options, [label]), strict=True)
        )
        share: float = shares.get(lemma, 0) + _OTHER_LEMMA
        return self.tags.share(evidence.features, [label]) * share

    def _tags(self, key: str, features: bytes, least: float) -> list[_Tag]:
        """The treebank's tags are weighed as wholes, and others feature by feature."""
        names = self.inventory.names
        likely = self.tags.likely(features, least, _MOST_TAGS)
        found = [(chance, label, names[label]) for chance, label in likely]
        for chance, values in self.tags.composed(features, _LEAST_UNSEEN, _MOST_UNSEEN):
            name, label, plausibility = self.inventory.composed[values]
            if plausibility < 1 and chance * plausibility >= _LEAST_UNSEEN / 2:
                found.append((chance * plausibility, label, name))
        return [each for each in found if "\t" not in each[2] or key.endswith(ending_of(each[2]))]

    def _translated(self, key: str, features: bytes) -> list[_Tag]:
        found, total = [], 0.0
        for chance, values in self.translations.composed(features, 0.02, 2 * _MOST_TRANSLATIONS):
            name, label, plausibility = self.inventory.composed[values]
            total += chance * plausibility
            if key.endswith(ending_of(name)):
                found.append((chance * plausibility, label, name))
        ranked = sorted(((each[0] / total, *each[1:]) for each in found), reverse=True)
        return ranked[:1] + [t for t in ranked[1:_MOST_TRANSLATIONS] if t[0] >= _LEAST_TRANSLATION]
