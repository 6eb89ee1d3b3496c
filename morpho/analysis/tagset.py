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
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from morpho import notation
from morpho.analysis.reading import Reading, Word, joined
from morpho.cache import Memo
from morpho.errors import MorphoError
from morpho.notation import part_of_speech

# What a rule may test beside the categories.
LEMMA = "lemma"
WHOLE_TAG = "tag"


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
        #: How a tag without `positions` splits.
        self.categories: Callable[[str], dict[str, str]] = (
            notation.rule_categories if groups else notation.categories
        )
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
        self._converted = Memo(self._apply)
        heads = (rule.result[0] for group in groups[:1] for rule in group if rule.result[0])
        #: Whether some rule gives a part of speech that UD lacks.
        self.leaves_ud = any(part_of_speech(head) not in notation.UPOS for head in heads)

    def split(self, tag: str) -> dict[str, str]:
        """The categories that have a value in a tag."""
        if not self.positions:
            found = self.categories(tag).items()
            return {self._names.get(v, name) if name.isdigit() else name: v for name, v in found}
        if len(tag) > len(self.positions):
            size = len(self.positions)
            raise MorphoError(f"the tag {tag!r} is longer than the tagset's {size} positions")
        return {n: v for n, v in zip(self.positions, tag, strict=False) if v != self._empty}

    def match(self, tag: str, lemma: str = "") -> str | None:
        """What the rules make of a tag, or None if none of them fits."""
        return self._converted[tag, lemma if self._by_lemma else ""]

    def convert(self, tag: str, lemma: str = "") -> str:
        """The new tag. One that no rule fits stays as it is."""
        converted = self.match(tag, lemma)
        return tag if converted is None else converted

    def convert_readings(self, readings: Iterable[Reading], boundary: str = "") -> list[Reading]:
        """The readings with new tags. Of those that become alike, the first stays."""
        distinct: dict[Reading, Reading] = {}
        for reading in readings:
            new = self.convert_reading(reading, boundary)
            distinct.setdefault(new._replace(weight=0.0), new)
        return list(distinct.values())

    def convert_reading(self, reading: Reading, boundary: str = "") -> Reading:
        """Each word and each segment of a compound is converted. `boundary` joins the words."""
        lemma, tag, _, weight, source, words, written = reading
        word = notation.take_apart(lemma, tag, written, boundary)[0] if "#" in lemma else []
        if words:
            tags = [self.convert(each.tag, each.lemma) for each in words]
            if tags == [each.tag for each in words]:
                return reading
            new = [
                Word(*each[:2], tag, part_of_speech(tag))
                for each, tag in zip(words, tags, strict=True)
            ]
            reading = joined(new, source, boundary)._replace(weight=weight)
        elif (converted := self.match(tag, lemma)) is not None:
            reading = Reading(lemma, converted, part_of_speech(converted), weight, source)
        else:
            return reading
        written = notation.spell(lemma, reading.tag)
        if word[1:]:
            earlier = (
                notation.spell(each.lemma, self.convert(each.tag, each.lemma)) for each in word[:-1]
            )
            written = "#".join([*earlier, notation.spell(word[-1].lemma, reading.tag)])
        return reading if written == reading.analysis else reading._replace(written=written)

    def _apply(self, key: tuple[str, str]) -> str | None:
        tag, lemma = key
        if self.positions and len(tag) > len(self.positions):
            return None
        facts = {**self.split(tag), WHOLE_TAG: tag} | ({LEMMA: lemma} if lemma else {})
        parts = []
        for group in self.groups:
            results = (rule.apply(facts) for rule in group)
            if (part := next((r for r in results if r is not None), None)) is not None:
                parts.append(part)
        return self._join.join(filter(None, parts)) if parts else None
