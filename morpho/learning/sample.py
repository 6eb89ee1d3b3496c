"""The sentences of a treebank that are kept whole, with their spacing. All would not fit."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence

from morpho.disambiguation.candidates.gold import GoldSentence
from morpho.text.conllu import Sentence

_MOST_WORDS = 100_000
# The trial has this share of the words, within these bounds.
_TRIAL_SHARE, _LEAST_TRIAL, _MOST_TRIAL = 0.1, 50, 5_000


class Sample:
    """`sentences` are spread over the whole treebank. Its last ones are kept for a trial."""

    def __init__(self) -> None:
        self.sentences: list[Sentence] = []
        self._last = deque[Sentence]()
        self._words = 0

    def reading(self, treebank: Iterable[Sentence]) -> Iterator[Sentence]:
        step, kept, in_last = 1, 0, 0
        for index, sentence in enumerate(treebank):
            self._words += len(sentence.rows)
            if index % step == 0:
                self.sentences.append(sentence)
                kept += len(sentence.rows)
            if kept > _MOST_WORDS:
                self.sentences, step, kept = self.sentences[::2], 2 * step, kept // 2
            self._last.append(sentence)
            in_last += len(sentence.rows)
            while in_last > _MOST_TRIAL:
                in_last -= len(self._last.popleft().rows)
            yield sentence

    def trial(self, eligible: Mapping[int, GoldSentence]) -> dict[int, Sentence]:
        """The last sentences that are among the `eligible`, by their numbers there."""
        numbers = {
            tuple(form for form, _ in each): at for at, each in reversed([*eligible.items()])
        }
        found, words = {}, 0
        for sentence in reversed(self._last):
            at = numbers.get(tuple(token.form for token in sentence.tokens))
            if at is not None and words < _TRIAL_SHARE * self._words:
                found[at] = sentence
                words += len(sentence.rows)
        return dict(sorted(found.items())) if words >= _LEAST_TRIAL else {}

    def without(self, trial: Sequence[Sentence]) -> list[Sentence]:
        left_out = set(map(id, trial))
        return [sentence for sentence in self.sentences if id(sentence) not in left_out]
