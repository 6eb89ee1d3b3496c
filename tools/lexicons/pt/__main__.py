"""Choose the classes of the Portuguese nouns and adjectives, and write all the lists."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from tools.lexicons import classes
from tools.lexicons.classes import Candidate
from tools.lexicons.packages import Stem
from tools.lexicons.pt.sources import Word, frequency, vocabulary
from tools.lexicons.pt.verbs import verbs
from tools.lexicons.sources import accepted, faker

_FEMININES = {"bom": "boa", "mau": "má", "judeu": "judia", "réu": "ré", "são": "sã"}
_PLURALS = {"mal": "males", "cônsul": "cônsules", "caráter": "caracteres", "júnior": "juniores"}
_COMPARATIVE = re.compile("(ma|men|melh|pi|ri|mai)or$|^incolor$")
_SUPERLATIVE_STEMS = [("vel$", "bil"), ("co$", "qu"), ("go$", "gu"), ("z$", "c"), ("[oe]$", "")]


def _words(pos: str) -> list[Word]:
    """Without those that the grammar lists, and the rare ones spelled like a function word."""
    closed = classes.closed_words("pt")
    is_plain = {"ADV", "NUM", "ADJ", "INTJ"}.issuperset
    return [
        word._replace(weight=word.weight + (word.lemma in closed))
        for word in vocabulary()
        if word.pos == pos and pos.upper() not in closed.get(word.lemma, ())
        if is_plain(closed.get(word.lemma, ())) or (len(word.lemma) > 2 and not word.weight)
    ]


def _plurals(word: Word, name: str, form: str) -> list[Candidate]:
    if word.is_invariable or re.search("(?<![áéêíóú])(?<!deu)s$|x$", form):
        endings = ["Same"]
    elif form.endswith("ão"):
        endings = ["", "S", *["Aes"] * name.endswith("M")]
    else:
        endings = ["", "S"] if form[-1] in "lrnm" else [""]
    return [(word.lemma, Stem(word.lemma, name + end, form, word.weight)) for end in endings]


def _feminines(word: Word) -> tuple[str, ...]:
    if word.lemma in _FEMININES:
        return (_FEMININES[word.lemma],)
    if word.feminines or word.gender != "M":
        return word.feminines
    changes = [
        ("(?<!ã)o$", "a"),
        ("ês$", "esa"),
        ("eu$", "eia"),
        ("(?<=or)$", "a"),
        ("ão$", "ã"),
        ("(?<=[gh])ol$", "ola"),
    ]
    return tuple(
        re.sub(*change, word.lemma) for change in changes if re.search(change[0], word.lemma)
    )


def _odd_plural(word: Word) -> str | None:
    """That of a few nouns, and of a compound whose first noun inflects: sextas-feiras."""
    if word.lemma in _PLURALS:
        return _PLURALS[word.lemma]
    first, _, rest = word.lemma.partition("-")
    if not rest or not re.search("[aeo]$", first) or not re.fullmatch("feira|de-.*", rest):
        return None
    return f"{first}s-{rest}{'s' * (rest == 'feira')}"


def nouns() -> Iterator[Stem]:
    groups = []
    for word in _words("noun"):
        if word.lemma.endswith(("ista", "ente", "ante")) and word.lemma in _adjectival():
            word = word._replace(gender="C")
        if plural := _odd_plural(word):
            yield Stem(word.lemma, f"Noun{word.gender}Singular")
            yield Stem(word.lemma, f"Noun{word.gender}Plural", plural)
            continue
        groups.append(_plurals(word, f"Noun{word.gender}", word.lemma))
        is_person = word.feminines or word.lemma.endswith(("dor", "tor", "eiro", "ês", "ólogo"))
        for form in _feminines(word) if is_person else ():
            if len(form) > 4 and frequency(form, form + "s") * 500 > frequency(word.lemma):
                yield Stem(form, "NounF", weight=word.weight + 0.5)
                yield Stem(word.lemma, "NounF", form, word.weight + 1)
    yield from classes.choose("pt", groups, ["NOUN+Number=Plur"])


@cache
def _adjectival() -> set[str]:
    return {word.lemma for word in _words("adj")}


def adjectives() -> Iterator[Stem]:
    groups = []
    masculines = {form for word in _words("adj") for form in _feminines(word)}
    for word in _words("adj"):
        lemma, feminines = word.lemma, _feminines(word)
        if word.gender == "F" and lemma in masculines:
            continue
        if not feminines or _COMPARATIVE.search(lemma):
            groups.append(_plurals(word, "AdjC", lemma))
        elif feminines == (re.sub("ês$", "es", lemma).removesuffix("o") + "a",):
            yield Stem(lemma, "Adj", weight=word.weight)
        else:
            groups.append(_plurals(word, "AdjM", lemma))
            yield from (Stem(lemma, "AdjF", form, word.weight) for form in feminines)
            if lemma.endswith("eu") and frequency(old := lemma[:-2] + "éia"):
                yield Stem(lemma, "AdjF", old, 2)
        stem = next(
            (re.sub(*c, lemma) for c in _SUPERLATIVE_STEMS if re.search(c[0], lemma)), lemma
        )
        if frequency(*(f"{_unstressed(stem)}íssim{end}" for end in ("o", "a", "os", "as"))):
            yield Stem(lemma, "Superlative", f"{_unstressed(stem)}íssim")
    yield from classes.choose("pt", groups, ["ADJ+Number=Plur"])


def _unstressed(word: str) -> str:
    parts = unicodedata.normalize("NFD", word)
    return unicodedata.normalize("NFC", re.sub("[\u0301\u0302]", "", parts))


def adverbs() -> Iterator[Stem]:
    yield from (Stem(word.lemma, "Adv") for word in _words("adv"))
    for word in _words("adj"):
        if frequency(adverb := _unstressed((*_feminines(word), word.lemma)[0]) + "mente"):
            yield Stem(adverb, "Adv")


def names() -> Iterator[Stem]:
    found = {word.lemma for word in vocabulary() if word.pos == "name"}
    for locale in ("pt_BR", "pt_PT"):
        found |= faker(f"person/{locale}", "first_names_female", "first_names_male", "last_names")
    found |= faker("address/pt_BR", "estados", "countries")
    found = {name for name in found if name.isalpha() and name[0].isupper() and name[1:]}
    common = accepted("pt", map(str.lower, found))
    return (Stem(name, "Name", weight=name.lower() in common) for name in found)


if __name__ == "__main__":
    lists = {
        "Verbs": verbs(),
        "Nouns": nouns(),
        "Adjectives": adjectives(),
        "Adverbs": adverbs(),
        "Names": names(),
    }
    classes.write("pt", "From Natura's dictionary, Wiktionary and Faker: see ../LICENSE.", lists)
