"""Cuts a CQL query into symbols, each with its place."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from morpho.corpus.query.syntax import Place

# A name may end in a layer, as UD's `Number[psor]` does, but only where a comparison follows.
_SYMBOL = re.compile(
    r"""\s*(?:
      (?P<string> "(?:[^"\\]|\\.|"")*" | '(?:[^'\\]|\\.|'')*' )
    | (?P<flags> %\w* )
    | (?P<boundary> <\s*/?\s*\w+\s*/?\s*> )
    | (?P<name> \w+ (?:\[\w+\](?=\s*(?:[=!&;]|$)))? )
    | (?P<sign> !== | != | == | :: | [][(){}|&!=?*+,:.;@] )
    | (?P<end> $ )
    | (?P<stray> . ) )""",
    re.VERBOSE | re.DOTALL,
)


class Symbol(NamedTuple):
    kind: str
    text: str
    place: Place


def symbols(query: str) -> Iterator[Symbol]:
    """The symbols of a query. A sign is its own kind, and the last symbol is `end`."""
    for found in _SYMBOL.finditer(query):
        kind = found.lastgroup or ""
        text, place = found[kind], Place(query, found.start(kind))
        if kind == "stray":
            raise place.error(_complaint(text))
        yield Symbol(text if kind == "sign" else kind, text, place)
        if kind == "end":
            return


def _complaint(character: str) -> str:
    if character in "\"'":
        return "this quotation mark is never closed"
    if character in "\u201c\u201d\u201e\u2018\u2019\u00ab\u00bb":
        return 'this is a typographic quotation mark; write a straight one, "'
    shown = f"'{character}'" if character.isprintable() else f"U+{ord(character):04X}"
    return f"unexpected character {shown}"
