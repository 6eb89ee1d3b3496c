"""The regular forms and the likely misspellings of a word, to look them up in the sources."""

import re

SPANISH = re.compile("[a-záéíóúüñ]+")
_UNACCENTED = str.maketrans("áéíóúü", "aeiouu")
_ACCENTED = str.maketrans("aeiou", "áéíóú")
_ALIKE = str.maketrans("vkñmy", "bcnni")


def unaccented(word: str) -> str:
    return word.translate(_UNACCENTED)


def is_invariable(word: str) -> bool:
    """Whether it ends in an unstressed syllable with s or x: lunes, tórax; not mes, país."""
    return bool(re.search("[aeiouáéíóú][^aeiouáéíóú]+[aeiou]+[^aeiouáéíóú]*[sx]$", word))


def gains_accent(word: str) -> bool:
    """Whether the plural has an accent that the singular lacks: joven, jóvenes."""
    return word == unaccented(word) and bool(re.search("[aeiou][^aeiou]+u?en$", word))


def _before_suffix(word: str) -> str:
    return re.sub("([áéó]|(?<![aeo])[íú])(?=[ns]$)", lambda m: unaccented(m[0]), word)


def plural(word: str) -> str:
    if word.endswith(tuple("aeiouáéóíú")):
        return word + "s"
    if is_invariable(word):
        return word
    if gains_accent(word):
        return re.sub("[aeiou](?=[^aeiou]+u?en$)", lambda m: m[0].translate(_ACCENTED), word) + "es"
    return re.sub("z$", "c", _before_suffix(word)) + "es"


def feminine(word: str) -> str:
    return word[:-1] + "a" if word.endswith(("o", "e")) else _before_suffix(word) + "a"


def sound(word: str) -> str:
    """A key that a word shares with its usual misspellings: govierno, desicion, haci."""
    word = re.sub("z|c(?=[ei])|x", "s", unaccented(word))
    word = re.sub("g(?=[ei])", "j", word).replace("qu", "c").replace("ll", "y").replace("h", "")
    return re.sub(r"(.)\1+", r"\1", word.translate(_ALIKE))
