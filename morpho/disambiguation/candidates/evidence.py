"""Asking the lexicon about a word of a text."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from morpho.analysis.reading import Reading
from morpho.folding import fold

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

#: The readings of a form; the second argument says whether they may be guessed.
Lookup = Callable[[str, bool], list[Reading]]


def lookup_in(analyser: "Analyser | None") -> Lookup:
    if analyser is None:
        return lambda form, guess: []
    from morpho.text.shapes import token_readings

    return partial(token_readings, analyser)


def words_inside(whole: Iterable[Reading], form: str, place: int) -> list[Reading]:
    """What the readings of a multiword token make of one of its words: `di` of `dimmi`."""
    found = {}
    for reading in whole:
        if len(reading.words) >= place and reading.source != "guess":
            listed, lemma, tag, pos = reading.words[place - 1]
            if listed == form or fold(listed)[:1] == fold(form)[:1]:
                found[lemma, tag] = Reading(lemma, tag, pos, 0.0, reading.source)
    return list(found.values())
