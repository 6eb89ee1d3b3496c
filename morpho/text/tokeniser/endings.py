"""What stands around a space after a sign, and whether a sentence ends there if no pattern fits."""

import re
from collections.abc import Callable, Container, Sequence

from morpho.limits import MAX_TOKENISER_REACH
from morpho.text import patterns
from morpho.text.tokeniser.atoms import END, START, Names, atoms_of
from morpho.text.tokeniser.rules import ANYWHERE, IN_BRACKETS, IN_QUOTES, Place

_FACE = re.compile(patterns.EMOTICON)
_ABBREVIATED = frozenset({"<abbreviation>", "<clipped>", "<letter>"})
_DOUBLE_QUOTES = re.compile("[\"«»„“”]|``|''")
_CLOSERS = frozenset([*")]}»”“\"'\u2019\u203a", "''"])
_TRAILING = frozenset({"<quote>", "<close>", "<symbol>"})
_ASIDE = re.compile(r"[(\[][.…!?]+[)\]]$")
_LONGEST_LABEL = 8
_MEMORY = 80  # tokens, in which an opening bracket or quotation mark is looked for


def is_word(form: str) -> bool:
    return form[0].isalnum()


def is_closer(form: str) -> bool:
    return form in _CLOSERS


def may_begin(names: Names) -> bool:
    """Whether a word's capital is a reason to ask about a space that has no sign before it."""
    return "<common>" in names and "<capitals>" not in names


def surroundings(
    before: Sequence[str], after: Sequence[str], names: Callable[[str], Names]
) -> Place:
    """The place between a sentence's tokens so far and the next ones, as far as the first word."""
    left: list[Names] = []
    for form in before[: -MAX_TOKENISER_REACH - 1 : -1]:
        left += map(names, atoms_of(form)[: -MAX_TOKENISER_REACH - 1 : -1])
    right: list[Names] = []
    for atom in (atom for form in after[:MAX_TOKENISER_REACH] for atom in atoms_of(form)):
        right.append(names(atom))
        if is_word(atom) or len(right) == MAX_TOKENISER_REACH:
            break
    text = " ".join(before[-_MEMORY:])
    marks: Names = (ANYWHERE,)
    if text.rfind("(") > text.rfind(")"):
        marks += (IN_BRACKETS,)
    if len(_DOUBLE_QUOTES.findall(text)) % 2:
        marks += (IN_QUOTES,)
    return Place(marks, (*left, (START,))[:MAX_TOKENISER_REACH], tuple(right) or ((END,),))


def follows_title(place: Place, titles: Container[str]) -> bool:
    left = place.left
    return left[0][0] == "." and left[1][0] + "." in titles and "<initial>" not in left[1]


def usually_ends(
    place: Place, before: Sequence[str], after: Sequence[str], alone: bool, ordinals: bool
) -> bool:
    """`alone` says that a space follows the first token of `after`."""
    left, first, word = place.left, place.right[0], place.right[-1]
    if first[0] in (",", ";", ":") or "<close>" in first or _FACE.fullmatch(after[0]):
        return False
    if "<lower>" in word or (alone and ("<stop>" in first or "<symbol>" in first)):
        return False
    if alone and IN_QUOTES in place.marks and is_closer(after[0]):
        return False
    if "<quote>" in first and len(after) > 1 and after[1] in (".", ","):
        return False
    tail = "".join(before[-_LONGEST_LABEL:])
    if len(before) <= _LONGEST_LABEL and not any(map(str.isalpha, tail)):
        return False  # such as `2.1.`, which numbers the sentence
    if _FACE.fullmatch(before[-1]):
        return True
    if left[0][0] == "." and "<sign>" not in left[1]:
        return _ends_at_full_stop(place, ordinals)
    mark = next((names for names in left if _TRAILING.isdisjoint(names)), ())
    return "<stop>" in mark and not _ASIDE.search(tail[-5:])


def _ends_at_full_stop(place: Place, ordinals: bool) -> bool:
    before, word = place.left[1], place.right[-1]
    if "<initial>" in before:
        return "<starter>" in word and "<initial>" not in word
    if "<roman>" in before and START in place.left[2]:
        return False
    if ordinals and ("<small>" in before or "<roman>" in before):
        return "<common>" in word and "<initial>" not in word
    if not _ABBREVIATED.isdisjoint(before):
        # With a capital it is likely a title.
        titled = "<upper>" in before or "<initial>" in word or IN_BRACKETS in place.marks
        return ("<starter>" if titled else "<common>") in word
    if "<short>" in before:
        return IN_BRACKETS not in place.marks and ("<number>" not in word or "<year>" in word)
    return True
