"""Finding the next word that deserves a look. Reviewed sentences and decided words never do."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from morpho.workbench.engine import Engine
from morpho.workbench.review.choices import Choices, is_undecided
from morpho.workbench.review.review import Review

# To rank a million words would keep the reviewer waiting, so they are ranked a stretch at a time.
_STRETCH = 200
# Sentences tagged in one go, while a correction may be waiting for the tagger.
_BATCH = 4
_CERTAIN = 0.9

# What a sentence with an untagged word must match, by the column of the tags.
_UNTAGGED = {
    "upos": re.compile(rb"\n[^\t\n\r#.-]+\t[^\t]*\t[^\t]*\t *_? *\t"),
    "xpos": re.compile(rb"\n[^\t\n\r#.-]+\t[^\t]*\t[^\t]*\t[^\t]*\t *_? *\t"),
}


class UncertainWord(NamedTuple):
    certainty: float
    sentence: int
    word: int


def next_undecided(review: Review, column: str, sentence: int, word: int) -> tuple[int, int] | None:
    """The first after this word, going round at the end of the corpus."""
    corpus, untagged = review.corpus, _UNTAGGED[column or "upos"]
    order = chain(range(sentence, len(corpus) + 1), range(1, sentence + 1))
    for turn, number in enumerate(order):
        piece = b"\n" + corpus.pieces[number - 1].replace(b"\r", b"\n")
        if number in review.progress.reviewed:
            continue
        if b"Undecided=" in piece or 9 not in piece or untagged.search(piece):
            for place, row in enumerate(corpus.sentence(number).words, 1):
                if (turn or place > word) and is_undecided(row, column):
                    return number, place
    return None


class UncertaintyRanking:
    """Ranks words by certainty, and remembers the ranks while sentence and tagger stay the same."""

    def __init__(self, review: Review) -> None:
        self._review = review
        self._known: dict[int, tuple[bytes, Engine, list[UncertainWord]]] = {}

    def least_certain(
        self, engine: Engine, sentence: int, after: UncertainWord | None
    ) -> UncertainWord | None:
        """In the stretch around `sentence`, or else in the next that has any."""
        progress, total = self._review.progress, len(self._review.corpus)
        first = (sentence - 1) // _STRETCH * _STRETCH + 1
        for start in chain(range(first, total + 1, _STRETCH), range(1, first + 1, _STRETCH)):
            numbers = range(start, min(start + _STRETCH, total + 1))
            words = [
                uncertain
                for uncertain in self._uncertain(
                    engine, [n for n in numbers if n not in progress.reviewed]
                )
                if not progress.decided[uncertain[1:]] and (after is None or uncertain > after)
            ]
            if words:
                return min(words)
            after = None
        return None

    def _uncertain(self, engine: Engine, numbers: list[int]) -> Iterator[UncertainWord]:
        corpus = self._review.corpus
        pieces = {number: corpus.pieces[number - 1] for number in numbers}
        known = {n: self._known[n] for n in numbers if n in self._known}
        stale = [n for n in numbers if n not in known or known[n][:2] != (pieces[n], engine)]
        for start in range(0, len(stale), _BATCH):
            batch = stale[start : start + _BATCH]
            sentences = [corpus.parse(number, pieces[number]) for number in batch]
            tagged = engine.tag_sentences(sentences)
            for number, sentence, tokens in zip(batch, sentences, tagged, strict=True):
                words = (
                    UncertainWord(Choices(row, token, engine.column).certainty, number, word)
                    for word, (row, token) in enumerate(zip(sentence.words, tokens, strict=True), 1)
                )
                known[number] = (
                    pieces[number],
                    engine,
                    [d for d in words if d.certainty < _CERTAIN],
                )
        self._known = known
        return chain.from_iterable(words for _, _, words in known.values())
