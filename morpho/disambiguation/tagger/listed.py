"""A sentence on its way through a tagger that has no corpus, only the lexicon's readings."""

from collections.abc import Callable, Iterable
from functools import cache

from morpho.analysis.reading import Reading, joined
from morpho.text.token import DeferredToken, Token


class ListedPlan:
    """As a `Plan`, but the back ends see a multiword token whole, and its reading splits it."""

    def __init__(self, words: list[Token], offsets: Iterable[tuple[int, int]] = ()) -> None:
        self.words, self._offsets = words, list(offsets)

    def candidates(self) -> list[Token]:
        return list(self.words)

    def rejoined(self, words: list[Token]) -> list[Token]:
        tokens = list(map(_split, words))
        if not self._offsets:
            return tokens
        return [t._replace(start=a, end=b) for t, (a, b) in zip(tokens, self._offsets, strict=True)]

    def deferred(
        self, kept: list[tuple[Reading, ...]], explain: Callable[[], list[Token]]
    ) -> list[Token]:
        wholes = cache(lambda: self.rejoined(explain()))
        chosen = [t._replace(readings=each) for t, each in zip(self.words, kept, strict=True)]
        return [
            tuple.__new__(DeferredToken, (*token[:2], lambda at: wholes()[at], index, *token[4:]))
            for index, token in enumerate(self.rejoined(chosen))
        ]


class GivenPlan(ListedPlan):
    """The same for words that are split already."""

    def rejoined(self, words: list[Token]) -> list[Token]:
        return words


def _split(token: Token) -> Token:
    words = [
        Token(word.form, (joined([word], token.reading.source),), within=token.form, place=place)
        for place, word in enumerate(token.reading.words, 1)
    ]
    return token._replace(words=tuple(words)) if words else token
