"""Decide whether a word is a noun, an adjective or both, and its gender and plural.

The evidence is the word's ending, whether the speller gives it a feminine, and the company that its
forms keep (usage.py). The likelier part of speech gets weight 0, and a possible second one more.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tools.lexicons.es.spelling import feminine, gains_accent, is_invariable, plural, unaccented
from tools.lexicons.es.usage import (
    ADJECTIVE,
    COMMON,
    FEMININE_NOUN,
    MASCULINE_NOUN,
    PARTICIPLE,
    PERSON,
    VERB,
    Profile,
    Usage,
)
from tools.lexicons.packages import Stem


class Use(NamedTuple):
    """`kind` is a noun's gender (M, F, C for common), MF for a feminine under a masculine lemma,
    or an adjective with one form for both genders (A), with two (AA), or from a participle (AP)."""

    kind: str
    weight: float = 0


_NOUN_ONLY = re.compile("(ión|dad|tud|ismo|miento|aje|ncia|ura|ería|logía|eza|sis|itis)$")
_ADJECTIVAL = re.compile("(al|ar|il|ble|nte|ense|ista|ior|forme|oide|cola|az|oz|í|ú|cida|crata)$")
_MOSTLY_ADJECTIVE = re.compile("(al|ble|nte|ense|ista|ior|forme|cola|[^aeiou]lar)$")
_ADJECTIVE_BY_ENDING = re.compile(
    "([^aeiou][ai]ble|[áéíóú].*il|forme|oide|[^aeiou]u?lar|(ion|ent|[cdrnt]i|[ntsx]u|[aei]n|ic|or|oid)al"
    "|^(anti|bi|tri|inter|intra|extra|multi|pre|post|sub|semi|trans|uni|in).{4,}(al|ar|nte)|[^m]ente)$"
)
_COMMON = re.compile("(.{3}ista|ense|cida|crata|iatra|latra|nauta|peuta|pata|ícola|[aeiou].*í)$")
_FEMININE = re.compile("(a|[csxgn]ión|dad|tad|tud|umbre|[^aeiou]ez|triz|sis|itis|ie)$")
_GREEK = re.compile("(grama|[^c]ema|oma|drama|plasma)$")
_OFTEN_PERSON = re.compile("(or|ero|ario|ano|és|eño|ino|ón|ín|logo|grafo|eo|[áéíóú].*ico)$")

_PERSON = re.compile("(?<!i)(.{3}[dt]or|..[^d]ero|logo|grafo|sofo|ntropo|nomo|gogo|ó?filo|ófobo)$")
_ONLY_ADJECTIVE = re.compile("(oso|[áéíóú].*ico|ivo|ble|izo|udo|iento|[áéíóú].*eo|orio|ísimo)$")
_STRESSED_A = re.compile("h?(á[a-zñ]+a|a[^aeiouáéíóú]+u?i?a)")


def gendered_uses(word: str, usage: Usage, is_participle: bool) -> list[Use]:
    """For a word with a feminine: bueno, niño, ganador."""
    masculine = usage.profile(word, plural(word))
    both = usage.profile(word, plural(word), feminine(word), feminine(word) + "s")
    adjective = both[ADJECTIVE] + both[PARTICIPLE]
    noun = masculine[MASCULINE_NOUN] + masculine[PERSON]
    if not any(both.values()):
        noun = 0.5 if re.search("(ero|logo|grafo)$", word) else 0.1
        adjective = 0 if word.endswith(("logo", "grafo")) else 0.5
    uses = []
    if is_participle:
        uses.append(Use("AP", 0 if both[ADJECTIVE] > 0.35 else 1))
    elif adjective > 0.03 or noun < 0.5 or _OFTEN_PERSON.search(word):
        uses.append(Use("AA", 0 if adjective >= noun * 0.7 else 1 if adjective > 0.15 else 2))
    attested, person = (
        usage.is_attested(word, "n"),
        _PERSON.search(word) and (noun > 0.15 or word[-2:] not in ("or", "ro")),
    )
    is_evident = noun > max(adjective, 0.5) and not _ONLY_ADJECTIVE.search(word)
    if (
        attested
        or person
        or (is_evident and usage.count(word) > COMMON / 5)
        or (noun > 0.3 and usage.count(word) > COMMON)
    ):
        weight = 0 if noun > adjective else 1 if noun > 0.15 else 2
        uses.append(Use("M", weight))
        if (
            person
            or masculine[PERSON] > 0.15
            or (attested and _OFTEN_PERSON.search(word) and not word.endswith(("ico", "ario")))
        ):
            uses.append(Use("MF", weight + 1))
    return uses or [Use("AA")]


def feminine_uses(word: str, usage: Usage, masculine: list[Use]) -> list[Use]:
    """The feminine of a word with two genders may be a noun of its own: niña, política."""
    own = usage.profile(word, word + "s")
    share = own[FEMININE_NOUN] + own[PERSON]
    if usage.is_attested(word, "n") or (
        share > 0.25 and usage.count(word) > COMMON / (5 if share > 0.6 else 1)
    ):
        return [Use("F", 0 if share > 0.5 else 1)]
    is_person = _PERSON.search(word[:-1] + "o") and not word.endswith("era")
    if (usage.count(word) or is_person) and any(
        use.kind == "MF" and use.weight <= 1 for use in masculine
    ):
        return [Use("F", 0 if not own else 1)]
    return []


def plain_uses(word: str, usage: Usage, is_agent: bool) -> list[Use]:
    """For a word without a feminine: mesa, azul, artista. An agent is a verb's -nte form."""
    profile = usage.profile(word, plural(word))
    nominal = profile[MASCULINE_NOUN] + profile[FEMININE_NOUN] + profile[PERSON]
    adjective = profile[ADJECTIVE] + profile[PARTICIPLE] / 2
    homograph = 2 if profile[VERB] > 0.8 else 1 if profile[VERB] > 0.6 else 0
    gender = _gender(word, usage, profile, is_agent)
    if (
        re.search("(.{4}oso|[áéíóú].*ico)$", word)
        and not usage.is_attested(word, "n")
        and nominal < 0.6
    ):
        return [Use("AA")]
    if _NOUN_ONLY.search(word) or word.endswith("o"):
        return [Use(gender, homograph)]
    if not _ADJECTIVAL.search(word):
        if adjective > 0.4 and word.endswith(("e", "a", "l", "n", "z", "s")):
            return [Use(gender), Use("A", 0 if adjective > 0.7 else 1)]
        return [Use(gender, homograph)]
    likely = _MOSTLY_ADJECTIVE.search(word)
    if nominal + adjective < 0.3:
        nominal, adjective = (0.1, 0.9) if likely else (0.6, 0.1)
        nominal = 0.5 if gender == "C" or word.endswith("al") else nominal
    uses = []
    if adjective > 0.15 or (likely and (adjective > 0.03 or gender == "C" or "al" in word[-2:])):
        uses.append(Use("A", 0 if adjective >= nominal * 0.7 else 1))
    attested = usage.is_attested(word, "n")
    if not attested and usage.count(word) < COMMON and _ADJECTIVE_BY_ENDING.search(word):
        return [Use("A")]
    if uses and nominal <= 0.2 and word.endswith("nte" if gender == "C" else ("al", "ar")):
        uses += [Use(gender, 2)] * attested
    elif (
        attested
        or not uses
        or word.endswith(("ista", "ense"))
        or (nominal > 0.4 and usage.count(word) > COMMON / 5)
        or (nominal > 0.4 and word.endswith("al"))
    ):
        uses.append(Use(gender, max(homograph, 0 if nominal > adjective or not uses else 1)))
    return uses


