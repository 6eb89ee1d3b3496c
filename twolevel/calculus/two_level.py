"""Two-level rules as one stage of a cascade."""

from functools import cached_property

from twolevel.automata import regular
from twolevel.calculus.composition import Unbuilt
from twolevel.calculus.machine import COPY_OTHER, Calculus, Machine, pair
from twolevel.calculus.networks import from_transducer, to_transducer
from twolevel.rules.ruleset import RuleSet
from twolevel.symbols import SymbolTable


class TwoLevel(Unbuilt):
    """Its own graph has only the feasible pairs. `upward` rules have their surface side on top."""

    def __init__(self, calculus: Calculus, rules: RuleSet, upward: bool = False) -> None:
        self.rules, self.upward = rules, upward
        pairs = [[*map(calculus.number, names)] for names in rules.alphabet.pairs[2:]]
        labels = [pair(*symbols[:: -1 if upward else 1]) for symbols in pairs]
        graph = regular.one_of([COPY_OTHER, *filter(None, labels)], looping=True)
        super().__init__(calculus, graph, calculus.machine(graph).sigma)

    @cached_property
    def feasible(self) -> Machine:
        """What the stage would allow if it had no rules."""
        return Machine(self.calculus, self.graph, self.sigma)

    def inverse(self) -> "TwoLevel":
        return TwoLevel(self.calculus, self.rules, not self.upward)

    def below(self, upper: Machine) -> Machine:
        calculus, table = self.calculus, SymbolTable()
        upper = upper.widened(upper.sigma | self.sigma)
        result = self.rules.applied(to_transducer(upper, table), table, upward=self.upward)
        trimmed = result._replace(graph=result.graph.trimmed())
        return from_transducer(calculus, trimmed, table.names).tidied()
