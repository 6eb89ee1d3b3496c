"""Word lists: a word a line or, in spaced text, its symbols and on the next line its lower side."""

import re
from array import array
from collections.abc import Iterable, Sequence

from twolevel.automata._tries import Tries
from twolevel.automata.graph import Graph, Transducer
from twolevel.diagnostics import Source
from twolevel.symbols import SymbolTable

_Words = tuple[Transducer, list[str]]


def read_words(source: Source) -> _Words:
    """The transducer, which is not yet minimal, and its symbols."""
    return _gathered((line, line) for line in source.text.split("\n") if line)


def read_spaced_words(source: Source) -> _Words:
    pairs: list[tuple[Sequence[str], Sequence[str]]] = []
    for paragraph in re.split(r"\n\n+", source.text.strip("\n")):
        lines = [
            [{"0": "@0@", "%0": "0"}.get(symbol, symbol) for symbol in line.split(" ") if symbol]
            for line in paragraph.split("\n")
            if line
        ]
        pairs += [(lines[at], lines[at : at + 2][-1]) for at in range(0, len(lines), 2)]
    return _gathered(pairs)


def _gathered(pairs: Iterable[tuple[Sequence[str], Sequence[str]]]) -> _Words:
    table, tries = SymbolTable(), Tries(2)
    number = table.__getitem__
    for upper, lower in pairs:
        uppers = list(map(number, upper))
        tries.add(0, uppers, uppers if lower is upper else list(map(number, lower)), 1)
    labels = [(upper, lower, 0.0) for upper, lower in tries.labels()]
    return Transducer(Graph(*tries.merged(), array("i", [1])), labels), table.names