def _gender(word: str, usage: Usage, profile: Profile, is_agent: bool) -> str:
    masculine, feminine_share = profile[MASCULINE_NOUN], profile[FEMININE_NOUN]
    if word.endswith("o"):
        return "M"
    if _STRESSED_A.fullmatch(word) and not _GREEK.search(word):
        return "F"  # el agua and el asma stand among masculines
    if _COMMON.search(word) and (word.endswith("ista") or feminine_share < 0.6):
        return "C"
    personal = profile[PERSON] > 0.15 or (is_agent and masculine < 0.7)
    if word.endswith("nte") and personal and feminine_share < 0.5:
        return "C"
    by_ending = "F" if _FEMININE.search(word) else "M"
    if _NOUN_ONLY.search(word) and not word.endswith(("ión", "sis")):
        return by_ending
    if word.endswith(("ción", "sión")):
        return "F"
    # A word's ending is overruled only on good evidence.
    sure = usage.count(word, plural(word)) > 500
    if by_ending == "F" and masculine > 0.6 and feminine_share < 0.1 and sure:
        return "M"
    if by_ending == "M" and feminine_share > 0.5 and masculine < feminine_share / 3:
        return "F" if sure or word.endswith(("e", "z", "d")) else "M"
    if _GREEK.search(word) and feminine_share < 0.4:
        return "M"
    return by_ending


def stems(word: str, use: Use, usage: Usage) -> Iterator[Stem]:
    """The lexc entries for one use of a word."""
    if use.kind == "MF":
        if word.endswith("o"):
            yield Stem(word[:-1], "NounOA", weight=use.weight)
        elif not word.endswith("e"):
            yield Stem(word, "NounA", weight=use.weight)
    elif use.kind in ("AA", "AP"):
        yield _gendered_adjective(word, use)
    elif use.kind == "A" and word.endswith("ble"):
        yield Stem(word[:-3], "AdjBle", weight=use.weight)
    elif use.kind == "A" and word.endswith("e"):
        yield Stem(word[:-1], "AdjE", weight=use.weight)
    else:
        kind = "Adj" if use.kind == "A" else "Noun" + use.kind
        for number, ending in enumerate(_plurals(word, usage)):
            stem = word[:-2] if ending == "En" else word
            yield Stem(stem, kind + ending, weight=use.weight + number)


def _gendered_adjective(word: str, use: Use) -> Stem:
    if use.kind == "AP":
        return Stem(word[:-1], "AdjParticiple", weight=use.weight)
    for ending, kept, paradigm in [
        ("ísimo", -1, "AdjAbsolute"),
        ("io", -2, "AdjIo"),
        ("o", -1, "AdjO"),
        ("e", -1, "AdjEA"),
    ]:
        if word.endswith(ending):
            return Stem(word[:kept], paradigm, weight=use.weight)
    return Stem(word, "AdjA" if word == unaccented(word) else "AdjStressedA", weight=use.weight)


def _plurals(word: str, usage: Usage) -> list[str]:
    """The suffixes of the paradigms' names, the more usual first: clubes, clubs."""
    if is_invariable(word):
        return ["Same"]
    if gains_accent(word):
        return ["En"]
    if word.endswith(tuple("aeiouáéó")):
        return [""]
    native = usage.count(word + "es" if word[-1] in "íú" else plural(word))
    loan = usage.count(word + "s")
    if max(native, loan) < 100 or word.endswith(("s", "x", "z", "ón")):
        return ["Es"] if re.search("([aeiouáéíóú][dljnrsxyz]|[íú]|ch)$", word) else [""]
    found = [(native, "Es"), (loan, "")]
    return [name for count, name in sorted(found, reverse=True) if count * 8 > max(native, loan)]
