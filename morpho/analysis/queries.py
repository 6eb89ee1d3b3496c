"""Queries for forms, and the order of their answers.

`Buch+NOUN+Number=Plur` stands for every analysis that has those parts.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from typing import TYPE_CHECKING, Any

from morpho import notation
from morpho.analysis.reading import Forms, Reading

if TYPE_CHECKING:
    from morpho.analysis.frequencies import Frequencies

_ALIKE = 0.6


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
    closest = [pair for pair in fitting if _names(_parts(pair[1].tag)) <= names]
    if not closest:
        return fitting
    # A lighter reading is not hidden for a feature that a query need not name.
    lightest = min(reading.weight for _, reading in closest)
    return [
        (form, reading)
        for form, reading in fitting
        if not (others := _names(_parts(reading.tag)) - names)
        or (reading.weight < lightest and others.issubset(unmarked.get(reading.pos, ())))
    ]


def in_order(forms: Forms, frequencies: "Frequencies | None", by_cell: bool = False) -> Forms:
    """Among forms of one weight, the lemma comes first, then the commoner and the shorter.

    With `by_cell`, the forms of each analysis stay together, as in a paradigm.
    """
    if not frequencies or len(forms) < 2:
        return forms
    groups = groupby(forms, lambda pair: (pair[1].weight, by_cell and pair[1].analysis))
    return [
        pair
        for _, group in groups
        for pair in sorted(
            group, key=lambda p: (p[0] != p[1].lemma, -frequencies.in_any_case(p[0]), len(p[0]))
        )
    ]


def own_gender_first(forms: Forms, paradigm: Forms) -> Forms:
    """`figlio` may be the lemma of `figlia`, but a query without a gender means the son."""
    cited = next((r for form, r in paradigm if form == r.lemma and r.pos == "NOUN"), None)
    own = cited and cited.features.get("Gender")
    if not (cited and own) or len(forms) < 2 or cited.weight > forms[0][1].weight:
        return forms
    return sorted(
        forms, key=lambda p: p[1].pos == "NOUN" and p[1].features.get("Gender", own) != own
    )


def standard(forms: Forms) -> Forms:
    """The lightest forms of each lemma and tag; of a noun, those in the first gender given."""
    lightest: dict[tuple[str, str], float] = {}
    genders: dict[str, str] = {}
    kept = []
    for form, reading in forms:
        gender = reading.features.get("Gender") if reading.pos == "NOUN" else None
        cell = reading.tag.replace(f"Gender={gender}", "")
        if gender and genders.setdefault(cell, gender) != gender:
            continue
        if reading.weight <= lightest.setdefault((reading.lemma, reading.tag), reading.weight):
            kept.append((form, reading))
    return kept


def cited(queries: Iterable[str], settings: Mapping[str, Any]) -> Iterator[str]:
    """The same queries with a dictionary's lemma, such as `lavarsi`, replaced by the lexicon's."""
    for pattern, lemmas in settings.get("citations", {}).items():
        start, _, end = pattern.partition("*")
        for query in queries:
            lemma = re.split(r"(?<=.)[\t+<]", query, maxsplit=1)[0]
            if lemma.startswith(start) and lemma.endswith(end) and len(lemma) >= len(pattern):
                stem = lemma[len(start) : len(lemma) - len(end)]
                yield from (each.replace("*", stem) + query[len(lemma) :] for each in lemmas)


def slips(paradigm: Forms, tag: str) -> Iterator[tuple[str, str]]:
    """Each part of `tag` that no form has, with the one that was probably meant."""
    from difflib import SequenceMatcher

    def likeness(written: str, meant: str) -> float:
        if written == meant or not written or not meant:
            return float(written == meant)
        written, meant = written.lower(), meant.lower()
        is_start = len(written) > 1 and (meant.startswith(written) or written.startswith(meant))
        return 0.9 if is_start else SequenceMatcher(None, written, meant).ratio()

    known = sorted(frozenset[str]().union(*(_parts(reading.tag) for _, reading in paradigm)))
    for part in sorted(_parts(tag).difference(known)):
        name, _, value = part.rpartition("=")
        scores = {
            each: min(
                likeness(value, each.rpartition("=")[2]),
                likeness(name, each.rpartition("=")[0]) if name else 1,
            )
            for each in known
        }
        if known and scores[meant := max(known, key=scores.__getitem__)] > _ALIKE:
            yield part, meant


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
