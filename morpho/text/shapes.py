"""Readings for the tokens of running text that no lexicon lists: signs, numbers and addresses."""

import re
import unicodedata
from typing import TYPE_CHECKING

from morpho.analysis.reading import Reading
from morpho.notation import part_of_speech
from morpho.text import patterns

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_CARDINAL = re.compile(rf"'?{patterns.NUMBER}")
_ORDINAL = re.compile(r"\d+\.?[ºª°]|(?:\d+|\d+\.\d+|[IVX]{2,5})\.")
_ROMAN = re.compile(r"(?=..)M{0,3}(?:C[MD]|D?C{0,3})(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})")
_SYMBOL = re.compile(
    "|".join([patterns.URL, patterns.EMAIL, patterns.HANDLE, patterns.EMOTICON, r"&[a-z]{2,6};"])
)
_SYMBOLIC_PUNCTUATION = frozenset("%‰§#&@*")


def shape_tag(form: str) -> str | None:
    """The UD tag that a token's characters imply, or None for a word."""
    if form.isalpha():
        return "NUM+NumType=Card" if form.isupper() and _ROMAN.fullmatch(form) else None
    if _CARDINAL.fullmatch(form.replace("\u2019", "'")):
        return "NUM+NumType=Card"
    if _ORDINAL.fullmatch(form):
        return "ADJ+NumType=Ord"
    if _SYMBOL.fullmatch(form):
        return "SYM"
    if not form or any(character.isalpha() for character in form):
        return None
    if form.isnumeric():
        return "NUM"
    marks = all(unicodedata.category(c)[0] == "P" or c == "`" for c in form) or form in ("<<", ">>")
    return "PUNCT" if marks and _SYMBOLIC_PUNCTUATION.isdisjoint(form) else "SYM"


def shape_readings(form: str) -> list[Reading]:
    """The reading that a token's characters imply; none for a word."""
    tag = shape_tag(form)
    return [] if tag is None else [Reading(form, tag, part_of_speech(tag))]


def token_readings(analyser: "Analyser", form: str, guess: bool = True) -> list[Reading]:
    """The lexicon's readings of a token, else those of its shape, else guesses."""
    if analyser.learnt:  # which has the treebank's own tags for every shape
        return analyser.finder.analyse(form, guess=guess)
    shaped = [] if form.isalpha() and not form.isupper() else shape_readings(form)
    return analyser.finder.analyse(form, guess=guess and not shaped) or shaped
