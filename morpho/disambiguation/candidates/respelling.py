"""The usual spelling of each word of a sentence, which is what a tagger learns from and looks at.

A capital that only opens a sentence goes. A sentence in capitals, or without any, gets the usual
capitals of its words. A word that the lexicon lacks becomes the one that it has with an accent put
back, or without a hyphen. The tokens keep their forms as they were written.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.text.shapes import shape_tag

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_OPENERS = frozenset('¿¡«“„"‘(:.!?-–—') | {"...", "…"}
_BEFORE_NOUNS = frozenset({"DET", "ADP", "NUM"})
_NAMES = frozenset({"PROPN", "NNP", "np", "Prop"})
_LONGEST_ACRONYM = 3
# In tenths on the Zipf scale: how much commoner a form with a capital must be than the form in
# small letters, by itself and after a determiner.
_ALONE, _AFTER_DETERMINER = 8, -6


class Respeller:
    def __init__(self, analyser: "Analyser") -> None:
        self._analyser, self._plain = analyser, analyser.finding("none")
        self._opening = Memo(self._without_capital, letters=len)
        self._usual = Memo(self._usual_cases, letters=len)

    def sentence(self, forms: Sequence[str]) -> Sequence[str]:
        text = "".join(forms)
        if text.isupper() and (len(text) > _LONGEST_ACRONYM + 2 or len(forms) > 2):
            return self._recased(forms)
        if text.islower():
            return self._recased(forms)
        result = list(forms)
        starts = [0]
        if not _OPENERS.isdisjoint(forms[:-1]):
            starts += [at for at, form in enumerate(forms[:-1], 1) if form in _OPENERS]
        for at in starts if forms else ():
            # Before another capital, it may be the first word of a name.
            if forms[at][:1].isupper():
                anywhere, alone = self._opening[forms[at]]
                following = forms[at + 1] if at + 1 < len(forms) else ""
                result[at] = anywhere if following[:1].isupper() else alone
        return result

    def word(self, form: str, readings: Sequence[Reading]) -> str:
        """The spelling of a word with inner capitals, or whose `readings` are at best guesses."""
        if readings and readings[0].source != "guess":
            if not (form[1:].islower() or form.isupper()):
                # LeserInnen is the noun Leserinnen, whatever else may be spelled like a brand.
                nouns = self._listed(form.capitalize())[:1] if form.isalpha() else []
                is_noun = any(r.lemma.istitle() and r.pos not in _NAMES for r in nouns)
                is_noun = is_noun and nouns[0].weight <= readings[0].weight
                return form.capitalize() if is_noun else form
            is_shouted = len(form) > _LONGEST_ACRONYM and form.isupper()
            return self._usual[form][0] if is_shouted and not shape_tag(form) else form
        frequencies = self._analyser.frequencies
        found = [
            text
            for text in self._analyser.restorations(form)
            if any(reading.pos not in _NAMES for reading in self._listed(text))
        ]
        return max(found, key=frequencies.in_any_case if frequencies else bool, default=form)

    def _listed(self, form: str) -> list[Reading]:
        return self._plain.analyse(form, guess=False)

    def _without_capital(self, form: str) -> tuple[str, str]:
        """The spelling of a sentence's first word: before another capital, and elsewhere."""
        lower = form[0].lower() + form[1:]
        readings = self._listed(form) or self._listed(self.word(form, ()))
        if not readings or not (lower.islower() or len(form) == 1):
            return form, form
        capitals = [reading for reading in readings if not reading.lemma[:1].islower()]
        if capitals and (len(capitals) == len(readings) or not _is_seldom_capital(readings)):
            return form, form
        is_open = any(reading.pos in ("NOUN", "ADJ") for reading in readings[:1])
        return form if is_open else lower, lower

    def _recased(self, forms: Sequence[str]) -> list[str]:
        usual = [self._usual[form] for form in forms]
        return [
            word[1] if before[2] else word[0]
            for before, word in pairwise([("", "", False), *usual])
        ]

    def _usual_cases(self, form: str) -> tuple[str, str, bool]:
        """A word's spelling by itself and after a determiner, and whether a noun may follow it."""
        lower, title = form.lower(), form.capitalize()
        if lower == form.upper() or shape_tag(form):
            return form, form, False
        readings = self._listed(title) or self._listed(self.word(lower, ()).capitalize())
        small = [reading for reading in readings if reading.lemma[:1].islower()]
        if form.isupper() and not small and any(r.lemma == form for r in self._listed(form)):
            return form, form, False
        if not readings or (not small and readings[0].lemma.isupper()):
            usual = title if form.isupper() and len(form) > _LONGEST_ACRONYM else form
            return usual, usual, False
        if not small or len(small) == len(readings):
            usual = lower if small else title
            return usual, usual, bool(small) and small[0].pos in _BEFORE_NOUNS
        frequencies = self._analyser.frequencies
        lead = frequencies.of(title) - frequencies.of(lower) if frequencies else 0
        if not (frequencies and frequencies.of(title)):
            lead = _ALONE if readings[0].weight < small[0].weight else _AFTER_DETERMINER - 1
        has_noun = any(r.pos == "NOUN" and not r.lemma[:1].islower() for r in readings)
        after = _AFTER_DETERMINER if has_noun and small[0].pos not in _BEFORE_NOUNS else _ALONE
        alone = title if lead >= _ALONE else lower
        return (
            alone,
            title if lead >= after else lower,
            alone == lower and small[0].pos in _BEFORE_NOUNS,
        )


def _is_seldom_capital(readings: Sequence[Reading]) -> bool:
    """Whether the lighter readings of a form are all in small letters."""
    lightest = min(reading.weight for reading in readings)
    return all(r.weight > lightest + 1 for r in readings if not r.lemma[:1].islower())
