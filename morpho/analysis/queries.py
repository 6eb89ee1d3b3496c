"""Partial queries: `Buch+NOUN+Number=Plur` stands for every analysis that has those parts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from morpho.analysis.reading import Reading

# No real analysis has more places where its tag could start.
_MOST_SPLITS = 64


def splits(query: str) -> Iterator[tuple[str, str]]:
    """Each way to read `query` as a lemma and a tag. No sign is reserved, so there are several."""
    yield query, ""
    starts = [index for index, sign in enumerate(query) if index and sign in "+<["]
    for index in reversed(starts[:_MOST_SPLITS]):
        yield query[:index], query[index:].removeprefix("+")


def select(
    paradigm: list[tuple[str, Reading]], tag: str, unmarked: Mapping[str, Sequence[str]]
) -> list[tuple[str, Reading]]:
    """The forms whose tags have every part of `tag`; where some have no other part, only those.

    `unmarked` lists by part of speech the features that a reading leaves out when its form
    serves for every value, as Italian `grande` does for both genders.
    """
    wanted = _parts(tag)
    if not wanted:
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
def _parts(tag: str) -> frozenset[str]:
    parts: set[str] = set()
    for part in re.findall(r"[^+:;|<>]+", re.sub(r"(?<!\w)\[|\](?!=)", "+", tag)):
        name, sign, values = part.partition("=")
        parts.update(name + sign + value for value in values.split(","))
    return frozenset(parts)


@lru_cache(maxsize=8192)
def _names(parts: frozenset[str]) -> frozenset[str]:
    return frozenset(part.partition("=")[0] for part in parts)
