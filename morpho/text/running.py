"""Analyse running text: tokenise it, and render each token with all its readings.

The finished output of each form is remembered, so a common word costs one dictionary probe.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.text.formats import Writer
from morpho.text.phrases import Phrases
from morpho.text.shapes import token_readings
from morpho.text.tokeniser import Span, Tokeniser
from morpho.text.tokeniser.tokeniser import steps

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_PART_CHARACTERS = 1 << 16
_KEPT_FORMS = 120_000


def analyse_text(
    analyser: "Analyser",
    pieces: str | Iterable[str],
    format: str = "tsv",
    *,
    exact: bool = False,
    guess: bool = True,
    convert: Callable[[list[Reading]], list[Reading]] | None = None,
) -> Iterator[str]:
    """The output for a text, in parts; each part is worth a flush.

    `convert` changes a token's readings before they are rendered.
    """
    writer = Writer(format, "analyse")
    render, lay_out = writer.render_token, writer.render_span

    phrases = Phrases(analyser, exact) if analyser.may_hold_spaces else None

    def output(form: str) -> str:
        listed = phrases.readings(form) if phrases and len(form.split()) > 1 else []
        found = listed or (
            analyser.analyse(form, exact=True) if exact else token_readings(analyser, form, guess)
        )
        return render(form, convert(found) if convert else found)

    rendered = Memo(output, _KEPT_FORMS, len).__getitem__
    tokens_seen = False
    for spans in _batches(Tokeniser.for_analyser(analyser), pieces, phrases):
        tokens_seen |= bool(spans)
        yield from _joined(lay_out(span, list(map(rendered, span.forms))) for span in spans)
    if tokens_seen and writer.END:
        yield writer.END


def _batches(
    tokeniser: Tokeniser, pieces: str | Iterable[str], phrases: Phrases | None
) -> Iterator[list[Span]]:
    line_ends = True

    def watched() -> Iterator[str]:
        nonlocal line_ends
        for step in steps(pieces):
            line_ends = step[-1:] in "\n"
            yield step

    for spans in tokeniser.batches(watched()):
        yield phrases.joined(spans, line_ends) if phrases else spans


def _joined(texts: Iterable[str]) -> Iterator[str]:
    """Many short texts as a few, which stay small even where words have many readings."""
    held: list[str] = []
    size = 0
    for text in texts:
        held.append(text)
        size += len(text)
        if size > _PART_CHARACTERS:
            yield "".join(held)
            held, size = [], 0
    if size:
        yield "".join(held)
