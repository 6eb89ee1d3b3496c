"""What the corpus and the lexicon have to say about one word."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates.gold import Occurrence
from morpho.disambiguation.candidates.vocabulary import Entry
from morpho.folding import fold

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

Lookup = Callable[[str], Sequence[Reading]]


class Evidence(NamedTuple):
    form: str
    key: str
    shape: int
    variant: int
    seen: Sequence[Entry]
    #: The lexicon's readings as one word, in its own tagset, and its readings as several.
    readings: Sequence[Reading]
    splits: Sequence[Reading]
    #: True if the lexicon's reading of a whole multiword token says what this word of it is.
    bound: bool = False


def lookup_in(analyser: "Analyser | None") -> Lookup:
    if analyser is None:
        return lambda form: ()
    from functools import partial

    from morpho.text.shapes import token_readings

    return partial(token_readings, analyser)


def readings_inside(lookup: Lookup, occurrence: Occurrence) -> list[Reading]:
    """What the readings of a multiword token make of one of its words: `di` of `dimmi`."""
    found = {}
    for reading in lookup(occurrence.within):
        if len(reading.words) >= occurrence.place and reading.source != "guess":
            form, lemma, tag, pos = reading.words[occurrence.place - 1]
            if fold(form)[:1] == fold(occurrence.form)[:1]:
                found[lemma, tag] = Reading(lemma, tag, pos, 0.0, reading.source)
    return list(found.values())
