"""`input<TAB>result<TAB>weight` per result, then an empty line, as hfst-lookup writes."""

from collections.abc import Sequence

from morpho.analysis.reading import Reading
from morpho.text.formats import xerox
from morpho.text.formats.cells import GUESS
from morpho.text.formats.xerox import cell

render_span = xerox.render_span


def render(form: str, readings: Sequence[Reading]) -> str:
    return render_forms(form, [(reading.analysis, reading) for reading in readings])


def render_forms(query: str, forms: Sequence[tuple[str, Reading]]) -> str:
    given, weights = cell(query), dict[str, float]()
    for text, reading in forms:
        weights.setdefault(cell(text) + GUESS * (reading.source == "guess"), reading.weight)
    lines = [f"{given}\t{text}\t{weight:f}\n" for text, weight in weights.items()]
    return "".join(lines or [f"{given}\t{given}+?\tinf\n"]) + "\n"
