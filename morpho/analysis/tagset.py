"""Tagsets as data: a tag splits into named categories, and rules rewrite it in another tagset.

The rules stand in groups. In each group the first rule that fits gives one part of the new tag:

    positions = POS SUBPOS GENDER NUMBER CASE      NNFS2 is POS=N SUBPOS=N ... CASE=2
    [part of speech]
    POS=N -> NOUN
    [case]
    CASE=2 -> Case=Gen                             so NNFS2 becomes NOUN+Case=Gen

`tagset_file` reads this notation.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from morpho.analysis.reading import Reading, part_of_speech
from morpho.errors import MorphoError

# What a rule may test beside the categories.
LEMMA = "lemma"
WHOLE_TAG = "tag"

_FEATURE_SEPARATORS = re.compile(r"[+|;<> ]")
_SEPARATORS = re.compile(r"[+|;<> :\[\]]")
_REMEMBERED = 1 << 16


def categories(tag: str) -> dict[str, str]:
    """A separated tag's categories: `POS` first, `Name=Value` by name, others by their place."""
    separators = _FEATURE_SEPARATORS if "=" in tag else _SEPARATORS
    found = {}
    for place, part in enumerate(list(filter(None, separators.split(tag))) or [tag], 1):
        name, _, value = part.partition("=")
        if name and value:
            found[name] = value
        elif part:
            found["POS" if place == 1 else str(place)] = part
    return found


class Condition(NamedTuple):
    """A test of one category or, with no name, of the whole tag and each of its values."""

    name: str
    pattern: re.Pattern[str]
    negated: bool

    def holds(self, facts: Mapping[str, str]) -> bool:
        if not self.name:
            return any(self.pattern.match(v) for name, v in facts.items() if name != LEMMA)
        found = self.name in facts and self.pattern.match(facts[self.name]) is not None
        return found != self.negated


class Rule(NamedTuple):
    """`result` alternates plain text and the names of categories whose values it copies."""

    conditions: tuple[Condition, ...]
    result: tuple[str, ...]

    def apply(self, facts: Mapping[str, str]) -> str | None:
        fits = all(condition.holds(facts) for condition in self.conditions)
        if not fits or not all(name in facts for name in self.result[1::2]):
            return None
        return "".join(facts[piece] if i % 2 else piece for i, piece in enumerate(self.result))


class Tagset:
    """How the tags of one tagset split, and what they become.

    `positions` names the characters of a positional tag, where `empty` means no value.
    `names` gives the category of each bare value, such as Case for `nom`.
    """

    def __init__(
        self,
        groups: Sequence[Sequence[Rule]] = (),
        positions: Sequence[str] = (),
        names: Mapping[str, str] | None = None,
        empty: str = "-",
        join: str = "+",
    ) -> None:
        self.groups = groups
        self.positions = positions
        self._names = names or {}
        self._empty = empty
        self._join = join
        self._by_lemma = any(
            LEMMA in (*rule.result[1::2], *(condition.name for condition in rule.conditions))
            for group in groups
            for rule in group
        )
        self._converted: dict[tuple[str, str], str | None] = {}

    def split(self, tag: str) -> dict[str, str]:
        """The categories that have a value in a tag."""
        if not self.positions:
            found = categories(tag).items()
            return {self._names.get(v, name) if name.isdigit() else name: v for name, v in found}
        if len(tag) > len(self.positions):
            size = len(self.positions)
            raise MorphoError(f"the tag {tag!r} is longer than the tagset's {size} positions")
        return {n: v for n, v in zip(self.positions, tag, strict=False) if v != self._empty}

    def match(self, tag: str, lemma: str = "") -> str | None:
        """What the rules make of a tag, or None if none of them fits."""
        key = tag, lemma if self._by_lemma else ""
        try:
            return self._converted[key]
        except KeyError:
            if len(self._converted) > _REMEMBERED:
                self._converted.clear()
            converted = self._converted[key] = self._apply(*key)
            return converted

    def convert(self, tag: str, lemma: str = "") -> str:
        """The new tag. One that no rule fits stays as it is."""
        converted = self.match(tag, lemma)
        return tag if converted is None else converted

    def convert_readings(self, readings: Iterable[Reading]) -> list[Reading]:
        """The readings with new tags. Of those that become alike, the first stays."""
        distinct: dict[Reading, Reading] = {}
        for reading in map(self._convert_reading, readings):
            distinct.setdefault(reading._replace(weight=0.0), reading)
        return list(distinct.values())

    def _apply(self, tag: str, lemma: str) -> str | None:
        if self.positions and len(tag) > len(self.positions):
            return None
        facts = {**self.split(tag), WHOLE_TAG: tag} | ({LEMMA: lemma} if lemma else {})
        parts = []
        for group in self.groups:
            results = (rule.apply(facts) for rule in group)
            if (part := next((r for r in results if r is not None), None)) is not None:
                parts.append(part)
        return self._join.join(filter(None, parts)) if parts else None

    def _convert_reading(self, reading: Reading) -> Reading:
        if not reading.words:
            tag = self.match(reading.tag, reading.lemma)
            if tag is None:
                return reading
            written = reading.lemma + tag if tag.startswith("<") else ""
            return reading._replace(tag=tag, pos=part_of_speech(tag), written=written)
        tags = [self.convert(word.tag, word.lemma) for word in reading.words]
        words = tuple(
            word._replace(tag=tag, pos=part_of_speech(tag))
            for word, tag in zip(reading.words, tags, strict=True)
        )
        tag = "+&".join([tags[0], *(f"{word.lemma}+{word.tag}" for word in words[1:])])
        return reading._replace(tag=tag, pos=words[0].pos, words=words, written="")
