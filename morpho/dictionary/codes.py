"""List and rename the parts of speech and morphological codes that make up tags.

A tag is a run of codes between `+ : ; | < > [ ]` and spaces, of which the first is the part of
speech: `VTIP+S2IP`, `VER:ind:pres`, `NOUN+Case=Dat+Number=Plur`, `<n><pl>`.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from morpho.dictionary.editable import Dictionary
from morpho.dictionary.entry import Entry
from morpho.errors import MorphoError, suggestion

# A layered feature such as `Number[psor]=Sing` is one code.
_CODE = re.compile(r"[^+:;|<>\[\] ]+(?:\[\w+\]=[^+:;|<>\[\] ]+)?")


class CodeCounts(NamedTuple):
    """How many entries have each part of speech, each other code and each whole tag."""

    pos: Counter[str]
    code: Counter[str]
    tag: Counter[str]


@lru_cache(maxsize=1 << 14)
def split_codes(tag: str) -> tuple[str, ...]:
    """The part of speech, then the other codes."""
    return tuple(_CODE.findall(tag))


def count_codes(entries: Iterable[Entry]) -> CodeCounts:
    counts = CodeCounts(Counter(), Counter(), Counter(entry.tag for entry in entries))
    for tag, entries_with_tag in counts.tag.items():
        codes = split_codes(tag)
        counts.pos.update(dict.fromkeys(codes[:1], entries_with_tag))
        counts.code.update(dict.fromkeys(codes[1:], entries_with_tag))
    return counts


def rename_codes(
    dictionary: Dictionary,
    *,
    pos: Mapping[str, str] | None = None,
    code: Mapping[str, str] | None = None,
    tag: Mapping[str, str] | None = None,
) -> int:
    """Rename all at once, so that two names can swap. Return how many entries changed.

    A name that the dictionary does not use is an error, and nothing is renamed.
    """
    pos, code, tag = pos or {}, code or {}, tag or {}
    used = count_codes(dictionary)
    for kind, names, known in zip(
        ("part of speech", "code", "tag"), (pos, code, tag), used, strict=True
    ):
        for old, new in names.items():
            if old not in known:
                raise MorphoError(f"no entry has the {kind} {old!r}{suggestion(old, known)}")
            if not new.strip():
                raise MorphoError(f"the new name of the {kind} {old!r} is empty")
    return dictionary.retag({old: tag.get(old) or _renamed(old, pos, code) for old in used.tag})


def _renamed(tag: str, pos: Mapping[str, str], code: Mapping[str, str]) -> str:
    places = count()
    return _CODE.sub(lambda found: (code if next(places) else pos).get(found[0], found[0]), tag)
