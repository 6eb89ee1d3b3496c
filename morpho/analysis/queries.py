"""Partial queries: `Buch+NOUN+Number=Plur` stands for every analysis that has those parts."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from morpho import notation
from morpho.analysis.reading import Reading


def tag_of(features: Mapping[str, str]) -> str:
    """The partial tag that asks for features as `Reading.features` gives them, and any `POS`."""
    return notation.join_parts(
        value if name in (value, "POS") else f"{name}={value}" for name, value in features.items()
    )


def select(
    paradigm: list[tuple[str, Reading]], tag: str, unmarked: Mapping[str, Sequence[str]]
) -> list[tuple[str, Reading]]:
    """The forms whose tags have every part of `tag`; where some have no other part, only those.

    `unmarked` lists by part of speech the features that a reading leaves out when its form
    serves for every value, as Italian `grande` does for both genders.
    """
    if not paradigm or not (wanted := _parts(tag)):
        return paradigm
    fitting = [
        (form, reading)
        for form, reading in paradigm
        if _fits(_parts(reading.tag), wanted, unmarked.get(reading.pos, ()))
    ]
    names = _names(wanted)
    return [pair for pair in fitting if _names(_parts(pair[1].tag)) <= names] or fitting


def _fits(parts: frozenset[str], wanted: frozenset[str], unmarked: Sequence[str]) -> bool:
    missing = _names(wanted - parts)
    return missing.issubset(unmarked) and missing.isdisjoint(_names(parts))


@lru_cache(maxsize=8192)
def _names(parts: frozenset[str]) -> frozenset[str]:
    return frozenset(part.partition("=")[0] for part in parts)


@lru_cache(maxsize=8192)
def _parts(tag: str) -> frozenset[str]:
    """`Case=Acc,Nom` is both `Case=Acc` and `Case=Nom`."""
    written = notation.parts(tag)
    if notation.is_positional(tag):
        written = (tag[0], *map("=".join, notation.features(tag)))
    pairs = (part.lstrip("+").partition("=") for part in written)
    return frozenset(
        name + sign + value for name, sign, values in pairs for value in values.split(",")
    )
