"""A line per input: the form, then each distinct lemma, separated by tabs.

A token of several words has their lemmas joined by spaces, as in `nel<TAB>in il`.
"""

from collections.abc import Sequence

from morpho.analysis.reading import Reading
from morpho.text.formats.cells import escape, marked


def render(form: str, readings: Sequence[Reading]) -> str:
    lemmas = [marked(" ".join([w.lemma for w in r.words]) or r.lemma, r) for r in readings]
    return "\t".join([escape(form), *dict.fromkeys(lemmas)]) + "\n"
