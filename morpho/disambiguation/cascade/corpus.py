"""Rules at work on a whole text in the Corpus Taurinense format.

The rules see the words alone, as one sequence: they look past markup and the ends of lines.
"""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from morpho import limits
from morpho.analysis.tagset import Tagset
from morpho.disambiguation.cascade.engine import RuleSet
from morpho.disambiguation.cascade.taurinense import Piece, render
from morpho.errors import MorphoError, SourceError
from morpho.text.conllu.sentence import Row, Sentence
from morpho.text.shapes import token_readings
from morpho.text.token import Token

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_MARKUP = re.compile(r"[@%$#&].")
_SENTENCE_ENDS = (".", "!", "?")


class Loss(NamedTuple):
    """A line whose words differ between two versions of a text."""

    line: int
    missing: list[str]
    added: list[str]


def disambiguate(rules: RuleSet, pieces: Iterable[Piece]) -> Iterator[Piece]:
    """The same pieces, each word with its new text and token."""
    waiting = deque[Piece]()

    def words() -> Iterator[Token]:
        for piece in pieces:
            waiting.append(piece)
            if piece.token:
                yield piece.token

    for token in rules.apply(words()):
        while not (piece := waiting.popleft()).token:
            yield piece
        yield piece._replace(text=piece.written(token), token=token)
    yield from waiting


def annotate(
    lines: Iterable[str], analyser: "Analyser", tagset: Tagset | None = None, file: str = "<text>"
) -> Iterator[str]:
    """Give each word of a tokenised text its readings. Markup begins with one of `@%$#&`, and a
    line that begins with `@` is a title. A word with no reading stops the work."""

    def word(number: int, field: re.Match[str]) -> str:
        if _MARKUP.match(field[0]) or "lem=" in field[0]:
            return field[0]
        readings = token_readings(analyser, field[0])
        try:
            return render(
                field[0],
                tagset.convert_readings(readings, analyser.boundary) if tagset else readings,
            )
        except MorphoError as error:
            raise SourceError(str(error), file, number, field.start() + 1, field.string) from None

    for number, line in enumerate(lines, 1):
        yield line if line.startswith("@") else re.sub(r"\S+", partial(word, number), line)


def losses(before: Iterable[Piece], after: Iterable[Piece]) -> Iterator[Loss]:
    """Compare the words of two texts line by line. A wrapped word does not start a new line."""
    nothing: tuple[int, list[str]] = 0, []
    for (line, old), (other, new) in zip_longest(_lines(before), _lines(after), fillvalue=nothing):
        if old != new:
            missing, added = Counter(old) - Counter(new), Counter(new) - Counter(old)
            yield Loss(line or other, list(missing.elements()), list(added.elements()))


def _lines(pieces: Iterable[Piece]) -> Iterator[tuple[int, list[str]]]:
    forms: list[str] = []
    for piece in pieces:
        if piece.token:
            forms.append(piece.token.form)
        elif "\n" in piece.text:
            yield piece.line, forms
            forms = []


def sentences(pieces: Iterable[Piece]) -> Iterator[Sentence]:
    """As CoNLL-U for `morpho train`, with the codes in XPOS. A full stop ends a sentence."""
    rows: list[Row] = []
    for token in (piece.token for piece in pieces if piece.token):
        row = Row(str(len(rows) + 1), token.form, token.reading.lemma, xpos=token.reading.tag)
        row.set_misc("Undecided", None if token.decided else str(len(token.readings)))
        rows.append(row)
        if token.form in _SENTENCE_ENDS or len(rows) == limits.MAX_SENTENCE_TOKENS:
            yield Sentence(rows)
            rows = []
    if rows:
        yield Sentence(rows)
