"""Turns parsed lexc into a minimal transducer.

Each lexicon is a trie of its entries, each ending in an epsilon arc to its continuation class.
A weight is an arc of its own after the entry, so weighted entries still share their beginnings.
"""

from array import array
from bisect import bisect
from collections.abc import Callable
from typing import TYPE_CHECKING

from twolevel.automata._tries import Tries
from twolevel.automata.graph import Graph, Label, LabelTable, Transducer
from twolevel.diagnostics import GrammarError
from twolevel.expressions.tree import Node
from twolevel.lexc.alignment import aligned
from twolevel.lexc.parser import END_OF_WORD, Lexc
from twolevel.lexicon import ENTRY_END, Entry, direction_marks
from twolevel.limits import MAX_RULE_STATES, MAX_STATES
from twolevel.symbols import EPSILON_NAMES, LITERAL_ZERO, SymbolTable, splitter, unescape

if TYPE_CHECKING:
    from twolevel.calculus.machine import Machine

# The upper symbol of a label which follows an entry whose continuation class is not defined.
UNDEFINED = -3
# In the tries only: the upper symbol of a pair whose lower one numbers a weighted label.
_WEIGHTED = -2
_FOMA_ZERO = "\x01"


class Spelling(dict[str, int]):
    """Cuts the strings of entries into numbered symbols. In foma a bare 0 is in none of them."""

    def __init__(self, declared: list[str], table: SymbolTable, foma: bool = False) -> None:
        super().__init__({"0": 0, _FOMA_ZERO: 0})
        self._table, self._foma = table, foma
        self._split = splitter([*declared, *EPSILON_NAMES]).findall

    def __missing__(self, written: str) -> int:
        self[written] = number = self._table[written.replace(LITERAL_ZERO, "0")]
        return number

    def numbers(self, text: str) -> list[int]:
        text = unescape(text, LITERAL_ZERO)
        text = text.replace("0", _FOMA_ZERO) if self._foma else text
        return list(map(self.__getitem__, self._split(text)))


def _speller(lexc: Lexc, table: SymbolTable) -> Callable[[Entry], tuple[list[int], list[int]]]:
    """A symbol that foma's reader met late holds only for the entries below it."""
    offsets, spellings = list(lexc.late.values()), {}

    def spell(entry: Entry) -> tuple[list[int], list[int]]:
        known = bisect(offsets, entry.offset) if offsets else 0
        if known not in spellings:
            declared = [name for name in lexc.symbols if lexc.late.get(name, -1) < entry.offset]
            spellings[known] = Spelling(declared, table, lexc.foma).numbers
        numbers = spellings[known]
        uppers = numbers(entry.upper)
        if entry.lower == entry.upper:
            return uppers, uppers
        return (
            aligned(uppers, numbers(entry.lower)) if lexc.align else (uppers, numbers(entry.lower))
        )

    return spell


def build_lexicon(
    lexc: Lexc,
    table: SymbolTable,
    *,
    marked: bool = False,
    machines: "dict[Node, Machine] | None" = None,
) -> Transducer:
    """`marked` adds the ENTRY_END and UNDEFINED labels, for tools that must name entries.

    `machines` are those of its regular expressions, if they have been compiled already.
    """
    table.include(lexc.symbols)
    spell = _speller(lexc, table)
    machines = _compile_regexes(lexc) if machines is None else machines
    regexes = _spelled_out(machines, lexc, table, spell) if machines else {}
    states = {name: n for n, name in enumerate(dict.fromkeys([lexc.root, *lexc.lexicons]))}
    # A lexicon that is named # changes nothing: # still ends the word.
    final = states[END_OF_WORD] = len(lexc.lexicons)
    nowhere = final + 1
    free = nowhere + 1
    tries = Tries(free + sum(machine.graph.size for machine in regexes.values()))
    undefined = final if lexc.foma else nowhere
    weighted = LabelTable()

    if marked:
        tries.link(nowhere, tries.label(UNDEFINED, 0), final)
    for number, entry in enumerate(lexc.entries()):
        if entry.lexicon == END_OF_WORD and not lexc.foma:
            continue
        starts = [states[entry.lexicon]]
        if entry.regex is None:
            uppers, lowers = spell(entry)
        else:
            graph, labels = regexes[entry.regex]
            pairs = [(_WEIGHTED, weighted[label]) if label[2] else label[:2] for label in labels]
            tries.link(starts[0], 0, free)
            for source, label, target in graph.triples():
                tries.link(free + source, tries.label(*pairs[label]), free + target)
            starts, uppers, lowers = [free + state for state in graph.finals], [], []
            free += graph.size
        if entry.weight:
            uppers, lowers = _followed(uppers, lowers, _WEIGHTED, weighted[0, 0, entry.weight])
        for mark in _direction_marks(entry) if lexc.directions else ():
            uppers, lowers = _followed(uppers, lowers, table[mark], table[mark])
        if marked:
            uppers, lowers = _followed(uppers, lowers, ENTRY_END, number)
        for start in starts:
            tries.add(start, uppers, lowers, states.get(entry.continuation, undefined))

    with_weight = list(weighted)
    all_labels: list[Label] = [
        with_weight[lower] if upper == _WEIGHTED else (upper, lower, 0.0)
        for upper, lower in tries.labels()
    ]
    return Transducer(Graph(*tries.merged(), array("i", [final])).minimized(MAX_STATES), all_labels)


def _direction_marks(entry: Entry) -> tuple[str, ...]:
    text = entry.source.text
    end = text.find("\n", entry.offset)
    return direction_marks(text[text.rfind("\n", 0, entry.offset) + 1 : end if end >= 0 else None])


def _followed(
    uppers: list[int], lowers: list[int], upper: int, lower: int
) -> tuple[list[int], list[int]]:
    gap = len(uppers) - len(lowers)
    return [*uppers, *[0] * -gap, upper], [*lowers, *[0] * gap, lower]


def _compile_regexes(lexc: Lexc) -> "dict[Node, Machine]":
    entries = {entry.regex: entry for entry in lexc.entries() if entry.regex is not None}
    if not entries:
        return {}
    from twolevel.calculus.evaluation import Evaluator
    from twolevel.calculus.machine import Calculus

    evaluator, machines = Evaluator(Calculus(hfst=True, limit=MAX_RULE_STATES)), {}
    for tree, entry in entries.items():
        try:
            machines[tree] = evaluator.machine(tree)
        except GrammarError as error:
            message = error.diagnostic.message.replace("this expression", "this regular expression")
            raise GrammarError(entry.diagnostic(message)) from None
    return machines


def _spelled_out(
    machines: "dict[Node, Machine]",
    lexc: Lexc,
    table: SymbolTable,
    spell: Callable[[Entry], object],
) -> dict[Node, Transducer]:
    """The machines over the whole alphabet of the lexicon."""
    from twolevel.automata.labels import BOUNDARY, COPY_OTHER
    from twolevel.calculus.networks import to_transducer

    calculus = next(iter(machines.values())).calculus
    for machine in machines.values():
        table.include(sorted(calculus.names[symbol] for symbol in machine.sigma - {BOUNDARY}))
    if any(machine.open_labels for machine in machines.values()):
        for entry in lexc.entries():
            if entry.regex is None:
                spell(entry)
        sigma = frozenset(n for name in table.names if (n := calculus.number(name)) > BOUNDARY)
        # foma widens only the `?` that is copied.
        widening = {COPY_OTHER}.__contains__ if lexc.foma else bool
        machines = {tree: m.widened(sigma | m.sigma, only=widening) for tree, m in machines.items()}
    return {tree: to_transducer(machine, table) for tree, machine in machines.items()}
