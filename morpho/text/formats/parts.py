"""What the CG-3 and Apertium streams share: a reading as words, and a tag as a list of parts."""

import re
from collections.abc import Sequence

from morpho.analysis.reading import Reading, Word, part_of_speech

# A tag in Apertium's own style, perhaps with joined words: <n><loc>+e<cop>
_ANGLED = re.compile(r"(?:<[^<>+][^<>]*>)(?:(?:\+[^<>]*)?<[^<>+][^<>]*>)*")
_ANGLED_PART = re.compile(r"<([^<>]*)>|([^<>]+)")
_WORD_BOUNDARY = "+&"


def is_angled(tag: str) -> bool:
    return tag.startswith("<") and _ANGLED.fullmatch(tag) is not None


def tag_parts(tag: str) -> list[str]:
    """`NOUN+Case=Dat` and `<n><dat>` both have two parts. Only a joined word begins with `+`."""
    if is_angled(tag):
        return [inside or between for inside, between in _ANGLED_PART.findall(tag)]
    return tag.split("+") if tag else []


def joined_tag(parts: Sequence[str], angled: bool) -> str:
    if angled:
        return "".join(part if part.startswith("+") else f"<{part}>" for part in parts)
    return "+".join(parts)


def reading_of(
    words: Sequence[tuple[str, str, str]], weight: float, source: str, angled: bool
) -> Reading:
    """The reading that one or more words, each a form, a lemma and a tag, make together."""
    _, lemma, first_tag = words[0]
    glue, boundary = ("", "+") if angled else ("+", _WORD_BOUNDARY)
    tag = first_tag + "".join(f"{boundary}{w[1]}{glue if w[2] else ''}{w[2]}" for w in words[1:])
    whole = tuple(Word(*word, part_of_speech(word[2])) for word in words) if words[1:] else ()
    written = lemma + tag if angled and tag else ""
    return Reading(lemma, tag, part_of_speech(first_tag), weight, source, whole, written)
