"""Assign each infinitive its conjugation, and mark the vowel of its stem that changes.

Irregular families go by their ending (-tener, -ducir). For any other verb, each possible change
predicts a third person (contar: conta or cuenta), and the speller's forms say which is right.
"""

import re
from collections.abc import Iterator

from tools.lexicons.es.speller import Speller
from tools.lexicons.es.spelling import sound
from tools.lexicons.es.usage import VERB, Usage
from tools.lexicons.packages import Stem
from tools.lexicons.sources import slips

# Written out in irregular-verbs.lexc.
BASIC = frozenset(
    {"ser", "estar", "haber", "poder", "ir", "dar", "ver", "oler", "erguir", "podrir"}
)

# Listed by the speller, but in today's text slips for elegir, rendir and hacer.
MISSPELLED = frozenset({"eligir", "render", "facer"})

# The prefix is the pattern's group.
FAMILIES = {
    "()tener": "Tener",
    "(.+)tener": "Contener",
    "()poner": "Poner",
    "(.+)poner": "Componer",
    "()venir": "Venir",
    "(.+)venir": "Convenir",
    "(re)hacer": "Rehacer",
    "(.*)hacer": "Hacer",
    "(satis|rare|licue|tume)facer": "Facer",
    "()decir": "Decir",
    "(ben|mal)decir": "Bendecir",
    "(.+)decir": "Predecir",
    "(.+)ducir": "Ducir",
    "(.*)traer": "Traer",
    "(.*c|r)aer": "Caer",
    "(.*)oír": "Oir",
    "(.*)salir": "Salir",
    "(.*)valer": "Valer",
    "(|des)asir": "Asir",
    "(|bien|mal|des)querer": "Querer",
    "(|re)saber": "Saber",
    "()caber": "Caber",
    "(|des)andar": "Andar",
    "(pre|re|entre|ante|tras)ver": "Prever",
}

# An ending of the infinitive, and the stem of its participle.
STRONG_PARTICIPLES = {
    "olver": "uelt",
    "scribir": "scrit",
    "cubrir": "cubiert",
    "morir": "muert",
    "pudrir": "podrid",
    "(?<![^e])abrir": "abiert",
    "(?<!cor)romper": "rot",
}
SECOND_PARTICIPLES = {"imprimir": "impres", "freír": "frit", "proveer": "provist"}
_FAMILY_PARTICIPLES = {"poner": "puest", "hacer": "hech", "facer": "fech"}

# A stem vowel, its spelling when stressed, and its spelling in the lexicon.
_CHANGES = [
    ("e", "ie", "{i}e"),
    ("e", "ye", "{i}e"),
    ("e", "i", "{E}"),
    ("e", "í", "{E}"),
    ("o", "ue", "{u}{O}"),
    ("o", "üe", "{u}{O}"),
    ("u", "ue", "{u}{U}"),
    ("i", "ie", "{i}{I}"),
    ("i", "í", "{í}"),
    ("u", "ú", "{ú}"),
]
# In the third conjugation a vowel that forms a diphthong also rises (sintió), but for discernir.
_RISING = {"{i}e": "{i}{E}", "{u}{O}": "{u}{Ou}"}
_INFINITIVE = re.compile("[a-zñü]+[aeií]r")
# Uses per billion words of a verb's telling forms, below which it ranks after other readings.
RARE = 300


def telling_forms(verb: str) -> list[str]:
    """Forms that are seldom also a noun or an adjective."""
    if verb.endswith("ar"):
        return [verb[:-2] + end for end in ("ando", "ó", "aron", "aba", "aban", "arse", "ará")]
    return [verb[:-2] + end for end in ("iendo", "ió", "ieron", "ían", verb[-2:] + "se")] + [verb]


def nounlike_forms(verb: str) -> list[str]:
    return [verb[:-2] + end for end in "aeo"]


def participle(verb: str) -> str:
    for ending, stem in (STRONG_PARTICIPLES | _FAMILY_PARTICIPLES).items():
        if re.search(ending + "$", verb):
            return re.sub(ending + "$", stem + "o", verb)
    if verb.endswith(("eer", "aer", "ír")):
        return verb[:-2] + "ído"
    return verb[:-2] + ("ado" if verb.endswith("ar") else "ido")


