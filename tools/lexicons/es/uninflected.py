"""Choose the adverbs in -mente and the proper names."""

import re
from collections.abc import Iterator

from tools.lexicons.es.speller import Speller
from tools.lexicons.es.spelling import SPANISH, unaccented
from tools.lexicons.es.usage import NAME, Usage
from tools.lexicons.packages import Stem

# Uses per billion words that a name needs if the speller lacks it; twice that for an acronym.
NAME_COUNT = 350


def adverbs(speller: Speller, usage: Usage) -> Iterator[Stem]:
    """The adverbs in use. The grammar forms any other from its adjective, at a weight."""
    for word in {*speller.headwords, *usage.counts}:
        base = word.removesuffix("mente")
        if base == word or len(base) < 3 or not SPANISH.fullmatch(word):
            continue
        regular = base in speller.forms and not base.endswith(("o", "s"))
        in_use = usage.count(word) > 100 and word not in speller.forms
        if frozenset() in speller.headwords.get(word, ()) or (regular and in_use):
            yield Stem(word, "Adverb")


def names(speller: Speller, usage: Usage, closed: set[str]) -> Iterator[Stem]:
    for word, count in usage.counts.items():
        lower = word.lower()
        if len(word) < 2 or word == lower or not SPANISH.fullmatch(lower):
            continue
        if lower in closed or re.fullmatch("[IVXL]+", word):
            continue
        if word in speller.headwords:
            yield Stem(word, "Name", weight=int(usage.count(lower) > count))
        elif count > NAME_COUNT and _is_name(word, speller, usage):
            yield Stem(word, "Name")


def _is_name(word: str, speller: Speller, usage: Usage) -> bool:
    """It must be mostly written so; if it is also a common word, it must keep a name's company."""
    count, lower = usage.count(word), usage.count(word.lower())
    common = unaccented(word.lower()) in speller.unaccented_forms
    if word.isupper():
        return not common and count > 2 * max(NAME_COUNT, lower + usage.count(word.title()))
    if not word.istitle() or count <= usage.count(word.upper()):
        return False
    return (count > lower and usage.profile(word)[NAME] > 0.6) if common else count > 5 * lower
