"""List and rename the parts of speech and the morphological codes, the other parts of tags."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from morpho import notation
from morpho.dictionary.editable import Dictionary
from morpho.dictionary.entry import Entry
from morpho.errors import MorphoError, suggestion


class CodeCounts(NamedTuple):
    """How many entries have each part of speech, each other code and each whole tag."""

    pos: Counter[str]
    code: Counter[str]
    tag: Counter[str]


def count_codes(entries: Iterable[Entry]) -> CodeCounts:
    counts = CodeCounts(Counter(), Counter(), Counter(entry.tag for entry in entries))
    for tag, entries_with_tag in counts.tag.items():
        codes = notation.parts(tag)
        counts.pos.update(
            dict.fromkeys([notation.part_of_speech(tag)] * bool(tag), entries_with_tag)
        )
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
    pos, code = dict(pos or {}), code or {}
    # A whole positional tag may be named as a part of speech.
    tag = {**{old: pos.pop(old) for old in list(pos) if notation.is_positional(old)}, **(tag or {})}
    used = count_codes(dictionary)
    for kind, names, known in zip(
        ("part of speech", "code", "tag"), (pos, code, tag), used, strict=True
    ):
        for old, new in names.items():
            if old not in known:
                raise MorphoError(f"no entry has the {kind} {old!r}{suggestion(old, known)}")
            if not new.strip():
                raise MorphoError(f"the new name of the {kind} {old!r} is empty")
    return dictionary.retag(
        {old: tag.get(old) or notation.renamed(old, pos, code) for old in used.tag}
    )
