"""Assign each adjective to a class by its ending."""

import re

from tools.lexicons.it.paradigms import entry, stays_hard
from tools.lexicons.it.sources import (
    CARDINAL,
    frequency,
    function_words,
    morphit,
    morphit_lemmas,
    wiktionary,
)
from tools.lexicons.packages import Stem
from tools.lexicons.sources import words

# In nominals.lexc, numerals.lexc and function-words.lexc.
_CORE = words("""
    maggiore minore migliore peggiore superiore inferiore primo secondo terzo quarto quinto sesto
    settimo ottavo nono decimo ultimo penultimo ennesimo nostro vostro alcuno stato
""")
_ALSO_ADJECTIVES = words("""
    altro alto certo chiaro diritto dritto diverso forte giusto lontano lungo medesimo numeroso
    piano poco proprio salvo sicuro sodo solo spesso stesso tale vario veloce vicino avverso online
    perbene tosto molto tanto tutto presto
""")
_INVARIABLE = words("""
    rosa viola lilla arancione avvenire perbene online extra ultra ex anti pre post neo super mini
    maxi audio video porno pari dispari fa qualsiasi qualunque
""")
_STRESSED_I = words("pio restio natio stantio solatio")
_ORDINAL = re.compile(r".*(dic|diciass?ett|diciott|diciannov|[ae]nt|mill)(.*)esimo")


def lemmas() -> set[str]:
    """The sources' adjectives, less function words and inflected forms given as lemmas."""
    found = morphit_lemmas("adj") | wiktionary("adj")
    # npm's table adds every participle, which the grammar derives by itself.
    found |= {word for word in morphit("adjectives") if not re.search("([aiu]to|nte)$", word)}
    inflected = {
        word
        for word in found - _INVARIABLE
        if word[-1] in "aei" and not word.endswith("ista") and _masculines(word) & (found - {word})
    }
    inflected -= {word for word in inflected & morphit_lemmas("adj") if word[-1] == "e"}
    derived = {word for word in found if word.endswith("issimo") or _ORDINAL.fullmatch(word)}
    found -= {word for word in found if word[-1] not in "aeiou" and word + "o" in found | _CORE}
    found -= {word for word in found if CARDINAL.fullmatch(word)}
    return (found - inflected - derived - _CORE - function_words()) | _ALSO_ADJECTIVES | _INVARIABLE


def _masculines(word: str) -> set[str]:
    stem = word[:-1].removesuffix("h")
    agent = re.sub("tric[ei]$", "tore", word)
    return {stem + "o", agent} | (
        {stem + "e", stem + "io", stem + "a"} if word[-1] == "i" else set()
    )


def classify(lemma: str, weight: float = 0) -> Stem:
    paradigm = _paradigm(lemma)
    return entry(lemma, paradigm, weight, lemma in _STRESSED_I)


def _paradigm(lemma: str) -> str:
    if lemma in _INVARIABLE or lemma[-1] not in "aeo" or re.search("[kwy]", lemma[-4:]):
        return "AdjInvariable"
    if lemma.endswith(("ista", "cida", "asta", "ita", "ota")):
        return "AdjA"
    source = morphit("adjectives").get(lemma, {})
    if source.get("MP") == lemma and frequency(lemma[:-1] + "i") < frequency(lemma) / 20:
        return "AdjInvariable"
    if lemma[-1] == "o":
        return "AdjOHard" if stays_hard(lemma, source.get("MP")) else "AdjO"
    if lemma[-1] == "a":
        return "AdjInvariable" if re.match("anti|.*-", lemma) else "AdjA"
    if lemma.endswith("tore"):
        return "AdjTore"
    if lemma.endswith("one") and frequency(lemma[:-1] + "a"):
        return "AdjOne"
    return "AdjLe" if re.search("[aeiou][lr]e$", lemma) else "AdjE"
