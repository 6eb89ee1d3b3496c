"""Left to right, with no backtracking: each word is decided from its three windows.

In `la vecchia porta`, a hypothesis for `vecchia` is valued as the last of three words, as the
middle one and as the first. Words to its left are already decided; those to its right count with
all their hypotheses. Three values that differ contradict each other, so their mean is lowered by
their dispersion.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, NamedTuple

from morpho import limits
from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.disambiguation.candidates.categories import (
    EDGE,
    Categories,
    frequencies,
    pack_sequences,
)
from morpho.disambiguation.protocol import (
    Backend,
    Option,
    Setup,
    Training,
    option_choice,
    option_lines,
)
from morpho.disambiguation.trigram.agreement import Agreement, Code
from morpho.disambiguation.trigram.database import Database
from morpho.disambiguation.trigram.usage import Usage
from morpho.text.token import Token

_CONVERSION = """\
[part of speech]
tag!=*=* -> {tag}     # a tag without Name=Value features stays as it is
*        -> {POS}
[kind]
* -> {VerbForm}
* -> {PronType}
[auxiliary]
AUX VerbForm=* -> {lemma}
[case]
* -> {Case}
"""
_AGREEMENT = """\
DET  DET|ADJ|NOUN  Gender Number Case
ADJ  NOUN          Gender Number Case
NOUN ADJ           Gender Number 0.3
"""
_YES_OR_NO = ("yes", "no")


class _Hypothesis(NamedTuple):
    reading: Reading
    code: Code
    weight: float


class Evaluation(NamedTuple):
    """A hypothesis for a word. `vector` has its share of the windows that end with the word, have
    it in the middle, and begin with it. `dispersion` is 0 if they agree, and 1 at most."""

    reading: Reading
    tag: str
    vector: tuple[float, ...]
    dispersion: float
    corrected: float

    def __str__(self) -> str:
        vector = " ".join(f"{value:.3f}" for value in self.vector)
        values = f"{vector}, dispersion {self.dispersion:.3f}, corrected {self.corrected:.3f}"
        return f"{self.reading.lemma} {self.tag}: {values}"


_EDGE = [_Hypothesis(Reading("", "", ""), (EDGE, ""), 1.0)]


class Trigram(Backend):
    needs_training = True
    options: ClassVar[Mapping[str, Option]] = {
        "conversion": Option("disambiguation tags, as a .tagset file", _CONVERSION, file=True),
        "agreement": Option("adjacent tags, and the features they share", _AGREEMENT, file=True),
        "usage": Option("usage codes and weights of lemmas", file=True),
        "codes": Option("other weights for usage codes, as in archaic:0,medicine:5"),
        "frequencies": Option("weigh each word's readings as the corpus does: yes or no", "yes"),
        "explain": Option("trace the values of every hypothesis: yes or no", "no"),
    }

    @classmethod
    def train(cls, training: Training, setup: Setup) -> bytes:
        return pack_sequences(training, 3)

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self._conversion = Categories(setup, "conversion")
        agreement = Agreement(
            *option_lines(setup, "agreement"), self._conversion.tagset, setup.notation
        )
        self._usage = Usage(*option_lines(setup, "usage"), setup.options["codes"], setup.notation)
        self._weighs = option_choice(setup, "frequencies", _YES_OR_NO) == "yes"
        self._explains = option_choice(setup, "explain", _YES_OR_NO) == "yes"
        self._values = Memo(Database(self._conversion.count(setup.data, 3)).value, 200_000)
        self._agreement = Memo(agreement.weight, 100_000)
        self._words = Memo(self._hypotheses, letters=lambda readings: len(readings[0].lemma))

    def disambiguate(self, sentence: Sequence[Token]) -> list[Token]:
        result = []
        for token, ranked in zip(sentence, self.evaluate(sentence), strict=True):
            total = sum(each.corrected for each in ranked) or 1.0
            token = token.choose({each.reading: each.corrected / total for each in ranked})
            if ranked[1:]:
                notes = map(str, ranked) if self._explains else ["trigram"]
                token = token.keep([ranked[0].reading])._replace(trace=(*token.trace, *notes))
            result.append(token)
        return result

    def evaluate(self, sentence: Sequence[Token]) -> Iterator[list[Evaluation]]:
        """The hypotheses of each word, the chosen one first."""
        words = [*(self._words[token.readings] for token in sentence), _EDGE, _EDGE]
        before = last = _EDGE[0]
        for word, following, beyond in zip(words, words[1:], words[2:], strict=False):
            if len(word) == 1:
                ranked = [(_evaluation(word[0], (1.0, 1.0, 1.0)), word[0])]
            else:
                windows = [self._windows(before, last, h, following, beyond) for h in word]
                vectors = zip(*map(_shares, zip(*windows, strict=True)), strict=True)
                ranked = [(_evaluation(h, v), h) for h, v in zip(word, vectors, strict=True)]
                ranked.sort(key=lambda pair: -pair[0].corrected)
            before, last = last, ranked[0][1]
            yield [evaluation for evaluation, _ in ranked]

    def _windows(
        self,
        before: _Hypothesis,
        last: _Hypothesis,
        word: _Hypothesis,
        following: list[_Hypothesis],
        beyond: list[_Hypothesis],
    ) -> tuple[float, float, float]:
        """What a hypothesis is worth as the third, the second and the first word of a window."""
        values, agreement = self._values, self._agreement
        previous, tag = last.code[0], word.code[0]
        as_second = as_first = agreeing = 0.0
        for _, code, weight in following:
            weight *= agreement[word.code, code]
            agreeing += weight
            as_second += weight * values[previous, tag, code[0]]
            for _, further, further_weight in beyond:
                further_weight *= agreement[code, further]
                as_first += weight * further_weight * values[tag, code[0], further[0]]
        # Agreement binds the word itself, so it counts in all three windows.
        own = word.weight * agreement[last.code, word.code]
        as_third = agreeing * values[before.code[0], previous, tag]
        return own * as_third, own * as_second, own * as_first

    def _hypotheses(self, readings: tuple[Reading, ...]) -> list[_Hypothesis]:
        weights = frequencies(readings) if self._weighs else [1.0] * len(readings)
        found = []
        for reading, weight in zip(readings, weights, strict=True):
            tag = self._conversion.of(reading.lemma, reading.tag)
            weight *= self._usage.weight(reading.lemma, tag)
            found.append(_Hypothesis(reading, (tag, reading.tag), weight))
        found.sort(key=lambda hypothesis: -hypothesis.weight)
        if not found[0].weight:
            return [hypothesis._replace(weight=1.0) for hypothesis in found[:1]]
        return found[: limits.MAX_SEARCH_CHOICES]


def _shares(values: Sequence[float]) -> list[float]:
    total = sum(values) or 1.0
    return [value / total for value in values]


def _evaluation(hypothesis: _Hypothesis, vector: tuple[float, ...]) -> Evaluation:
    """Dispersion is the coefficient of variation over its greatest value, as in Juilland's D."""
    a, b, c = vector
    mean = (a + b + c) / 3
    deviation = math.sqrt(((a - mean) ** 2 + (b - mean) ** 2 + (c - mean) ** 2) / 3)
    dispersion = min(1.0, deviation / mean / math.sqrt(2)) if mean else 0.0
    tag = hypothesis.code[0]
    return Evaluation(hypothesis.reading, tag, vector, dispersion, mean * (1 - dispersion))
