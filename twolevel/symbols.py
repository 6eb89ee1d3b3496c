"""Symbols: their numbers, their escapes, and how a text is cut into them."""

import re
from collections.abc import Iterable
from itertools import groupby

from twolevel.network import EPSILON, IDENTITY

# An escaped zero, while a bare one still means epsilon. No source holds this character.
LITERAL_ZERO = "\x00"
# A flag diacritic's operation, feature and value. As in HFST, only its last @ ends a symbol.
FLAG = re.compile(r"@([PNRDCU])\.([^.]+?)(?:\.(.+?))?@")
# foma also has @E.F.G@, which holds if the features F and G have the same value.
FOMA_FLAG = re.compile(FLAG.pattern.replace("PNRDCU", "PNRDCUE"))
# The edge of a word, to two-level rules.
BOUNDARY = "@#@"
EPSILON_NAMES = (EPSILON, "@_EPSILON_SYMBOL_@")


class SymbolTable(dict[str, int]):
    """Numbers each symbol when it is first asked for. Epsilon is 0."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        super().__init__(dict.fromkeys(EPSILON_NAMES, 0))
        self.names = [EPSILON]
        self.include(names)

    def __missing__(self, name: str) -> int:
        self[name] = number = len(self.names)
        self.names.append(name)
        return number

    def include(self, names: Iterable[str]) -> None:
        for name in names:
            self[name]


def is_flag(symbol: str) -> bool:
    return FLAG.fullmatch(symbol) is not None


def _shown(name: str) -> str:
    return {EPSILON: "0", "0": "%0", IDENTITY: "?", BOUNDARY: ".#.", " ": "% "}.get(name, name)


def show_pair(lexical: str, surface: str) -> str:
    shown = _shown(lexical)
    return shown if lexical == surface else f"{shown}:{_shown(surface)}"


def unescape(text: str, zero: str = "0") -> str:
    """Drop each escaping `%`. An escaped zero becomes `zero`."""
    if "%" not in text:
        return text
    return text.replace("%%", "\x01").replace("%0", zero).replace("%", "").replace("\x01", "%")


def splitter(symbols: Iterable[str]) -> re.Pattern[str]:
    """A pattern whose `findall` cuts a text into the longest symbols, else into characters."""
    long = sorted({symbol for symbol in symbols if len(symbol) > 1})
    if not long:
        return re.compile(".", re.DOTALL)
    initials = re.escape("".join(sorted({symbol[0] for symbol in long}))) + LITERAL_ZERO
    return re.compile(f"[^{initials}]|{_branches(long, 4)}|.", re.DOTALL)


def _literal(text: str) -> str:
    return re.escape(text).replace("0", f"[0{LITERAL_ZERO}]")


def _branches(texts: list[str], depth: int) -> str:
    """Alternatives, longest first, that share their first characters so as to fail early."""
    if depth == 0 or len(texts) == 1:
        return "|".join(map(_literal, sorted(texts, key=len, reverse=True)))
    branches = [
        f"{_literal(first)}(?:{_branches([text[1:] for text in group], depth - 1)})"
        for first, group in groupby(filter(None, texts), key=lambda text: text[0])
    ]
    return "|".join([*branches, ""] if "" in texts else branches)
