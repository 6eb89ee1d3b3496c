"""`input<TAB>result` per result, `input<TAB>+?` for none, then an empty line, as flookup writes."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from morpho.analysis.reading import Reading
from morpho.text.formats.cells import GUESS

if TYPE_CHECKING:
    from morpho.text.tokeniser import Span


# Backslashes stay as they are, since programs written for flookup expect no escapes.
_BREAKS = str.maketrans({"\t": r"\t", "\n": r"\n", "\r": r"\r"})


def render(form: str, readings: Sequence[Reading]) -> str:
    return _block(form, [(reading.analysis, reading) for reading in readings])


def render_forms(query: str, forms: Sequence[tuple[str, Reading]]) -> str:
    return _block(query, forms)


def render_span(span: "Span", outputs: list[str]) -> str:
    return "".join(outputs)


def _block(given: str, results: Sequence[tuple[str, Reading]]) -> str:
    cells = [cell(text) + GUESS * (reading.source == "guess") for text, reading in results]
    given = cell(given)
    return "".join([f"{given}\t{cell}\n" for cell in dict.fromkeys(cells or ["+?"])]) + "\n"


def cell(text: str) -> str:
    return text if text.isprintable() else text.translate(_BREAKS)
