"""`form<TAB>lemma<TAB>tag`, a line per reading. An unknown word has an empty lemma and tag."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from morpho.analysis.reading import Reading, part_of_speech
from morpho.errors import SourceError
from morpho.text.formats.cells import GUESS, escape, marked, unescape


def render(form: str, readings: Sequence[Reading]) -> str:
    form = escape(form)
    if not readings:
        return f"{form}\t\t\n" if form else "\n"
    return "".join([f"{form}\t{escape(r.lemma)}\t{marked(r.tag, r)}\n" for r in readings])


def render_forms(query: str, forms: Sequence[tuple[str, Reading]]) -> str:
    """A query with no forms keeps a line, whose form is empty."""
    if not forms:
        lemma, _, tag = query.partition("\t")
        return f"\t{escape(lemma)}\t{escape(tag)}\n" if query else "\n"
    return "".join([render(form, [reading]) for form, reading in forms])


def read(lines: Iterable[str], file: str = "<text>") -> Iterator[tuple[str, list[Reading]]]:
    """Forms with their readings; neighbouring lines with one form count as one input."""
    rows = (_cells(line, file, number) for number, line in enumerate(lines, 1) if line.strip("\n"))
    for form, group in groupby(rows, key=lambda cells: cells[0]):
        yield form, [_reading(lemma, tag) for _, lemma, tag in group if lemma or tag]


def _cells(line: str, file: str, number: int) -> list[str]:
    cells = line.removesuffix("\n").split("\t")
    if len(cells) != 3:
        raise SourceError(f"expected form, lemma and tag, found {len(cells)} cells", file, number)
    return [unescape(cell) for cell in cells]


def _reading(lemma: str, cell: str) -> Reading:
    tag = cell.removesuffix(GUESS)
    return Reading(lemma, tag, part_of_speech(tag), source="lexicon" if tag == cell else "guess")
