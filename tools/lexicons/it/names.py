"""Proper nouns: given names, surnames and places that Italian texts use."""

import re
from collections.abc import Iterator, Set

from tools.lexicons.it.sources import frequency, function_words, wiktionary
from tools.lexicons.packages import Stem
from tools.lexicons.sources import faker

_GIVEN_NAMES = ("first_names_male", "first_names_female")


def _sources() -> tuple[set[str], set[str]]:
    """The names that are kept even when spelt like a common word, and those that are not."""
    major = wiktionary("pn") | faker("person/it_IT", *_GIVEN_NAMES, "last_names")
    major |= faker("address/it_IT", "states", "countries")
    minor = faker("address/it_IT", "cap_city_province")
    for locale in ("en_US", "en_GB", "fr_FR", "de_DE", "es_ES"):
        minor |= faker(f"person/{locale}", *_GIVEN_NAMES, "last_names")
    return major, minor


def common_spellings() -> set[str]:
    """Every name in lower case, so that none is taken for a new noun or adjective."""
    return {name.lower() for names in _sources() for name in names}


def entries(common_words: Set[str]) -> Iterator[Stem]:
    major, minor = _sources()
    for name in major | minor:
        word = name.lower()
        if not re.fullmatch("[A-Z][a-zàèéìòù]{2,}", name) or word in function_words():
            continue
        if word not in common_words and frequency(word) >= (0.01 if name in major else 0.1):
            yield Stem(name, "Name")
        elif word in common_words and name in major:
            yield Stem(name, "Name", weight=1)
