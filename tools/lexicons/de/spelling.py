"""What the scripts must know of spelling to recognise a paradigm: umlaut, and ß against ss."""

import re
from collections.abc import Iterator

from tools.lexicons.de.sources import frequency, seen
from tools.lexicons.packages import Stem

VARIANT = 2  # The weight of an old or Swiss spelling.
_BACK_VOWEL = re.compile(r"(?:[aA](?=u)|[aoAOU]|(?<![aeAE])u)(?=u?[^aeiouyäöüé]*(?:e[lnr])?$)")
_FRONT = dict(zip("aouAOU", "äöüÄÖÜ", strict=True))
_CLOSING_SS = re.compile(r"(?<=[aeiouäöü])ss(?=[bdfgklmnrvwz]|st|sch)|(?<=^[mM]i)ss(?![ei])")


def umlaut(stem: str) -> str:
    """The stem as rules.twol spells it before {U}."""
    return _BACK_VOWEL.sub(lambda vowel: _FRONT[vowel[0]], stem, count=1)


def capitalise(word: str) -> str:
    return word[:1].upper() + word[1:]


def lower(word: str) -> str:
    return word[0].lower() + word[1:]


def old_spelling(word: str) -> str:
    """As before 1996: Prozeß, mißverständlich, bewußt."""
    return re.sub(r"ss(?=t?$|tsein|theit)", "ß", _CLOSING_SS.sub("ß", word))


def is_respelling(word: str, known: set[str]) -> bool:
    """Whether the word is a known one with ß and ss exchanged, or with its umlauts spelled out."""
    plain = word.replace("ae", "ä").replace("oe", "ö").replace("ue", "ü")
    others = {word.replace("ß", "ss"), word.replace("ss", "ß"), plain} - {word}
    return not others.isdisjoint(known)


def outdated(words: set[str]) -> set[str]:
    """Of the words listed with both ß and ss, the spelling that is less used: Prozeß, Spass."""
    pairs = ((word, word.replace("ß", "ss")) for word in words if "ß" in word)
    return {min(pair, key=frequency) for pair in pairs if pair[1] in words}


def is_slip(word: str, known: set[str]) -> bool:
    """Whether a far commoner word has one inner letter more or less, or two of them exchanged."""
    near: set[str] = set()
    for n in range(2, len(word) - 2):
        start, rest = word[:n], word[n:]
        near.update((start + rest[1:], start + rest[1] + rest[0] + rest[2:]))
        near.update(start + letter + rest for letter in "abcdefghiklmnoprstuz")
    return len(word) > 7 and any(frequency(w) > 20 * frequency(word) for w in near & known)


def with_variants(stem: Stem, *, old_lemma: bool = False) -> Iterator[Stem]:
    """The entry, and its old and Swiss spellings where they are in use.

    With `old_lemma` the old spelling is also a lemma, as it is for nouns in the treebanks.
    """
    yield stem
    form = stem.lower or stem.upper
    weight = stem.weight + VARIANT
    if "ß" in form and _in_use(swiss := form.replace("ß", "ss")):
        yield stem._replace(lower=swiss, weight=weight)
    old = old_spelling(form)
    if old != form and _in_use(old):
        marked = old[:-1] + "s{ß}" if form.endswith("ss") else old
        yield stem._replace(lower=marked, weight=weight)
        if old_lemma:
            yield stem._replace(upper=old_spelling(stem.upper), lower=marked, weight=weight)


def _in_use(stem: str) -> bool:
    return bool(seen(stem, stem + "e", stem + "en", stem + "t", "ge" + stem + "t"))
