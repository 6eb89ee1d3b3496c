"""Adjectives and derived adverbs.

A word is an adjective if german-pos-dict lists it, if it is the participle of a known verb, or if
the frequency list shows it with the adjective endings. It is graded if a graded form occurs.
"""

import re
from collections.abc import Iterator

from tools.lexicons.de.sources import (
    SMALL,
    classes,
    frequency,
    frequent,
    function_words,
    pos_dict,
    rank,
    seen,
)
from tools.lexicons.de.spelling import capitalise, is_respelling, is_slip, outdated, umlaut
from tools.lexicons.de.verbs import Verb, common_forms
from tools.lexicons.packages import Stem
from tools.lexicons.sources import well_spelled

_ENDINGS = ("e", "en", "er", "es", "em")
_SUFFIX = re.compile(
    r"...(ig|isch|lich|bar|sam|haft|los|voll|frei|reich|weit|iv|ell|är|ös|iert|farben)$"
)
_ADVERB = re.compile(r"[a-zäöüß]{2,}(weise|wärts|halber|maßen|seits|falls|mals|einander)")
_NUMBER = (
    "zwei|drei|vier|fünf|sechs?|sieb|sieben|acht|neun|zehn|elf|zwölf|zwan|[zß]ig|hundert|tausend"
)
_ORDINAL = re.compile(rf"erst|dritt|acht|(.*und|hundert|tausend)?({_NUMBER})+s?t")
_UMLAUTING = re.compile(
    r".*(alt|arg|arm|blass|dumm|fromm|gesund|glatt|grob|hart|jung|klug|krank|krumm|kurz|lang|nass"
    r"|rot|scharf|schmal|schwach|schwarz|stark)"
)


def declined(stem: str) -> list[str]:
    return [stem + ending for ending in _ENDINGS]


def _elided(lemma: str) -> str:
    return lemma[:-2] + lemma[-1] if lemma.endswith(("el", "er", "en")) else lemma


def declension_stem(lemma: str) -> str:
    """leis-e, dunkl-e, teur-e, but sicher-e."""
    if lemma.endswith(("el", "euer", "auer")) and seen(_elided(lemma) + "e"):
        return _elided(lemma)
    return lemma.removesuffix("e")


def _is_graded_form(stem: str, known: set[str]) -> bool:
    plain = re.sub(r"(er|e?st)$", "", stem)
    back = re.sub(r"[äöü](?=[^aeiouäöü]*$)", lambda v: "aou"["äöü".index(v[0])], plain)
    shapes = {plain, back, plain + "e", plain[:-1] + "e" + plain[-1:]}
    return plain != stem and not shapes.isdisjoint(known)


def _declines(stem: str, verb_forms: set[str]) -> bool:
    """Whether the endings that occur, and how often, are those of an adjective."""
    noun = frequency(capitalise(stem) + "en") > 3 * frequency(stem + "en")
    # -e and -en are also a verb's, so the others must hold their own beside them.
    shared = frequency(stem + "e") + frequency(stem + "en")
    telling = sum(
        frequency(form) > max(shared / 60, frequency(capitalise(form)) / 2)
        for form in (stem + "er", stem + "es", stem + "em")
        if seen(form)
    )
    if _SUFFIX.search(stem) or (stem.startswith("un") and stem.endswith(("t", "en"))):
        enough = seen(stem, *declined(stem)) >= 2 or rank(stem) < 150_000
        other = noun or stem + "en" in verb_forms or frequency(stem.title()) > frequency(stem)
        return telling > 0 or (enough and not other)
    if noun:
        return False
    if stem + "en" in verb_forms:
        return telling >= 2 and bool(seen(stem))
    return seen(stem + "e", stem + "en") == 2 and telling + seen(stem) >= 2


def _attested(known: set[str], verb_forms: set[str]) -> Iterator[str]:
    """Stems that decline like adjectives, the short ones first so as to know their degrees."""
    stems = {re.sub(r"e[mnrs]?$", "", word) for word in frequent(SMALL, 600_000)}
    for stem in sorted(stems, key=lambda stem: (len(stem), stem)):
        if len(stem) < 4 or stem[-1] == "e" or not _declines(stem, verb_forms):
            continue
        lemma = stem[:-1] + "el" if re.search(r"[bk]l$", stem) else stem
        if stem.endswith("id") and frequency(stem + "e") > 10 * frequency(stem):
            lemma += "e"
        unelided = stem[:-1] + "e" + stem[-1]
        if {stem + "e", stem + "er", unelided} & known or _is_graded_form(stem, known):
            continue
        if not is_respelling(lemma, known) and not is_slip(lemma, known):
            yield lemma


