"""Analyse running text: tokenise it, and render each token with all its readings.

The finished output of each form is remembered, so a common word costs one dictionary probe.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from morpho.analysis.reading import Reading
from morpho.text.formats import analysis_renderer, apertium
from morpho.text.memo import Memo
from morpho.text.shapes import token_readings
from morpho.text.tokeniser import Span, Tokeniser
from morpho.text.tokeniser.span import interleave

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_PART_CHARACTERS = 1 << 16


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
    render = apertium.unit if format == "apertium" else analysis_renderer(format)

    def output(form: str) -> str:
        found = (
            analyser.analyse(form, exact=True) if exact else token_readings(analyser, form, guess)
        )
        return render(form, convert(found) if convert else found)

    rendered = Memo(output).__getitem__
    lay_out = _LAYOUTS.get(format, _in_lines)
    tokens_seen = False
    for spans in Tokeniser.for_analyser(analyser).batches(pieces):
        tokens_seen |= bool(spans)
        yield from _joined(lay_out(span, list(map(rendered, span.forms))) for span in spans)
    if tokens_seen and format == "apertium":
        yield "\n"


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


def _in_lines(span: Span, outputs: list[str]) -> str:
    """An empty line follows each sentence."""
    return "".join(outputs) + "\n" * span.complete


def _in_blocks(span: Span, outputs: list[str]) -> str:
    return "".join(outputs)


def _in_place(span: Span, outputs: list[str]) -> str:
    """The text's own whitespace stays between the tokens."""
    return "".join(interleave(span.gaps, outputs))


def _with_offsets(span: Span, outputs: list[str]) -> str:
    placed = zip(outputs, span.offsets(), strict=True)
    return "".join(
        [f'{line[:-2]}, "start": {start}, "end": {end}}}\n' for line, (start, end) in placed]
    )


_LAYOUTS = {"xerox": _in_blocks, "apertium": _in_place, "jsonl": _with_offsets}
