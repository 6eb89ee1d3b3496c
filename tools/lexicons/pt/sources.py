"""The Portuguese words, each with its part of speech and gender.

Natura's dictionary for Portugal states both, and the spelling before 1990. Brazilian words come
from Wiktionary or, if their ending tells what they are, from the frequency list.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from tools.lexicons.hunspell import Affixes
from tools.lexicons.sources import accepted, speller, wiktionary, wordfreq

WORD = re.compile(r"[a-zà-ü]{2,}(?:-[a-zà-ü]+)*")
_FIELD = re.compile(r"(\w+)=([^,$\]]+)")
_CATEGORIES = {
    "nc": ["noun"],
    "adj": ["adj"],
    "a_nc": ["noun", "adj"],
    "adv": ["adv"],
    "v": ["verb"],
    "np": ["name"],
}
_WIKTIONARY = {"n": "noun", "adj": "adj", "v": "verb", "adv": "adv"}
_FROM_PORTUGUESE = "por-fra por-spa"
_INTO_PORTUGUESE = "fra-por ita-por nld-por pol-por"
# Brazil's accents, and its spellings before 2009: econômico; idéia, heróico, vôo, freqüente.
_RESPELLINGS = [
    ("ó(?=[mn][aeiou])", "ô"), ("é(?=[mn][aeiou])", "ê"), ("ei(?=a$|co$)", "éi"),
    ("oi(?=a$|co$|de$|o$)", "ói"), ("oo$", "ôo"), ("(?<=[qg])u(?=[eiêéí])", "ü"),
    ("(?<=[aeiou])[cp](?=[tç])", ""),
]  # fmt: skip
_TELLING = {
    "noun": "ção|são|dade|mento|ismo|agem|[êâ]ncia|ista|dor|eiro|eira|logia|eza|inho|inha|ário",
    "adj": "[áéíóúâêô].+ico|[áí]vel|oso|ivo|ense|iano|ional|ista|dor|[ae]nte|ário|ório",
    "adv": ".{4}mente",
}
_PERSON = re.compile("([aei]nte|ano|ino|ense|oso)$")
_VERB_FORM = re.compile("([aií]d[oa]|mo|ava|[ií]a|[aei]r[aáe]|[aei]sse|ai|ei|íssim[oa])$|-")
_FEMININE = re.compile(r"(?<!em)(?<!gram)a$|([çsz]ão|dade|agem|ice|ite|ose|tude|iz|ã)$")


class Word(NamedTuple):
    """`gender` is "M", "F" or "C" for either. `feminines` are those that the source gives."""

    lemma: str
    pos: str
    gender: str = ""
    is_invariable: bool = False
    feminines: tuple[str, ...] = ()
    weight: float = 0


def frequency(*forms: str) -> float:
    return sum(wordfreq("pt").get(form, 0) for form in forms)


def _described(lemma: str, fields: dict[str, str], feminines: tuple[str, ...]) -> Iterator[Word]:
    gender = {"m": "M", "f": "F"}.get(fields.get("G", ""), "C")
    if lemma.endswith("ista") and fields.get("CAT") != "nc":
        gender = "C"
    for pos in _CATEGORIES.get(fields.get("CAT", ""), ()):
        yield Word(lemma, pos, gender, fields.get("N") in ("_", "p"), feminines)


def _natura() -> Iterator[Word]:
    affixes = Affixes(speller("pt").with_suffix(".aff"))
    for line in speller("pt").with_suffix(".dic").read_text("utf-8").splitlines()[1:]:
        head, _, described = line.partition("\t")
        word, _, flags = head.partition("/")
        fields = dict(_FIELD.findall(described))
        if described.startswith("[$"):
            if fields.get("CAT") == "nc" and (fields.get("G"), fields.get("N")) == ("f", "s"):
                yield from (Word(w, "noun", "F") for w in (word, fields.get("PREAO90", word)))
            continue
        prefixed = [new for flag in flags for new in affixes.prefixed(word, flag) if frequency(new)]
        old = [fields["PREAO90"]] if "PREAO90" in fields else []
        for lemma in [word, *old, *(new for new in prefixed if "-" not in new)]:
            suffixed = [pair for flag in flags for pair in affixes.suffixed(lemma, flag)]
            feminines = tuple(form for form, affix in suffixed if affix.fields == "+G=f")
            yield from _described(lemma, fields, feminines)
            for form, affix in suffixed:
                added = dict(_FIELD.findall(affix.fields))
                is_lemma = added.get("N", "s") == "s" and added.get("GR") != "sup"
                if "CAT" in added and is_lemma and frequency(form, form + "s"):
                    is_feminine = added.get("G") == "f" and added["CAT"] != "nc"
                    yield from () if is_feminine else _described(form, added, ())


def _by_ending(lemma: str, pos: str) -> Word:
    is_either = lemma.endswith(("ista", "ense")) or (
        pos == "adj" and not re.search("(o|or|ês|eu)$", lemma)
    )
    gender = "C" if is_either else "F" if _FEMININE.search(lemma) else "M"
    return Word(
        lemma,
        pos,
        gender,
        lemma.endswith(("s", "x")) and not re.search("[áêíó]s$", lemma),
        weight=0.5,
    )


def _is_counted(word: str) -> bool:
    """Whether a word is used, and often enough with an s for that to be its plural."""
    if len(word) < 4 or not WORD.fullmatch(word) or _VERB_FORM.search(word):
        return False
    return frequency(word) > 0.3 and frequency(word + "s") * 7 > frequency(word)


def _respelled(found: list[Word]) -> Iterator[Word]:
    """The Brazilian spellings that are in use. One that is no longer right is heavier."""
    variants = [
        word._replace(lemma=new, feminines=tuple(re.sub(*change, form) for form in word.feminines))
        for word in found
        for change in _RESPELLINGS
        if (new := re.sub(*change, word.lemma)) != word.lemma
        and frequency(new) * 100 > frequency(word.lemma)
    ]
    spelled = accepted("pt", (word.lemma for word in variants))
    for word in variants:
        if word.lemma in spelled or re.search("ü|[éó]i|ôo", word.lemma):
            yield word._replace(weight=word.lemma not in spelled)


def _from_wiktionary(lemmas: set[str]) -> Iterator[tuple[str, str]]:
    """A translation may differ from its headword in class, so a known word needs two votes."""
    for key, pos in _WIKTIONARY.items():
        yield from ((word, pos) for word in wiktionary(_FROM_PORTUGUESE)[key])
        tables = (wiktionary(pair, translations=True) for pair in _INTO_PORTUGUESE.split())
        votes = Counter(word for table in tables for word in table[key])
        yield from ((word, pos) for word, count in votes.items() if count > (word in lemmas))


def _from_frequencies(lemmas: set[str]) -> Iterator[tuple[str, str]]:
    telling = {pos: re.compile(f"..(?:{ending})$") for pos, ending in _TELLING.items()}
    for word in wordfreq("pt").keys() - lemmas:
        if word.endswith("ar") and all(frequency(word[:-2] + end) for end in ("ando", "ado", "ou")):
            yield word, "verb"
        elif frequency(word) > 0.05:
            found = [pos for pos, ending in telling.items() if ending.search(word)]
            yield from ((word, pos) for pos in found or ["noun"] * _is_counted(word))


def _inflected(found: list[Word]) -> Iterator[str]:
    """Roughly the plurals and feminines of known words, which are no new lemmas."""
    for word in found:
        yield from (word.lemma + "s", word.lemma + "es", *word.feminines)
        if word.lemma.endswith("m"):
            yield word.lemma[:-1] + "ns"
        elif word.lemma.endswith("or") or (word.pos == "adj" and word.lemma.endswith("o")):
            yield word.lemma.removesuffix("o") + "a"


@cache
def vocabulary() -> list[Word]:
    found = [word for word in _natura() if WORD.fullmatch(word.lemma) or word.pos == "name"]
    found += _respelled(found)
    known = {(word.lemma, word.pos) for word in found}
    lemmas, inflected = {lemma for lemma, _ in known}, set(_inflected(found))
    persons = (lemma for lemma, pos in known if pos == "adj" and _PERSON.search(lemma))
    new = {(lemma, "noun") for lemma in persons if frequency(lemma + "s") > 0.5}
    new.update(_from_wiktionary(lemmas), _from_frequencies(lemmas))
    new = {(w, pos) for w, pos in new - known if WORD.fullmatch(w) and (frequency(w) or "-" in w)}
    spelled = accepted("pt", (part for word, _ in new for part in word.split("-")))
    feminine_nouns = {word for word in wiktionary(_FROM_PORTUGUESE)["n"] if word[-1] == "a"}
    return found + [
        _by_ending(word, pos)
        for word, pos in sorted(new)
        if spelled.issuperset(word.split("-"))
        and (word not in inflected or (pos == "noun" and word in feminine_nouns))
    ]
