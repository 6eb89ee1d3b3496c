"""Stand-ins for the lexicon, for running the rules alone: one string, or any string at all."""

import re
from collections.abc import Sequence

from twolevel.network import EPSILON
from twolevel.rules.ruleset import UNSEEN, RuleSet
from twolevel.rules.syntax import Pair
from twolevel.symbols import LITERAL_ZERO, splitter, unescape
from twolevel.tools.walk import INFEASIBLE, Layers, Move

# Escaped characters, set aside while the text is cut at the unescaped ones.
_ASIDE = {"0": LITERAL_ZERO, ":": "\x01", " ": "\x02", "\\": "\x03"}
_BACK = str.maketrans({aside: character for character, aside in _ASIDE.items()})


class Chain:
    """State `n` offers `options[n]`, and the last state is final."""

    def __init__(
        self, layers: Layers, options: list[list[Move]], finals: Sequence[int] = ()
    ) -> None:
        self.layers, self._options = layers, options
        self._finals = finals or [len(options) - 1]

    def moves(self, state: int) -> list[Move]:
        return self._options[state]

    def is_final(self, state: int) -> bool:
        return state in self._finals

    def knows(self, symbol: str) -> bool:
        return True


def split(rules: RuleSet, text: str, side: int) -> list[str]:
    """Cut a lexical (side 0) or surface (side 1) string into the longest symbols."""
    symbols: list[str] = splitter(pair[side] for pair in rules.alphabet.pairs[2:]).findall(text)
    return symbols


def lexical_string(rules: RuleSet, symbols: Sequence[str]) -> Chain:
    layers = Layers([rules])
    options = [layers.realised(name, name, state + 1) for state, name in enumerate(symbols)]
    return Chain(
        layers, [[*moves, *layers.insertions(n)] for n, moves in enumerate([*options, []])]
    )


def any_string(rules: RuleSet, surface: str, zeros: int) -> Chain:
    """State `n` follows `n` deleted symbols in a row, of which there may be `zeros`."""
    alphabet, layers = rules.alphabet, Layers([rules])
    names = [lexical for lexical, _ in alphabet.pairs[2:] if lexical != EPSILON]
    names += [name for name in split(rules, surface, 1) if name not in alphabet.symbols]
    moves = [move for name in dict.fromkeys(names) for move in layers.realised(name, name, 0)]
    written = [move for move in (*moves, *layers.insertions(0)) if move.surface != EPSILON]
    # A flag reads nothing and may stand anywhere; the rules alone cannot place it.
    written = [move for move in written if move.surface in surface]
    deleted = [move for move in moves if move.surface == EPSILON]
    options = [[*written, *(move._replace(target=n + 1) for move in deleted)] for n in range(zeros)]
    return Chain(layers, [*options, written], range(zeros + 1))


def pair_string(rules: RuleSet, pairs: Sequence[Pair]) -> Chain:
    options: list[list[Move]] = []
    for lexical, surface in pairs:
        if lexical == surface == EPSILON:
            continue
        feasible = {name: pair for pair, name in rules.realisations(lexical)}
        pair = feasible.get(surface, INFEASIBLE)
        seen = () if pair == UNSEEN else (pair,)
        options.append([Move(lexical, lexical, surface, seen, len(options) + 1)])
    return Chain(Layers([rules]), [*options, []])


def parse_pairs(rules: RuleSet, text: str) -> list[Pair]:
    """`B u:ü c h +:0 e r`, as hfst-pair-test reads it, or the same without the spaces.

    A backslash makes a space, a colon or a zero a symbol. A side left out is a zero.
    """
    text = re.sub(r"\\(.)", lambda match: _ASIDE.get(match[1], match[1]), text)
    chunks = re.findall(r"[^ \t]+", text)
    if len(chunks) == 1:
        known = (name.replace(":", _ASIDE[":"]) for name in rules.alphabet.symbols)
        chunks = []
        for piece in splitter(known).findall(text.strip(" \t")):
            joins = chunks and (piece == ":" or chunks[-1].endswith(":"))
            chunks.append(chunks.pop() + piece if joins else piece)
    return [
        (_symbol(rules, lexical), _symbol(rules, surface if colon else lexical))
        for lexical, colon, surface in (chunk.partition(":") for chunk in chunks)
    ]


def aligned_pairs(rules: RuleSet, lexical: str, surface: str) -> list[Pair]:
    """Two strings written one above the other, with zeros to keep them in step."""
    cut = splitter(rules.alphabet.symbols).findall
    above, below = (
        [_symbol(rules, piece) for piece in cut(unescape(text, LITERAL_ZERO))]
        for text in (lexical, surface)
    )
    gap = len(above) - len(below)
    return list(zip(above + [EPSILON] * -gap, below + [EPSILON] * gap, strict=True))


def _symbol(rules: RuleSet, written: str) -> str:
    if written in ("", "0"):
        return EPSILON
    name, known = written.translate(_BACK), rules.alphabet.symbols
    return unescape(name) if name not in known and unescape(name) in known else name
