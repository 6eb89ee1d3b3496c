"""Feature extraction: the evidence on a word, as candidates with features.

Four sources propose tags: the corpus, the lexicon, the corpus's use of the lexicon's lemmas, and
the word's ending. A proposal has a level, a ground (a feature of that candidate alone) and a rough
prior; a source also has traits, features that are weighed for every candidate. More tags are
admitted than the lexicon lists, so that the weights, not the lexicon, have the last word.
"""

from bisect import bisect
from collections.abc import Sequence
from functools import lru_cache

from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.disambiguation.candidates import Candidates
from morpho.disambiguation.candidates.endings import LONGEST
from morpho.disambiguation.candidates.evidence import Evidence
from morpho.disambiguation.candidates.tag_mapping import FeaturesOf, likeness
from morpho.disambiguation.perceptron._kernel import Decoder, Proposals, Word
from morpho.disambiguation.perceptron.features import attributes
from morpho.disambiguation.perceptron.inventory import Inventory
from morpho.notation import part_of_speech

_CORPUS, _LEXICON, _LEMMA, _ENDING = range(4)
# How many tags the ending admits: for a word nobody knows, a guessed, a rare and a common one.
_BY_ENDING = {"unknown": 16, "guessed": 12, "rare": 4, "common": 0}
_COMMON = 12
# A word that is this frequent has only the corpus's tags, less those of one use in `_SLIPS`.
_WELL_KNOWN = 30
_SLIPS = 300
# The lexicon knows a rare word, so a shorter ending will do.
_FOR_RARE = 3
_LEVELS = (0.02, 0.04, 0.1, 0.2, 0.45, 0.93)

#: A lexicon reading without its lemma: tag, source, and how much heavier it is than the best.
Listed = tuple[str, str, int]


def _level(share: float) -> int:
    """From 7 for a certainty down to 1 for almost nothing."""
    return 1 + bisect(_LEVELS, share)


