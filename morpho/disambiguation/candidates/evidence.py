"""Asking the lexicon about a word of a text."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates.respelling import Respeller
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


def _opinion(analyser: "Analyser", form: str, guess: bool) -> list[Reading]:
    listed = analyser.analyse(form, guess=False) if analyser.user else ()
    users = [reading for reading in listed if reading.source == "user"]
    return users or (analyser.learnt.opinion(form, guess) if analyser.learnt else [])


class Language(NamedTuple):
    """What a tagger knows besides its corpus."""

    lookup: Lookup
    respeller: "Respeller | None" = None
    frequencies: memoryview | None = None
    version: int = 1
    #: Whether a reading's weight says how likely it is, as in a learnt language.
    gives_chances: bool = False

    @classmethod
    def of(cls, analyser: "Analyser | None", version: int) -> "Language":
        """`version` is that of the statistics."""
        if analyser and analyser.learnt:
            return cls(partial(_opinion, analyser), version=version, gives_chances=True)
        if analyser is None or version < 3:
            return cls(lookup_in(analyser), version=version)
        frequencies = analyser.frequencies.section if analyser.frequencies else None
        return cls(lookup_in(analyser), Respeller(analyser), frequencies, version)


def words_inside(whole: Iterable[Reading], form: str, place: int) -> list[Reading]:
    """What the readings of a multiword token make of one of its words: `di` of `dimmi`."""
    found = {}
    for reading in whole:
        if len(reading.words) >= place and reading.source != "guess":
            listed, lemma, tag, pos = reading.words[place - 1]
            if listed == form or fold(listed)[:1] == fold(form)[:1]:
                found[lemma, tag] = Reading(lemma, tag, pos, 0.0, reading.source)
    return list(found.values())
