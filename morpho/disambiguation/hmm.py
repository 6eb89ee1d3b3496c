"""A trigram hidden Markov model, decoded by Viterbi search with a beam.

Rich tags make trigrams sparse, so a transition interpolates tag trigrams and bigrams with the
same for parts of speech, by Witten and Bell's method. An emission is P(tag | form) / P(tag). The
former is the reading's weight: the corpus's counts, smoothed by the lexicon and, above all for
unknown words, by the suffix model in `candidates/endings.pxi`.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from morpho.cache import Memo
from morpho.disambiguation.protocol import Backend, Setup, Training
from morpho.files.packing import checked_rows, pack, unpack
from morpho.notation import part_of_speech
from morpho.text.token import Token

_EDGE = ""
_BEAM = 1e-4
_MOST_STATES = 64
# How many occurrences the next simpler estimate counts for, for each distinct successor.
_SMOOTHING = 7.0
# Transitions from a small corpus are surer of themselves than they should be.
_TRANSITION_POWER = 0.7

State = tuple[str, str]


class _Successors:
    """What follows each context."""

    def __init__(self) -> None:
        self._counts: dict[Hashable, Counter[str]] = defaultdict(Counter)
        self._totals = Counter[Hashable]()

    def add(self, context: Hashable, successor: str, count: int) -> None:
        self._counts[context][successor] += count
        self._totals[context] += count

    def refine(self, context: Hashable, successor: str, simpler: float) -> float:
        counts = self._counts.get(context)
        if not counts:
            return simpler
        unseen = _SMOOTHING * len(counts)
        return (counts[successor] + unseen * simpler) / (self._totals[context] + unseen)


class Hmm(Backend):
    needs_training = True

    @classmethod
    def train(cls, training: Training, setup: Setup) -> bytes:
        trigrams = Counter[tuple[str, str, str]]()
        for sentence in training.sentences:
            tags = [_EDGE, _EDGE, *(reading.tag for _, reading in sentence), _EDGE]
            trigrams.update(zip(tags, tags[1:], tags[2:], strict=False))
        return pack(sorted((*trigram, count) for trigram, count in trigrams.items()))

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self._pos, self._tags = _Successors(), _Successors()
        for first, second, tag, count in checked_rows(unpack(setup.data), str, str, str, int):
            pos = part_of_speech(tag)
            for context in _contexts(first, second):
                self._pos.add(context, pos, count)
                self._tags.add((pos, context), tag, count)
        self._transitions = Memo(self._transition, 200_000)

    def _probability(self, contexts: Sequence[Hashable], tag: str) -> float:
        """That of the part of speech, times that of the tag among those which have it."""
        pos, of_pos, of_tag = part_of_speech(tag), 0.01, 0.01
        for context in contexts:
            of_pos = self._pos.refine(context, pos, of_pos)
            of_tag = self._tags.refine((pos, context), tag, of_tag)
        return of_pos * of_tag

    def _transition(self, trigram: tuple[str, str, str]) -> float:
        """P(tag | the two before) / P(tag)."""
        contexts = _contexts(*trigram[:2])
        ratio = self._probability(contexts, trigram[2]) / self._probability(
            contexts[:1], trigram[2]
        )
        return math.pow(max(ratio, 1e-12), _TRANSITION_POWER)

    def disambiguate(self, sentence: Sequence[Token]) -> list[Token]:
        lexical = [_lexical(token) for token in sentence] + [{_EDGE: 1.0}]
        forward = self._forward(lexical)
        # The backward pass gives, for each tag of a word, the best path that goes through it.
        backward = dict.fromkeys(forward[-1], 1.0)
        state = max(forward[-1], key=lambda last: forward[-1][last][0])
        result = []
        for at in range(len(sentence), 0, -1):
            state = forward[at + 1][state][1], state[0]
            backward = self._backward(forward[at], lexical[at], backward)
            through: dict[str, float] = defaultdict(float)
            for pair, (score, _) in forward[at].items():
                through[pair[1]] = max(through[pair[1]], score * backward[pair])
            result.append(_chosen(sentence[at - 1], state[1], through))
        return result[::-1]

    def _forward(self, lexical: list[dict[str, float]]) -> list[dict[State, tuple[float, str]]]:
        """After each word: the best score of each pair of last tags, and the tag before them."""
        columns = [{(_EDGE, _EDGE): (1.0, _EDGE)}]
        for emissions in lexical:
            column: dict[State, tuple[float, str]] = {}
            for (first, second), (score, _) in columns[-1].items():
                for tag, emission in emissions.items():
                    total = score * emission * self._transitions[first, second, tag]
                    if total > column.get((second, tag), (-1.0,))[0]:
                        column[second, tag] = total, first
            ranked = sorted(column.items(), key=lambda item: -item[1][0])[:_MOST_STATES]
            best = ranked[0][1][0]
            columns.append({s: (p / best, back) for s, (p, back) in ranked if p >= best * _BEAM})
        return columns

    def _backward(
        self,
        states: dict[State, tuple[float, str]],
        emissions: dict[str, float],
        after: dict[State, float],
    ) -> dict[State, float]:
        scores = {
            (first, second): max(
                emission * self._transitions[first, second, tag] * after.get((second, tag), 0.0)
                for tag, emission in emissions.items()
            )
            for first, second in states
        }
        best = max(scores.values()) or 1.0
        return {state: score / best for state, score in scores.items()}


def _contexts(first: str, second: str) -> list[Hashable]:
    """From the simplest to the fullest."""
    pos, earlier_pos = part_of_speech(second), part_of_speech(first)
    return [0, (1, pos), (2, second), (3, earlier_pos, second), (4, first, second)]


def _lexical(token: Token) -> dict[str, float]:
    least = min(reading.weight for reading in token.readings)
    return {r.tag: math.exp(max(least - r.weight, -30)) for r in reversed(token.readings)}


def _chosen(token: Token, tag: str, through: dict[str, float]) -> Token:
    total = sum(through.values()) or 1.0
    first = {reading.tag: reading for reading in reversed(token.readings)}
    scores = {r: through[r.tag] / total * (r is first[r.tag]) for r in token.readings}
    return token.rank(scores).keep([first[tag]], "hmm")
