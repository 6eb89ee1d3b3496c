"""The spellings under which a word of a text may stand in a lexicon.

A capital may be the word's own or the sentence's, so `Fragen` is looked up as `fragen` too, and
`STRASSE` as `Straße`. Less likely spellings are tried only when the likelier ones find nothing.
"""

import re
import unicodedata
from itertools import product

_APOSTROPHES = str.maketrans(dict.fromkeys("’ʼ‘", "'"))
# Soft hyphens, joiners and zero-width spaces are typography, not spelling.
_INVISIBLE = str.maketrans(
    {**dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\ufeff"), "\u2010": "-", "\u2011": "-"}
)
_TURKIC_CAPITALS = str.maketrans("İI", "iı")
_MOST_SHARP_S = 4
_LONGEST_RESTORED = 40


cdef bint _is_plain(str word) except -1:
    return word.isascii() or (
        word.isalpha() and "ʼ" not in word and unicodedata.is_normalized("NFC", word)
    )


def normalised(word: str) -> str:
    """Composed, with the plain apostrophe and hyphen and nothing invisible, and not broken over two lines."""
    if "\n" in word:
        word = re.sub(r"[-\u00ad]\s*\n\s*", "", word) or word
    if _is_plain(word):
        return word
    return unicodedata.normalize("NFC", word.translate(_APOSTROPHES).translate(_INVISIBLE)) or word


def encodings(word: str) -> list[str]:
    """`word`, and the other ways to write the same letters."""
    if word.isascii() and "'" not in word and "\n" not in word:
        return [word]
    if word.isalpha() and _is_plain(word):
        return [word, unicodedata.normalize("NFD", word)]
    plain = normalised(word)
    composed = unicodedata.normalize("NFC", word)
    others = (composed, plain, unicodedata.normalize("NFD", plain), plain.replace("'", "’"))
    return list(dict.fromkeys((word, *others)))


def spellings(str word):
    """Groups of spellings, likeliest first. The readings of a whole group belong together."""
    yield _likely_cases(word)
    for text in encodings(word)[1:]:
        if text != word:
            yield _likely_cases(text)
    yield _unlikely_cases(normalised(word))


def restored(str word, dict table):
    """`word` with a replacement from the table: `también` for `tambien`.

    A string in the table has letters to try one at a time, in small letters. A list has texts, which
    are also tried with the word's own capitals, and in all places at once.
    """
    if len(word) > _LONGEST_RESTORED:
        return []
    cdef str lower = word.lower(), text, whole
    cdef list found = [
        lower[:index] + marked + lower[index + 1 :]
        for index, letter in enumerate(lower)
        if type(table.get(letter)) is str
        for marked in table[letter]
    ]
    for text in dict.fromkeys((word, lower)):
        whole = text
        for written, meant in table.items():
            if type(meant) is list and written in text:
                at = text.find(written)
                while at >= 0:
                    found += [text[:at] + each + text[at + len(written) :] for each in meant]
                    at = text.find(written, at + 1)
                whole = whole.replace(written, meant[0]) if meant else whole
        if whole != text and whole not in found:
            found.append(whole)
    return found


cdef list _likely_cases(str word):
    cdef str lower = word.lower()
    if lower == word:
        return [word]
    if not word.isupper() or len(word) == 1:
        if word[0] == lower[0]:
            return [word]
        return [word, lower if has_one_capital(word, lower) else word[:1].lower() + word[1:]]
    cases = [case for text in _with_sharp_s(lower) for case in (text.capitalize(), text)]
    return list(dict.fromkeys((word, *cases)))


cdef inline bint has_one_capital(str word, str lower) noexcept:
    cdef Py_ssize_t index
    if len(word) != len(lower):
        return False
    for index in range(1, len(word)):
        if word[index] != lower[index]:
            return False
    return True


cdef list _unlikely_cases(str word):
    cdef str lower = word.lower()
    cases = [lower, lower.capitalize(), word.title()]
    if "I" in word or "İ" in word:
        turkic = word.translate(_TURKIC_CAPITALS).lower()
        cases += [turkic, word[:1] + turkic[1:]]
    if word.isupper():
        # An acronym with an ending (LKWs), or a capital inside a name (McDonald, iPhone).
        cases += [word[:-size] + lower[-size:] for size in (1, 2)]
        cases += [
            first + lower[1:at] + word[at] + lower[at + 1 :]
            for at in range(1, min(4, len(word)))
            for first in (word[0], lower[0])
        ]
    elif len(word) > 1:
        cases.append(word.upper())
    return [case for case in dict.fromkeys(cases) if case != word]


def _with_sharp_s(lower: str) -> list[str]:
    first, *rest = lower.split("ss", _MOST_SHARP_S)
    return [
        first + "".join(joint + part for joint, part in zip(joints, rest, strict=True))
        for joints in product(("ss", "ß"), repeat=len(rest))
    ]
