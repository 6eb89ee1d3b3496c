"""Cuts twolc into tokens. A pair, with no space around its colon, is one token.

As in HFST, `.#.` never takes a colon after it: `.#.:0` is the two tokens `.#.` and `:0`.
"""

import re

from twolevel.diagnostics import Source
from twolevel.expressions.tokens import Token

SECTIONS = ("Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules")
_KEYWORDS = {*SECTIONS, "where", "except", "matched", "mixed", "freely", "in", "and"}
_SIDE = r"""(?:\?|(?>%.|<(?![=\[])|[^-*+/\\="$?|&^{}\[\]():;_!%~<\ \t\n])++)"""
_TOKEN = re.compile(
    rf"""(?P<blank>[ \t\n]+|![^\n]*|[\f\x1a]++(?![^ \t\n]))
    |(?P<name>"[^"]*")
    |(?P<operator>Rule-variables|/<==?|<==?>?|==?>|<\[|\]>|\$\.|[-*+/\\=$|&^{{}}\[\]();_~])
    |(?P<pair>(?!\.\#\.:){_SIDE}?:{_SIDE}?)
    |(?P<symbol>{_SIDE})""",
    re.VERBOSE | re.DOTALL,
)
_SIDES = re.compile(r"((?>%.|[^:])*+):(.*)", re.DOTALL)


def tokenize(source: Source) -> list[Token]:
    tokens, offset = [], 0
    while offset < len(source.text):
        match = _TOKEN.match(source.text, offset)
        if match is None:
            if source.text[offset] == '"':
                raise source.error(offset, "this rule name has no closing quote")
            raise source.error(offset, "'%' at the end of the file escapes nothing")
        kind, text = match.lastgroup or "", match[0]
        if kind != "blank":
            tokens.append(
                Token(text if kind == "operator" or text in _KEYWORDS else kind, text, offset)
            )
        offset = match.end()
    return tokens


def sides(token: Token) -> tuple[str, str]:
    """The two sides as written, with `?` for one that is left out."""
    match = _SIDES.fullmatch(token.text) if token.kind == "pair" else None
    return (match[1] or "?", match[2] or "?") if match else (token.text, token.text)
