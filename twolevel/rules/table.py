"""A compiled rule: a deterministic automaton whose columns are classes of pairs."""

from array import array
from typing import NamedTuple

from twolevel.automata.graph import Graph
from twolevel.rules.syntax import Rule

DEAD = -1


class Table(NamedTuple):
    """State 0 is the start. `columns` gives each pair its column in a row of `moves`."""

    columns: "array[int]"
    width: int
    moves: "array[int]"
    finals: bytes

    def step(self, state: int, pair: int) -> int:
        return self.moves[state * self.width + self.columns[pair]]


def rows(graph: Graph, width: int) -> tuple["array[int]", bytes]:
    """The moves and finals of a deterministic graph whose label `n + 1` is column `n`."""
    moves, finals = array("i", [DEAD]) * (graph.size * width), set(graph.finals)
    for source, label, target in graph.triples():
        moves[source * width + label - 1] = target
    return moves, bytes(state in finals for state in range(graph.size))


class Constraint(NamedTuple):
    """One half of one case of a rule. Right arrows with the same centre share one constraint."""

    table: Table
    rules: tuple[Rule, ...]
    arrow: str
    centre: str
