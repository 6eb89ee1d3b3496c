"""Leave out what a spelling dictionary rejects, unless Wiktionary or wide use vouches for it.

The spelling dictionary only takes words away. Nothing of it enters the lists.
"""

import re
from collections.abc import Iterable, Set

from tools.lexicons.it.paradigms import forms
from tools.lexicons.it.sources import frequency, morphit, morphit_lemmas, wiktionary
from tools.lexicons.packages import Stem
from tools.lexicons.sources import slips, well_spelled
from tools.lexicons.sources import wiktionary as wikdict

# Uses per million words from which a word is no mere slip, and no foreign word in passing.
_IN_USE, _AT_HOME = 0.15, 1.0
_INTO_ITALIAN = "fra-ita pol-ita nld-ita swe-ita fin-ita ell-ita"
_DERIVED = re.compile(r".{4,}(zione|mento|ismo|ista|ità|logia|grafia|terapia|patia|fobia|logo)")
_NOUN_SUFFIX = re.compile(
    r".{2,}(ione|mento|ismo|ista|tà|ezza|[ae]nza|tore|trice|tura|ia|aggio|iere|logo|metro|essa"
    r"|teca|ino|ina|etto|etta|ello|ella|one|ata|ita|uta|aio|aia|ame|ume|eria|ite|osi|oma|ica)"
)


def verbs(infinitives: Set[str]) -> set[str]:
    spelled = well_spelled("it", infinitives) | wiktionary("v")
    return {
        verb
        for verb in infinitives
        if verb in spelled
        or verb in morphit("verbs")
        or frequency(verb) + frequency(verb[:-2] + "to") > _IN_USE
    }


def adjectives(stems: list[Stem]) -> list[Stem]:
    spelled = well_spelled("it", (forms(stem)[0] for stem in stems)) | wiktionary("adj")
    listed = morphit_lemmas("adj") | morphit("adjectives").keys()

    def is_kept(lemma: str, *others: str) -> bool:
        # oggetto and discorso are common words whose feminines nobody writes.
        if (
            lemma[-1] == "o"
            and others
            and frequency(lemma) > max(5 * _AT_HOME, 300 * frequency(others[2]))
        ):
            return False
        return lemma in spelled or frequency(lemma) > (0 if lemma in listed else _IN_USE)

    return [stem for stem in stems if is_kept(*forms(stem))]


def nouns(stems: list[Stem], adjective_lemmas: Set[str]) -> list[Stem]:
    spelled = well_spelled("it", (form for stem in stems for form in forms(stem)))
    attested = wiktionary("n") | wikdict(_INTO_ITALIAN, translations=True)["n"]
    listed = morphit("words").keys()
    kept = []
    for stem in stems:
        lemma, *others = forms(stem) if not stem.lower or "í" in stem.lower else [stem.upper]
        if not _is_noun(
            lemma, lemma in spelled, lemma in attested, lemma in listed, adjective_lemmas
        ):
            continue
        if len(others) == 1 and lemma in spelled and _is_unused(others, spelled, lemma):
            kept.append(
                Stem(
                    lemma,
                    ("Fem" if "Fem" in stem.continuation else "Masc") + "Invariable",
                    weight=stem.weight,
                )
            )
        else:
            kept.append(stem)
    return kept


def _is_noun(lemma: str, spelled: bool, attested: bool, listed: bool, adjectives: Set[str]) -> bool:
    if not re.search("[aeiouàèéìòùy]", lemma):
        return lemma in ("tv", "cd", "dvd", "sms", "pc", "km", "kg", "tg", "dj")
    if lemma in adjectives and not attested:
        return (
            listed
            or lemma.endswith(("ista", "ese", "enne", "tore"))
            or frequency(lemma[:-1] + "i") > _AT_HOME
        )
    if spelled:
        is_typical = _NOUN_SUFFIX.fullmatch(lemma) or lemma[-1] not in "aeio"
        return (
            attested
            or listed
            or lemma in morphit_lemmas("noun")
            or bool(is_typical)
            or frequency(lemma) > _AT_HOME
        )
    if attested:
        return (
            lemma in wiktionary("n") and (listed or frequency(lemma) > 0 or len(lemma) > 7)
        ) or frequency(lemma) > _IN_USE
    if len(lemma) > 6 and max(map(frequency, slips(lemma))) > max(_AT_HOME, 50 * frequency(lemma)):
        return False
    if _DERIVED.fullmatch(lemma):
        return listed or frequency(lemma) > _IN_USE / 2
    return listed and (frequency(lemma) > _IN_USE or len(lemma) > 8) and len(lemma) > 3


def _is_unused(plurals: Iterable[str], spelled: Set[str], lemma: str) -> bool:
    """Whether a plural is rejected and unseen, though the word is common enough to show one."""
    is_missing = not any(form in spelled or frequency(form) for form in plurals)
    return is_missing and frequency(lemma) > _IN_USE and not _NOUN_SUFFIX.fullmatch(lemma)
