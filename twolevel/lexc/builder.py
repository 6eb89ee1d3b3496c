"""Turns parsed lexc into a minimal transducer.

Each lexicon is a trie of its entries, each ending in an epsilon arc to its continuation class.
A weight is an arc of its own after the entry, so weighted entries still share their beginnings.
"""

from array import array

from twolevel.automata.graph import Graph, Label, LabelTable, Transducer
from twolevel.diagnostics import GrammarError
from twolevel.expressions.tree import Node
from twolevel.lexc._tries import Tries
from twolevel.lexc.parser import END_OF_WORD, Lexc
from twolevel.limits import MAX_RULE_STATES, MAX_STATES
from twolevel.symbols import EPSILON_NAMES, LITERAL_ZERO, SymbolTable, splitter, unescape

# The upper symbol of a label whose lower one is the number of the entry that ends there.
ENTRY_END = -1
# That of a label which follows an entry whose continuation class is not defined.
UNDEFINED = -3
# In the tries only: the upper symbol of a pair whose lower one numbers a weighted label.
_WEIGHTED = -2


class Spelling(dict[str, int]):
    """Cuts the strings of entries into numbered symbols."""

    def __init__(self, declared: list[str], table: SymbolTable) -> None:
        super().__init__({"0": 0})
        self._table = table
        self._split = splitter([*declared, *EPSILON_NAMES]).findall

    def __missing__(self, written: str) -> int:
        self[written] = number = self._table[written.replace(LITERAL_ZERO, "0")]
        return number

    def numbers(self, text: str) -> list[int]:
        return list(map(self.__getitem__, self._split(unescape(text, LITERAL_ZERO))))


def build_lexicon(lexc: Lexc, table: SymbolTable, *, marked: bool = False) -> Transducer:
    """`marked` adds the ENTRY_END and UNDEFINED labels, for tools that must name entries."""
    table.include(lexc.symbols)
    spelling = Spelling(lexc.symbols, table)
    spell = spelling.numbers
    machines = _compile_regexes(lexc, table, spelling)
    states = {name: n for n, name in enumerate(dict.fromkeys([lexc.root, *lexc.lexicons]))}
    # A lexicon that is named # changes nothing: # still ends the word.
    final = states[END_OF_WORD] = len(lexc.lexicons)
    nowhere = final + 1
    free = nowhere + 1
    tries = Tries(free + sum(machine.graph.size for machine in machines.values()))
    weighted = LabelTable()

    if marked:
        tries.link(nowhere, tries.label(UNDEFINED, 0), final)
    for number, entry in enumerate(lexc.entries()):
        if entry.lexicon == END_OF_WORD:
            continue
        starts = [states[entry.lexicon]]
        if entry.regex is None:
            uppers = spell(entry.upper)
            lowers = uppers if entry.lower == entry.upper else spell(entry.lower)
        else:
            graph, labels = machines[entry.regex]
            pairs = [(_WEIGHTED, weighted[label]) if label[2] else label[:2] for label in labels]
            tries.link(starts[0], 0, free)
            for source, label, target in graph.triples():
                tries.link(free + source, tries.label(*pairs[label]), free + target)
            starts, uppers, lowers = [free + state for state in graph.finals], [], []
            free += graph.size
        if entry.weight:
            uppers, lowers = _followed(uppers, lowers, _WEIGHTED, weighted[0, 0, entry.weight])
        if marked:
            uppers, lowers = _followed(uppers, lowers, ENTRY_END, number)
        for start in starts:
            tries.add(start, uppers, lowers, states.get(entry.continuation, nowhere))

    with_weight = list(weighted)
    all_labels: list[Label] = [
        with_weight[lower] if upper == _WEIGHTED else (upper, lower, 0.0)
        for upper, lower in tries.labels()
    ]
    return Transducer(Graph(*tries.merged(), array("i", [final])).minimized(MAX_STATES), all_labels)


def _followed(
    uppers: list[int], lowers: list[int], upper: int, lower: int
) -> tuple[list[int], list[int]]:
    gap = len(uppers) - len(lowers)
    return [*uppers, *[0] * -gap, upper], [*lowers, *[0] * gap, lower]


def _compile_regexes(lexc: Lexc, table: SymbolTable, spelling: Spelling) -> dict[Node, Transducer]:
    entries = {entry.regex: entry for entry in lexc.entries() if entry.regex is not None}
    if not entries:
        return {}
    from twolevel.calculus.evaluation import Evaluator, Explosion
    from twolevel.calculus.machine import BOUNDARY, IDENTITY, Calculus
    from twolevel.calculus.networks import to_transducer

    calculus = Calculus(hfst=True, limit=MAX_RULE_STATES)
    evaluator, machines = Evaluator(calculus), {}
    try:
        for tree in entries:
            machines[tree] = evaluator.machine(tree)
    except Explosion as error:
        message = error.diagnostic.message.replace("this expression", "this regular expression")
        raise GrammarError(entries[tree].diagnostic(message)) from None
    for machine in machines.values():
        table.include(sorted(calculus.names[symbol] for symbol in machine.sigma - {BOUNDARY}))
    if any(machine.open_labels for machine in machines.values()):
        # What `?` and the complements range over must be complete before they are spelled out.
        for entry in lexc.entries():
            if entry.regex is None:
                spelling.numbers(entry.upper)
                spelling.numbers(entry.lower)
        sigma = frozenset(
            number for name in table.names if (number := calculus.number(name)) > IDENTITY
        )
        machines = {
            tree: machine.widened(sigma | machine.sigma) for tree, machine in machines.items()
        }
    return {tree: to_transducer(machine, table) for tree, machine in machines.items()}
