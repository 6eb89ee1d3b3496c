from array import array

from twolevel.automata.graph import Graph
from twolevel.rules.table import Table

def product(
    graph: Graph,
    choices: list[list[tuple[int, int]]],
    insertions: list[tuple[int, int]],
    tables: list[Table],
    limit: int,
) -> tuple[int, array[int], array[int]] | None: ...