def collect(verbs: set[Verb]) -> set[str]:
    irregular = classes("adjectives.lexc")["IrregularAdjectives"]
    closed = {side for entry in irregular for side in re.split(r"[+:]", entry)}
    listed = {word for word in pos_dict("adjectives") if SMALL.fullmatch(word)}
    listed -= outdated(listed)
    participles = {verb.participle for verb in verbs}
    present = {verb.infinitive + "d" for verb in verbs}
    with_zu = {f"{verb.particle}zu{verb.base}d" for verb in verbs}
    lemmas = {word for word in participles if seen(*declined(word))}
    lemmas |= {w for w in listed - participles if seen(w, *declined(declension_stem(w)))}
    known = lemmas | closed | present | with_zu
    for lemma in _attested(known, common_forms(verbs) | function_words()):
        known.add(lemma)
        lemmas.add(lemma)
    # A slip of the pen declines too, so a rare adjective must be a word to a spelling dictionary.
    rare = {
        word: declension_stem(word) + "en"
        for word in lemmas - participles
        if rank(word, word + "e", word + "en") > 40_000
    }
    spelled = well_spelled("de", rare.values())
    lemmas -= {word for word, form in rare.items() if form not in spelled and word not in listed}
    determiners = {e.rpartition(":")[2] for e in classes("determiners.lexc")["Determiners"]}
    return {
        lemma
        for lemma in lemmas - closed - with_zu - determiners
        # The paradigms make present participles; only those with degrees need an entry.
        if (lemma not in present or _is_graded(lemma)) and not _ORDINAL.fullmatch(lemma)
        if lemma not in function_words() or seen(lemma + "em", lemma + "erer")
    }


def _is_graded(stem: str) -> bool:
    superlatives = (stem + "sten", stem + "esten", stem + "ste", stem + "este")
    return bool(seen(stem + "ere", stem + "eren", *superlatives))


def entries(lemma: str, participles: set[str]) -> Iterator[Stem]:
    stem = declension_stem(lemma)
    if lemma[-1] in "aio" and not seen(lemma + "en"):
        yield Stem(lemma, "AdjectiveInvariant")
    elif lemma.endswith("e"):
        yield Stem(stem, "AdjectiveE")
    elif stem != lemma:
        yield Stem(lemma, "AdjectiveElided")
    elif _UMLAUTING.fullmatch(lemma) and umlaut(lemma) != lemma and _is_graded(umlaut(lemma)):
        yield Stem(lemma, "AdjectiveUmlaut")
        if rank(lemma + "ere", lemma + "este") < rank(umlaut(lemma) + "ere"):
            yield Stem(lemma, "Adjective")
    elif not _is_graded(lemma):
        yield Stem(lemma, "Participial" if lemma in participles else "Positive")
    elif re.search(r"(.[^aeiou]end|..[dt]et|isch|[^i]e[lr]t)$", lemma):
        yield Stem(lemma, "AdjectiveSt")
    elif re.search(r"(sch|[aeiou]h?|sk)$", lemma):
        yield Stem(lemma, "AdjectiveEst")
    else:
        yield Stem(lemma, "Adjective")


def of_places(places: set[str]) -> Iterator[Stem]:
    """Berliner, Münchner, Bremer."""
    words = {word for word in pos_dict("adjectives") if word.istitle() and word.endswith("er")}
    for place in places:
        stems = {place.removesuffix("e"), place.removesuffix("en"), _elided(place)}
        words.update(s + "er" for s in stems if len(s) > 3 and rank(s + "er") < 200_000)
    return (Stem(word, "AdjectiveInvariant") for word in words if seen(word) and word.isalpha())


def adverbs() -> Iterator[Stem]:
    for word in frequent(_ADVERB, 300_000):
        if word not in function_words() and frequency(word) > frequency(capitalise(word)) / 2:
            yield Stem(word, "Adverb")
