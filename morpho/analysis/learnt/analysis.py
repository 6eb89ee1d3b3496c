"""A word's readings: those that the treebank shows, and those that the classifiers find likely."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from morpho.analysis.learnt._evidence import gather
from morpho.analysis.learnt.inventory import reading_of
from morpho.analysis.learnt.memory import Memory
from morpho.analysis.learnt.reader import Choice, Reader
from morpho.analysis.learnt.sources import Sources
from morpho.analysis.reading import GUESS_WEIGHT, Reading
from morpho.cache import Memo

#: The least chance that is worked out at all. A tagger gets all these readings.
LEAST_WEIGHED = 0.004
# A reading is shown if it has this chance. The classifiers count for so many uses in the treebank.
_LEAST_SHOWN, _PRIOR_COUNT = 0.008, 1.5
_LEAST_AGAINST_LEXICON = 0.12
_MOST_SHOWN = 16
_LONGEST_WORD = 100
_NO_WORD = re.compile(r"^\s*$|[\x00-\x1f\ud800-\udfff]")


class Analysis:
    def __init__(self, reader: Reader, memory: Memory, sources: Sources) -> None:
        self.reader, self.memory, self.sources = reader, memory, sources
        self.choices = Memo(self._choices, letters=len)

    def readings(self, form: str, exact: bool, guess: bool) -> list[Reading]:
        """Best first. The `source` is `corpus` for a seen reading, even if a lexicon has it too."""
        chances = self._seen(form, exact)
        guess = guess and not exact
        choices = self.choices[form] if guess or self._is_listed(form, exact) else []
        sources = dict.fromkeys(chances, "corpus")
        is_described = any(choice.is_own for choice in choices)
        total = sum(chances.values()) + _PRIOR_COUNT
        for rank, (chance, lemma, label, is_listed, is_own) in enumerate(choices):
            share = chance * _PRIOR_COUNT
            least = _LEAST_AGAINST_LEXICON if is_described and not is_listed else _LEAST_SHOWN
            is_likely = not chances or (share >= least * total and rank < _MOST_SHOWN)
            if (lemma, label) in sources or is_own or (is_likely and (is_listed or guess)):
                chances[lemma, label] += share
                sources.setdefault((lemma, label), "lexicon" if is_listed else "guess")
        best = max(chances.values(), default=1)
        found = (
            reading_of(form, *key, _weight(chance / best, sources[key]), sources[key])
            for key, chance in chances.items()
        )
        return sorted(found, key=lambda reading: reading.weight)

    def listed(self, form: str, exact: bool) -> list[Reading]:
        """A stand-in for the readings of a seen or listed word, where any will do. It is quick."""
        is_known = self._is_listed(form, exact) or self._seen(form, exact)
        return [Reading(form, "", "")] if is_known else []

    def opinion(self, form: str, guess: bool = True) -> list[Reading]:
        """For a tagger, which has the treebank's words itself and must not hear them twice."""
        if not (guess or self.sources.entries[form]):
            return []
        choices = self.choices[form]
        found = as_opinion(form, (each[:3] for each in choices), any(c.is_listed for c in choices))
        return found if guess else [reading for reading in found if reading.source != "guess"]

    def _choices(self, form: str) -> list[Choice]:
        if len(form) > _LONGEST_WORD or _NO_WORD.search(form):
            return []
        form = unicodedata.normalize("NFC", form.replace("\u00ad", "") or form)
        evidence = gather(form, self.sources, self.memory)
        return self.reader.choices(self.memory.lower(form), evidence, LEAST_WEIGHED)

    def _is_listed(self, form: str, exact: bool) -> bool:
        return bool(self.sources.kinds[form] if exact else self.sources.entries[form])

    def _seen(self, form: str, exact: bool) -> defaultdict[tuple[str, str], float]:
        memory, counts = self.memory, defaultdict[tuple[str, str], float](float)
        for text in [form] if exact else memory.spellings(form):
            for lemma, label, count in memory.readings(text):
                counts[lemma, self.reader.inventory.names[label]] += count
        return counts


def as_opinion(
    form: str, choices: Iterable[tuple[float, str, str]], is_listed: bool
) -> list[Reading]:
    """A weight is -ln of the chance. How a token is cut is left to the tagger to weigh."""
    source = "lexicon" if is_listed else "guess"
    return [
        reading_of(
            form, lemma, label, -math.log(chance + 1e-9), "guess" if "\t" in label else source
        )
        for chance, lemma, label in choices
    ]


def _weight(share: float, source: str) -> float:
    return round(abs(math.log(share + 1e-9)), 1) + GUESS_WEIGHT * (source == "guess")
