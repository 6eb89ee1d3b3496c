"""Proper nouns: Wiktionary's and Faker's, then frequent capitalised words that nothing explains."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterator

from tools.lexicons.de.nouns import GENDERS
from tools.lexicons.de.sources import frequency, frequent, function_words, rank, wiktionary
from tools.lexicons.packages import Stem
from tools.lexicons.sources import faker

_NAME = re.compile(r"[A-ZÄÖÜ][^\W\d_]+")
_LOCALES = ("de_DE", "de_AT", "de_CH", "en_US")
_RAREST_LISTED = 200_000
_RAREST_UNLISTED = 60_000


def places() -> set[str]:
    listed = {row["lemma"] for row in wiktionary() if "Toponym" in row["pos"]}
    listed |= faker("address/de_DE", "cities") | faker("address/de", "countries")
    return {name for name in listed if _NAME.fullmatch(name)}


def listed() -> dict[str, set[str]]:
    """The classes of each name that a source has."""
    names: dict[str, set[str]] = defaultdict(set)
    for locale in _LOCALES:
        for variable, name_class in (
            ("first_names_male", "NameMasc"),
            ("first_names_female", "NameFem"),
            ("last_names", "Surname"),
        ):
            for name in faker(f"person/{locale}", variable):
                names[name].add(name_class)
    for row in wiktionary():
        name, kinds = row["lemma"], row["pos"].split(",")
        gender = GENDERS.get(row.get("genus", row.get("genus 1", "")))
        if "Nachname" in kinds:
            names[name].add("Surname")
        elif "Vorname" in kinds:
            if gender or name not in names:
                names[name].add(f"Name{gender}" if gender else "Surname")
        elif "Toponym" in kinds or "Eigenname" in kinds:
            plural = "nominativ plural" in row and "nominativ singular" not in row
            names[name].add("NamePlural" if plural else f"Name{gender or 'Neut'}")
    for place in places() - {row["lemma"] for row in wiktionary() if "Toponym" in row["pos"]}:
        names[place].add("NameNeut")
    return {n: c for n, c in names.items() if _NAME.fullmatch(n) and rank(n) < _RAREST_LISTED}


def entries(words: Container[str], is_compound: Callable[[str], bool]) -> Iterator[Stem]:
    """A name that is also among the common `words` ranks after them."""
    names = listed()
    for word in frequent(_NAME, _RAREST_UNLISTED):
        genitive = word.endswith("s") and word[:-1] in names
        if word in names or genitive or word in words or is_compound(word):
            continue
        shouted = word.isupper() and frequency(word.title()) > frequency(word)
        if frequency(word) > 2 * frequency(word.lower()) and not shouted:
            names[word] = {"Name"}
    for name, classes in names.items():
        if name.lower() in function_words():
            continue
        if "Surname" in classes:
            classes -= {"NameMasc", "NameFem"}
        second = "Name" in classes or name in words or frequency(name.lower()) > frequency(name)
        yield from (Stem(name, name_class, weight=int(second)) for name_class in classes)