class FeatureExtractor:
    def __init__(self, candidates: Candidates, decoder: Decoder, inventory: Inventory) -> None:
        self._candidates = candidates
        self._decoder = decoder
        self._number = inventory
        self._corpus_proposals = Memo(self._from_corpus)
        self._lexicon_proposals = Memo(self._from_lexicon, 8000)
        self._lemma_proposals = Memo(self._from_lemma)
        self._lemma_uses = Memo(self._uses)
        self._ending_proposals = Memo(self._from_ending)
        self._word_endings = Memo(self._from_word_end)

    def word(
        self, word: Evidence, only: Sequence[int] = (), slack: float = -1, corpus: str = ""
    ) -> Word:
        sources, kind, count, lemma, listed = [], "unknown", 0, word.key, "none"
        if readings := word.readings:
            _, _, _, lightest, listed, _, _ = readings[0]
            signature = tuple([(r[1], r[4], _excess(r[3] - lightest)) for r in readings])
            proposals, best = self._lexicon_proposals[signature, lightest > 0]
            if best >= 0:
                if listed == "user":
                    listed, only = "lexicon", only or self._listed_tags(word)
                sources.append(proposals)
                kind = "guessed" if listed == "guess" else "rare"
                lemma = readings[best].lemma
                lemma = self._add_lemmas(readings, sources) or lemma
                listed += "+" * readings[best].lemma[:1].isupper()
        if word.seen:
            variant = word.variant
            seen = tuple([(entry[1], entry[3] == variant, entry[4]) for entry in word.seen])
            proposals, count = self._corpus_proposals[seen]
            sources.append(proposals)
            kind = "common" if count >= _COMMON else "guessed" if kind != "rare" else kind
            if count >= _WELL_KNOWN and not only:
                only = [self._number[tag] for tag, _, times in seen if times * _SLIPS >= count]
        if word.bound and kind != "unknown":
            kind = "common"
        if kind != "common":
            end = word.key[-_FOR_RARE if kind == "rare" else -LONGEST :]
            sources.append(self._word_endings[word.shape, end, kind])
        known = f"{listed} {min(count.bit_length(), 3)}"
        return self._decoder.word(attributes(word, lemma, known, corpus), sources, only, slack)

    def _listed_tags(self, word: Evidence) -> list[int]:
        """A word that the user has listed gets no tag on a guess."""
        translations = self._candidates.tag_mapping.translations
        tags = [tag for reading in word.readings for tag, _ in translations[reading.tag][:1]]
        return [self._number[tag] for tag in (*tags, *(entry[1] for entry in word.seen))]

    def _add_lemmas(self, readings: Sequence[Reading], sources: list[Proposals]) -> str:
        """Add what the corpus knows of the lemmas, and return the one that it uses most."""
        best, most = "", 0
        used = self._candidates.tag_mapping.lemmas
        for lemma, tag in {(r[0], r[2]): (r[0], r[1]) for r in readings if r[0] in used}.values():
            uses, count = self._lemma_uses[lemma, part_of_speech(tag)]
            if count:
                tags = tuple(
                    [
                        r[1]
                        for r in readings
                        if r[0] == lemma and part_of_speech(r[1]) == part_of_speech(tag)
                    ]
                )
                sources.append(self._lemma_proposals[tags, uses])
                if count > most:
                    best, most = lemma, count
        return best

    def _uses(self, key: tuple[str, str]) -> tuple[tuple[tuple[str, int], ...], int]:
        uses = self._candidates.lemma_uses(*key)
        return tuple((pos, min(n.bit_length(), 3)) for pos, n in uses.items()), sum(uses.values())

    def _from_corpus(self, seen: tuple[tuple[str, bool, int], ...]) -> tuple[Proposals, int]:
        counts: dict[str, list[int]] = {}
        for tag, same_variant, count in seen:
            counts.setdefault(tag, [0, 0])[same_variant] += count
        total = sum(count for _, _, count in seen)
        total_alike = sum(count for _, alike, count in seen if alike)
        size, proposals = min(total.bit_length(), 5), []
        for tag, (other, alike) in counts.items():
            share = (alike + 0.2 * other) / (total_alike + 0.2 * (total - total_alike))
            ground = f"corpus {_level(share)} {size} {bool(alike)} {bool(total_alike)}"
            level = (_level(share) + 1) // 2 + 4 * (total > 2)
            weight = 2 * total_alike + 0.5 * total
            proposals.append((self._number[tag], level, ground, share * weight, True))
        traits = [f"corpus {tag}" for tag, n in counts.items() if sum(n) * 5 >= total]
        traits += dict.fromkeys(f"corpus pos {part_of_speech(tag)}" for tag in counts)
        return Proposals(_CORPUS, proposals, traits), total_alike

    def _from_lexicon(self, key: tuple[tuple[Listed, ...], bool]) -> tuple[Proposals, int]:
        """The proposals, and the index of the likeliest reading; -1 if no tag lines up."""
        readings, derived = key
        tag_mapping = self._candidates.tag_mapping
        features_of = tag_mapping.features_of
        weights = [tag_mapping.usage[tag] * 0.4**excess for tag, _, excess in readings]
        priors: dict[str, float] = {}
        best: dict[str, tuple[float, Listed]] = {}
        for reading, weight in dict(zip(readings, weights, strict=True)).items():
            for tag, share in tag_mapping.translations[reading[0]]:
                priors[tag] = priors.get(tag, 0.0) + weight * share
                best[tag] = max(best.get(tag, (0.0, reading)), (share * 0.9 ** reading[2], reading))
        total, proposals = sum(priors.values()), []
        for tag, (share, (listed, source, excess)) in best.items():
            number, prior, guess = self._number[tag], priors[tag] / total, source == "guess"
            level = (_level(share) + 1) // 2 + 4 * guess
            admits = share > 0.2 or prior > 0.005
            grounds = (
                f"prior {_level(prior)} {guess}",
                f"share {_level(share)} {guess} {excess} {derived}",
                f"edit {part_of_speech(listed)} {guess} {_difference(listed, tag, features_of)}",
            )
            prior *= 0.2 if guess else 0.6
            proposals += [(number, level, ground, prior / 3, admits) for ground in grounds]
        traits = [f"listed {tag}" for tag, _, _ in readings[:6]]
        for tag, source, _ in readings:
            traits += _traits(tag, source == "guess", features_of)
        likeliest = weights.index(max(weights)) if proposals else -1
        return Proposals(_LEXICON, proposals, dict.fromkeys(traits)), likeliest

    def _from_lemma(self, key: tuple[tuple[str, ...], tuple[tuple[str, int], ...]]) -> Proposals:
        uses = dict(key[1])
        shares: dict[str, float] = {}
        for listed in key[0]:
            for tag, share in self._candidates.tag_mapping.translations[listed]:
                if part_of_speech(tag) in uses:
                    shares[tag] = max(shares.get(tag, 0.0), share)
        proposals = []
        for tag, share in shares.items():
            count = uses[part_of_speech(tag)]
            ground = f"lemma {count} {count == max(uses.values())} {share > 0.2}"
            proposals.append(
                (self._number[tag], count, ground, 0.3 * count * share / len(key[0]), False)
            )
        return Proposals(
            _LEMMA, proposals, [f"lemma {part_of_speech(key[0][0])} {pos}" for pos in uses]
        )

    def _from_word_end(self, key: tuple[int, str, str]) -> Proposals:
        shape, end, kind = key
        return self._ending_proposals[
            shape, self._candidates.endings[shape].known_ending(end, LONGEST), kind
        ]

    def _from_ending(self, key: tuple[int, str, str]) -> Proposals:
        shape, ending, kind = key
        proposals = []
        for rank, (tag, share) in enumerate(
            self._candidates.endings[shape].estimate(ending).items()
        ):
            if rank and share < (0.02 if kind == "rare" else 0.003):
                break
            level = _level(share)
            admits = rank < _BY_ENDING[kind] and (kind != "rare" or share > 0.04)
            ground = f"ending {level} {len(ending)} {kind}"
            proposals.append((self._number[tag], (level + 1) // 2, ground, 0.15 * share, admits))
        return Proposals(_ENDING, proposals, ())


@lru_cache(maxsize=1 << 14)
def _traits(tag: str, guess: bool, features_of: FeaturesOf) -> list[str]:
    pos, features = part_of_speech(tag), features_of(tag)
    return [f"{guess} {pos}", *(f"listed {name}={value}" for name, value in features)]


def _excess(weight: float) -> int:
    return 0 if weight <= 0.01 else 1 if weight <= 1 else 2 if weight <= 2.5 else 3


@lru_cache(maxsize=1 << 14)
def _difference(listed: str, tag: str, features_of: FeaturesOf) -> str:
    """What the corpus's tag changes in the lexicon's."""
    if likeness(listed, tag, features_of) <= 0:
        return f"{listed} {tag}"
    ours, theirs = set(features_of(listed)), set(features_of(tag))
    return f"{sorted(name for name, _ in ours - theirs)} {sorted(theirs - ours)}"
