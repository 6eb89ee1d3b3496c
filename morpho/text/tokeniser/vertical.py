"""Text that is cut already: a word a line, and a blank line between sentences."""

from collections.abc import Iterable, Iterator

from morpho.errors import SourceError
from morpho.limits import MAX_SENTENCE_TOKENS, MAX_WORD_BYTES
from morpho.text.tokeniser.span import Span


def vertical_spans(pieces: Iterable[str], file: str) -> Iterator[list[Span]]:
    """The sentences that each piece, a run of whole lines, completes."""
    forms: list[str] = []
    number = 0
    for piece in pieces:
        spans = []
        for line in piece.split("\n")[:-1]:
            number += 1
            if form := " ".join(line.split()):
                _check(line, file, number)
                forms.append(form)
            if forms and (not form or len(forms) == MAX_SENTENCE_TOKENS):
                spans.append(Span(forms, [" "] * len(forms), 0))
                forms = []
        yield spans
    yield [Span(forms, [" "] * len(forms), 0)] if forms else []


def _check(line: str, file: str, number: int) -> None:
    if "\t" in line.strip():
        cause = "expected one word a line, but this has columns; `cut -f1` keeps the first"
        raise SourceError(cause, file, number, text=line)
    if len(line.encode()) > MAX_WORD_BYTES:
        cause = f"longer than the limit of {MAX_WORD_BYTES:,} bytes for one word"
        raise SourceError(cause, file, number)
