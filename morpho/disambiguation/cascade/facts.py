"""What a rule can ask about a reading, and the three kinds of ambiguity."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import zip_longest

from morpho.analysis.tagset import LEMMA, WHOLE_TAG
from morpho.disambiguation.protocol import NOTATION, Notation

Facts = Mapping[str, str]

#: Between parts of speech; between the moods, tenses or lemmas of one; in gender, number, person.
AMBIGUITIES = "external", "inter-pos", "internal"

_CODES = re.compile(r"[0-9]+(?:,[0-9]+)+")
_CODE_NAMES = ("POS", "Person", "Gender", "Number", "Degree")
_SUBCLASS = ("POS", "VerbForm", "Mood", "Tense", LEMMA)


@lru_cache(maxsize=1 << 14)
def tag_facts(tag: str, notation: Notation = NOTATION) -> Facts:
    """The named categories of a tag. In one such as `115,2,0,6,0,0`, a 0 is no value, and the
    codes of three digits are the moods and tenses of verbs."""
    if not _CODES.fullmatch(tag):
        return notation.categories(tag)
    codes = tag.split(",")
    names = [*_CODE_NAMES, *map(str, range(len(_CODE_NAMES) + 1, len(codes) + 1))]
    facts = {name: code for name, code in zip_longest(names, codes, fillvalue="0") if code != "0"}
    return facts | {"Class": "verb"} if len(codes[0]) == 3 else facts


def reading_facts(lemma: str, tag: str, source: str, notation: Notation) -> Facts:
    return {**tag_facts(tag, notation), LEMMA: lemma, WHOLE_TAG: tag, "source": source}


def bare_values(facts: Facts) -> Iterable[str]:
    """What a test without a name fits: the part of speech, and the parts that have no name."""
    if _CODES.fullmatch(facts[WHOLE_TAG]):
        return [facts.get("POS", "0")]
    return [value for name, value in facts.items() if name == "POS" or name.isdigit()]


def ambiguities(readings: Sequence[Facts]) -> set[str]:
    classes = {facts.get("Class", facts.get("POS")) for facts in readings}
    subclasses = {tuple(map(facts.get, _SUBCLASS)) for facts in readings}
    tags = {(facts[LEMMA], facts[WHOLE_TAG]) for facts in readings}
    counts = [1, len(classes), len(subclasses), len(tags)]
    return {kind for i, kind in enumerate(AMBIGUITIES) if counts[i + 1] > counts[i]}
