"""Whether a token is one word or several, and which.

The ways to split come from the corpus, from the lexicon, and from the endings that the corpus
splits off other tokens. A ranker weighs them against the whole token: once for each form where
the form settles it (`nel`), and with the neighbours where it does not (`dei`).
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from morpho.disambiguation.candidates.evidence import Evidence
from morpho.disambiguation.candidates.gold import Occurrence
from morpho.disambiguation.candidates.ranker import Ranker, softmax
from morpho.disambiguation.candidates.vocabulary import CAPITAL, UPPER, Vocabulary, shared_length
from morpho.folding import fold
from morpho.notation import part_of_speech

#: A folded token, its folded words with tabs between them, and a count.
Split = tuple[str, str, int]
#: Folded words; none for the whole token.
Words = tuple[str, ...]

INITIAL_WEIGHTS = {
    "split": -1.0, "lexicon none": 4.0, "lighter True": 2.0, "seen 4": 4.0, "seen 3": 2.0,
}  # fmt: skip

_SETTLED = 4.0
_STEM_LETTERS = 2


class Segmentation(NamedTuple):
    """One way to read a token: its words as they are written, and its score out of context."""

    words: tuple[str, ...]
    score: float

    def occurrences(self, token: str) -> list[Occurrence]:
        if len(self.words) == 1:
            return [Occurrence(token)]
        return [Occurrence(word, token, place) for place, word in enumerate(self.words, 1)]


class Splitter:
    def __init__(self, splits: Iterable[Split], vocabulary: Vocabulary, ranker: Ranker) -> None:
        self.splits = list(splits)
        self.ranker = ranker
        self._vocabulary = vocabulary
        self._seen: dict[str, dict[Words, int]] = {}
        self._rules: dict[str, dict[tuple[int, Words], int]] = {}
        for key, text, count in self.splits:
            words = tuple(text.split("\t"))
            self._seen.setdefault(key, {})[words] = count
            stem = shared_length(key, words[0])
            if stem > _STEM_LETTERS and stem < len(key):
                rule = len(key) - stem, (words[0][stem:], *words[1:])
                rules = self._rules.setdefault(key[stem - _STEM_LETTERS :], {})
                rules[rule] = rules.get(rule, 0) + 1
        self._last_letters = {ending[-3:] for ending in self._rules}

    def segmentations(self, token: Evidence) -> list[Segmentation]:
        """The ways that are worth weighing in context, best first."""
        if not (token.splits or token.key in self._seen or token.key[-3:] in self._last_letters):
            return [Segmentation((token.form,), 0.0)]
        scored = [(self.ranker.score(f), words) for words, f in self.options(token).items()]
        scored.sort(reverse=True)
        return [
            Segmentation(_written(token, words), score)
            for score, words in scored
            if score > scored[0][0] - _SETTLED
        ]

    def choose(
        self, ways: Sequence[Segmentation], forms: Sequence[str], index: int
    ) -> tuple[int, float]:
        """The index of the best way to read `forms[index]`, and its probability."""
        around = self.ranker.score(self.context(forms, index))
        shares = softmax([way.score + around * (len(way.words) > 1) for way in ways])
        return shares.index(max(shares)), max(shares)

    def options(self, token: Evidence) -> dict[Words, list[str]]:
        """Each way with what speaks for it. The whole token, first, is the baseline."""
        found: dict[Words, list[str]] = defaultdict(list, {(): []})
        whole_count = sum(entry[4] for entry in token.seen if entry[3] == token.variant)
        seen = self._seen.get(token.key, {})
        total = whole_count + sum(seen.values())
        for words, count in seen.items():
            share = int(4.05 * count / total)
            found[words] += (f"seen {share}", f"seen {share} {min(count.bit_length(), 5)}")
        whole = [reading for reading in token.readings if reading.source != "guess"]
        rival = "+".join(sorted({reading.pos for reading in whole})) or "none"
        lightest = min((reading.weight for reading in whole), default=0.0)
        for reading in token.splits:
            words = tuple(fold(word.form) for word in reading.words)
            kind = reading.words[0].tag
            found[words] += (
                f"lexicon {rival}" if reading.source != "guess" else "guess",
                f"lexicon {bool(whole)} {reading.weight > lightest} {reading.pos}",
                f"lexicon {bool(whole)} {kind}",
                f"lighter {reading.weight < lightest}",
            )
        for words, count in self._by_rule(token.key):
            head = part_of_speech(self._vocabulary.commonest_tag(words[0]))
            found[words] += (
                f"rule {min(count.bit_length(), 4)}",
                f"rule {head}",
                f"rule {bool(whole)} {bool(token.splits)}",
                f"rule {token.key[-4:]}",
            )
        for words, features in found.items():
            if words:
                features[:] = dict.fromkeys(features)
                features += (
                    "split",
                    f"token {token.key} {words[0]}",
                    f"shape {token.shape} {bool(seen)}",
                    f"whole {min(whole_count.bit_length(), 4)} {bool(seen)}",
                    f"tail {' '.join(words[1:])}",
                )
        return found

    def context(self, forms: Sequence[str], index: int) -> list[str]:
        """What the neighbours say for any split."""
        key = fold(forms[index])
        features = [f"capital {forms[index][:1].isupper()} {index == 0}"]
        for step in (-1, 1):
            form = forms[index + step] if 0 <= index + step < len(forms) else ""
            pos = part_of_speech(self._vocabulary.commonest_tag(fold(form))) if form else "edge"
            features += (
                f"{step} {pos} {form[:1].isupper()}",
                f"{step} {key} {pos}",
                f"{step} {key} = {fold(form)}",
            )
        return features

    def _by_rule(self, key: str) -> Iterable[tuple[Words, int]]:
        for start in range(max(1, len(key) - 12), len(key) - _STEM_LETTERS):
            for (cut, words), count in self._rules.get(key[start:], {}).items():
                yield (key[:-cut] + words[0], *words[1:]), count


def _written(token: Evidence, words: Words) -> tuple[str, ...]:
    """The words with the token's capitals and apostrophe."""
    if not words:
        return (token.form,)
    if "’" in token.form:
        words = tuple(word.replace("'", "’") for word in words)
    if token.shape == UPPER:
        return tuple(word.upper() for word in words)
    return (words[0].capitalize(), *words[1:]) if token.shape == CAPITAL else words
