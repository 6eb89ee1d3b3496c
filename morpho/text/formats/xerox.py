"""`input<TAB>result` per result, `input<TAB>+?` for none, then an empty line, as flookup writes."""

from collections.abc import Sequence

from morpho.analysis.reading import Reading
from morpho.text.formats.cells import escape, marked


def render(form: str, readings: Sequence[Reading]) -> str:
    return _block(form, [marked(reading.analysis, reading) for reading in readings])


def render_forms(query: str, forms: Sequence[tuple[str, Reading]]) -> str:
    return _block(query, [marked(form, reading) for form, reading in forms])


def _block(given: str, results: list[str]) -> str:
    given = escape(given)
    return "".join([f"{given}\t{result}\n" for result in dict.fromkeys(results or ["+?"])]) + "\n"