def find_verbs(speller: Speller, usage: Usage) -> set[str]:
    """The speller's verbs, with its defective ones, and regular new ones that are in real use."""
    listed = {verb for verb in speller.verbs if _INFINITIVE.fullmatch(verb)}
    sounds = {sound(verb) for verb in listed}
    new = set()
    for word, count in usage.counts.items():
        if word in listed or len(word) < 5 or not _INFINITIVE.fullmatch(word):
            continue
        seen = sum(form in usage.counts for form in telling_forms(word))
        if word in speller.headwords:
            defective = participle(word) in speller.forms and frozenset() in speller.headwords[word]
            if defective or (seen >= 3 and usage.profile(word)[VERB] > 0.5):
                new.add(word)
        elif seen >= 4 and word.endswith("ar") and sound(word) not in sounds:
            meant = [verb for verb in {*slips(word)} & listed if usage.count(verb) > 100 * count]
            if not meant:
                new.add(word)
    return (listed | new) - BASIC - MISSPELLED


def is_disused(verb: str, speller: Speller, usage: Usage) -> bool:
    """Whether it would only clutter a common word: mesar (mesa), erar (era)."""
    seen = sum(form in usage.counts for form in {verb, *telling_forms(verb)})
    rivals = usage.count(*nounlike_forms(verb)) if not seen else _rival_count(verb, speller, usage)
    return seen < 2 and rivals > 1000 and (verb.endswith("ar") or not seen)


def _rival_count(verb: str, speller: Speller, usage: Usage) -> float:
    return usage.count(*(form for form in nounlike_forms(verb) if form in speller.headwords))


def verb_stems(verbs: set[str], speller: Speller, usage: Usage) -> Iterator[Stem]:
    for verb in verbs:
        if not is_disused(verb, speller, usage):
            count = usage.count(*telling_forms(verb))
            common = count >= RARE and _rival_count(verb, speller, usage) < 50 * count
            yield from _stems(verb, speller, 0 if common else 1 if count else 2)


def _stems(verb: str, speller: Speller, weight: float) -> Iterator[Stem]:
    for pattern, family in FAMILIES.items():
        if found := re.fullmatch(pattern, verb):
            yield Stem(found[1], family, weight=weight)
            return
    conjugation = _conjugation(verb)
    for ending, strong in (STRONG_PARTICIPLES | SECOND_PARTICIPLES).items():
        if re.search(ending + "$", verb):
            stem = re.sub(ending + "$", strong, verb)
            yield Stem(verb + "+VERB", "Participle", stem, weight)
            yield Stem(stem, "AdjParticiple", weight=weight + 1)
            conjugation += "Strong" if ending in STRONG_PARTICIPLES else ""
    for stem in _marked_stems(verb, speller.verbs.get(verb) or speller.forms):
        yield Stem(verb[:-2], conjugation, stem, weight)


def _conjugation(verb: str) -> str:
    if verb.endswith("ír"):
        return "Eir"
    return "Eer" if verb.endswith(("eer", "oer")) else verb[-2:].title()


def _marked_stems(verb: str, forms: set[str]) -> list[str]:
    """Usually one stem; two where the speller has both forms (adecuan, adecúan)."""
    stem, ending = verb[:-2], "an" if verb.endswith("ar") else "en"
    if re.search("([^gq]u|ü)ir$", verb):
        return [re.sub("(?<=eh)u", "{ú}", stem) + "{y}"]
    if re.search("[aeiou]c[ei]r$", verb) and not re.search("(cocer|^(re)?mecer)$", verb):
        return [stem[:-1] + "{z}c"]
    rising = _RISING if verb.endswith("ir") and not verb.endswith("ernir") else {}
    stems = []
    for vowel, stressed, marked in _CHANGES:
        found = re.fullmatch(f"(.*){vowel}([^aeiou]*[ui]?)", stem)
        if found and found[1] + stressed + found[2] + ending in forms:
            stems.append(found[1] + rising.get(marked, marked) + found[2])
    return [*stems, stem] if not stems or stem + ending in forms else stems
