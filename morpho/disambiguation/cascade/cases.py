"""The words to try rules on: each with its readings before any rule, and any gold readings."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from morpho.analysis.reading import Reading
from morpho.disambiguation.cascade.taurinense import Piece
from morpho.errors import MorphoError
from morpho.text.token import Token


class Case(NamedTuple):
    """`line` is the word's line or, in raw text, the number of its sentence."""

    token: Token
    line: int
    gold: Sequence[Reading] = ()


def corpus_cases(pieces: Iterable[Piece], gold: Iterable[Piece] | None = None) -> Iterator[Case]:
    """The words of a Corpus Taurinense text. `gold` is the same text, disambiguated."""
    cases = (Case(piece.token, piece.line) for piece in pieces if piece.token)
    if gold is None:
        yield from cases
        return
    for case, right in zip_longest(cases, (piece for piece in gold if piece.token)):
        if not (case and right and right.token and case.token.form == right.token.form):
            ours = f"{case.token.form!r} on line {case.line}" if case else "no more words"
            theirs = (
                f"{right.token.form!r} on line {right.line}"
                if right and right.token
                else "no more words"
            )
            raise MorphoError(f"the text has {ours} where the gold has {theirs}")
        yield case._replace(gold=right.token.readings)
