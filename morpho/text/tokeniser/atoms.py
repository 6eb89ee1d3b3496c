"""Atoms, the pieces that a tokeniser's patterns speak of, and the classes that they fall into.

An atom is a run of letters, a run of digits, an address or one sign: `prof.`, `3,5%` and `e-mail`
are `prof` `.`, `3` `,` `5` `%` and `e` `-` `mail`.
"""

import re
import unicodedata
from collections.abc import Callable, Container

from morpho.folding import fold, unaccented
from morpho.text import patterns
from morpho.text.tokeniser.skeleton import SKELETON

# Every name that an atom answers to, the narrowest first.
Names = tuple[str, ...]

START, END, MORE, EDGE = "<start>", "<end>", "<more>", "<edge>"
# How much each class narrows a pattern down.
CLASSES = {
    **dict.fromkeys(("<letters>", "<sign>", EDGE), 1),
    **dict.fromkeys(("<lower>", "<upper>", "<number>", "<address>", START, END, MORE), 2),
    **dict.fromkeys(("<quote>", "<dash>", "<open>", "<close>", "<stop>", "<symbol>"), 2),
    **dict.fromkeys(("<word>", "<common>", "<name>", "<small>", "<year>", "<underscore>"), 3),
    **dict.fromkeys(("<letter>", "<initial>", "<roman>", "<clipped>", "<starter>"), 4),
    **dict.fromkeys(("<short>", "<capitals>"), 4),
    "<abbreviation>": 5,
}
STOPS = frozenset(".!?…。؟۔।॥։።፧။។\uff01\uff1f\uff0e")
_ATOM = re.compile(r"(?:[^\W\d_]\u0300*)+|\d+|.\u0300*", re.DOTALL)
_WITH_ADDRESSES = re.compile(rf"(?<!\w)(?:{patterns.EMAIL}|{patterns.URL})|{_ATOM.pattern}", re.S)
_ADDRESS_MARK = re.compile(r"[.@:]")
_ROMAN = re.compile(r"(?=..)X{0,3}(?:IX|IV|V?I{0,3})")
# Letters of the Latin, Cyrillic and Greek scripts, from which no syllable can be made.
_CONSONANTS = re.compile("[b-df-hj-np-tv-xzłđбвгджзклмнпрстфхцчшщβγδζθκλμνξπρσςτφχψ]+")
_SIGN_CLASSES = {
    "Pd": "<dash>", "Ps": "<open>", "Pe": "<close>", "Pi": "<quote>", "Pf": "<quote>",
    "So": "<symbol>",
}  # fmt: skip
_QUOTES = frozenset("\"'`„\u201a")
_LONGEST_SHORT = 4
_LONGEST_LOOKED_UP = 64


def atoms_of(text: str) -> list[str]:
    if text.isalpha() or len(text) == 1:
        return [text]
    shape = text if text.isascii() else text.translate(SKELETON)
    pattern = _WITH_ADDRESSES if "." in shape[:-1] else _ATOM
    return [text[match.start() : match.end()] for match in pattern.finditer(shape)]


def ends_in_sign(form: str) -> bool:
    return not form[-1].isalnum() and not atoms_of(form)[-1][0].isalnum()


def literal(atom: str) -> str:
    """How a pattern spells an atom. A bare `_` is the pattern's own mark."""
    return "<underscore>" if atom == "_" else fold(atom)


def is_sign(name: str) -> bool:
    """Whether an item of a pattern fits signs only."""
    if name in CLASSES:
        return name in (*_SIGN_CLASSES.values(), "<sign>", "<stop>", "<underscore>")
    return bool(name) and not name[0].isalnum()


def names_of(
    atom: str,
    abbreviations: Container[str],
    starters: Container[str],
    known: Callable[[str], bool] | None,
) -> Names:
    """The atom as a pattern spells it, and then its classes."""
    name = literal(atom)
    if not atom[0].isalnum():
        kind = "<quote>" if name in _QUOTES else _SIGN_CLASSES.get(unicodedata.category(atom[0]))
        kind = None if name == "°" else "<stop>" if name in STOPS else kind
        return (name, kind, "<sign>") if kind else (name, "<sign>")
    if _ADDRESS_MARK.search(atom):
        return name, "<address>"
    if atom.isdigit():
        size = ("<small>",) if len(atom) < 3 else ("<year>",) if len(atom) == 4 else ()
        return name, *size, "<number>"
    known = known if len(atom) <= _LONGEST_LOOKED_UP else None
    kind = _kind_of_word(atom, name, abbreviations, known)
    if not atom[0].isupper():
        case = ("<lower>",) if atom[0].islower() else ()
        return name, kind, *case, "<letters>"
    if name in starters:
        return name, kind, "<starter>", "<common>", "<upper>", "<letters>"
    common = known is not None and len(name) > 1 and known(name)
    return name, kind, "<common>" if common else "<name>", "<upper>", "<letters>"


def _kind_of_word(
    atom: str, name: str, abbreviations: Container[str], known: Callable[[str], bool] | None
) -> str:
    if len(name) == 1 and atom.isupper():
        return "<initial>"
    if atom.isupper():
        return "<roman>" if _ROMAN.fullmatch(atom) else "<capitals>"
    if name + "." in abbreviations:
        return "<abbreviation>"
    if len(name) == 1:
        return "<letter>"
    if len(name) > 2 * _LONGEST_SHORT:
        return "<word>"
    if len(name) <= _LONGEST_SHORT and _CONSONANTS.fullmatch(unaccented(name)):
        return "<clipped>"
    is_short = len(name) <= (_LONGEST_SHORT if atom.islower() else 2)
    if known and not known(atom) and (is_short or known(atom + ".")):
        return "<clipped>"
    return "<short>" if len(name) <= _LONGEST_SHORT else "<word>"
