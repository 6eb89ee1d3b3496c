"""Two-level rules as a relation of the calculus, and a relation in the form of such rules."""

from array import array
from functools import partial

from twolevel.automata import regular
from twolevel.automata.graph import TooLarge
from twolevel.automata.labels import COPY_OTHER, pair, sides
from twolevel.calculus.composition import Unbuilt
from twolevel.calculus.machine import Calculus, Machine
from twolevel.calculus.networks import from_transducer, to_transducer
from twolevel.expressions.tree import Node, Place
from twolevel.rules.alphabet import EDGE, Alphabet
from twolevel.rules.ruleset import RuleSet
from twolevel.rules.table import Constraint, Table, rows
from twolevel.symbols import SymbolTable

_MOST_CELLS = 5_000_000


class TwoLevel(Unbuilt):
    """Its own graph has only the feasible pairs. `upward` rules have their surface side on top."""

    def __init__(self, calculus: Calculus, rules: RuleSet, upward: bool = False) -> None:
        self.rules, self.upward = rules, upward
        pairs = [[*map(calculus.number, names)] for names in rules.alphabet.pairs[2:]]
        labels = [pair(*symbols[:: -1 if upward else 1]) for symbols in pairs]
        graph = regular.one_of([COPY_OTHER, *filter(None, labels)], looping=True)
        super().__init__(calculus, graph, calculus.machine(graph).sigma)

    def inverse(self) -> "TwoLevel":
        return TwoLevel(self.calculus, self.rules, not self.upward)

    def below(self, upper: Machine) -> Machine:
        calculus, table = self.calculus, SymbolTable()
        upper = upper.widened(upper.sigma | self.sigma)
        result = self.rules.applied(to_transducer(upper, table), table, upward=self.upward)
        trimmed = result._replace(graph=result.graph.trimmed())
        return from_transducer(calculus, trimmed, table.names).tidied()


def as_node(stage: RuleSet | Node, upward: bool = False) -> Node:
    if isinstance(stage, Node):
        return stage
    place = Place(stage.sources[0], 0, 0)
    node = Node("computed", (), partial(TwoLevel, rules=stage, upward=upward), place)
    return Node("definition", [node], stage.name, place)


def as_rules(relation: Machine) -> RuleSet:
    """A minimal graph over pairs is a rule's table. Its one constraint comes from no rule."""
    relation, names = relation.unweighted(), relation.calculus.names
    pairs = {label: (names[sides(label)[0]], names[sides(label)[1]]) for label in relation.labels}
    known = [(names[n], names[n]) for n in sorted(relation.sigma - relation.calculus.flags)]
    alphabet = Alphabet([*pairs.values(), *known], ())
    graph, width = relation.graph, len(alphabet.pairs)
    columns = {each: number for number, each in enumerate(alphabet.pairs)}
    is_simple = relation.open_labels in ([], [COPY_OTHER]) and set(pairs.values()) <= set(columns)
    if graph.size * width > _MOST_CELLS or not is_simple:
        raise TooLarge
    changes = {label: [columns[each] + 1] for label, each in pairs.items()}
    graph = regular.relabelled(regular.with_loops(graph), {**changes, regular.SCRATCH: [EDGE + 1]})
    table = Table(array("i", range(width)), width, *rows(graph, width))
    return RuleSet(alphabet, [Constraint(table, (), "", "")], [])
