"""How the taggers of format version 1 take tags apart. Their weights and rules depend on it.

`Number[psor]=Sing` is three features to them, and `N;PL` one tag of CG-3. Nothing here may change.
"""

import re
from functools import lru_cache

from morpho import notation
from morpho.analysis.reading import Reading, SubReading
from morpho.disambiguation.protocol import Notation

_SEPARATORS = re.compile(r"[+:;|<>\[\] ]")
_BETWEEN_FEATURES = re.compile(r"[+|;<> ]")
_ANGLED = re.compile(r"(?:<[^<>+][^<>]*>)(?:(?:\+[^<>]*)?<[^<>+][^<>]*>)*")


@lru_cache(1 << 14)
def _features(tag: str) -> notation.Features:
    if notation.is_positional(tag):
        return tuple((str(place), c) for place, c in enumerate(tag) if place and c != "-")
    pieces = _SEPARATORS.split(tag.partition(notation.first_part(tag))[2]) if tag else []
    pairs = (piece.partition("=") for piece in pieces if piece)
    return tuple((name, value) for name, _, value in pairs)


def _categories(tag: str) -> dict[str, str]:
    separators = _BETWEEN_FEATURES if "=" in tag else _SEPARATORS
    return notation.named(list(filter(None, separators.split(tag))) or [tag])


def _sub_readings(reading: Reading) -> list[SubReading]:
    def parts(tag: str) -> tuple[str, ...]:
        angled = _ANGLED.fullmatch(tag)
        return tuple(re.findall("[^<>]+", tag) if angled else tag.split("+") * bool(tag))

    words = [SubReading(word.lemma, parts(word.tag), word.form) for word in reading.words]
    return words or [SubReading(reading.lemma, parts(reading.tag))]


NOTATION = Notation(notation.ud_parts, _features, _categories, _sub_readings)
