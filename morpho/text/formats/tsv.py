"""`form<TAB>lemma<TAB>tag`, a line per reading. An unknown word has an empty lemma and tag."""

from collections.abc import Sequence

from morpho.analysis.reading import Reading
from morpho.text.formats.cells import escape, marked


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
