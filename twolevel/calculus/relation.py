"""One expression, compiled for use from Python."""

import re
from functools import cached_property
from itertools import islice

from twolevel.automata.graph import TooLarge
from twolevel.calculus.evaluation import Evaluator
from twolevel.calculus.lookup import Lookup, listed, spelled
from twolevel.calculus.machine import Calculus
from twolevel.calculus.networks import from_network, given_node, to_model_network
from twolevel.diagnostics import Diagnostic, GrammarError, Source
from twolevel.expressions.foma import FomaParser
from twolevel.expressions.scope import Scope
from twolevel.expressions.tree import Node, Place
from twolevel.network import Network

_MOST_RESULTS = 10_000


class Relation(Network):
    """A network that can be applied to strings. Flags are obeyed, and `?` is any other symbol."""

    def down(self, upper: str, *, limit: int | None = None) -> list[str]:
        """What an upper string is mapped to: the lightest first, then the shortest.

        Without a `limit`, more than 10,000 results are an error.
        """
        return _applied(self._downwards, upper, limit)

    def up(self, lower: str, *, limit: int | None = None) -> list[str]:
        """The upper strings that are mapped to a lower one, as in `down`."""
        return _applied(self._upwards, lower, limit)

    @cached_property
    def _downwards(self) -> Lookup:
        return Lookup(from_network(Calculus(), self))

    @cached_property
    def _upwards(self) -> Lookup:
        return Lookup(self._downwards.machine.inverse())

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def __repr__(self) -> str:
        return f"<Relation with {self.state_count} states and {len(self.sources)} arcs>"


def _applied(lookup: Lookup, text: str, limit: int | None) -> list[str]:
    if not isinstance(text, str):
        raise TypeError(f"the string must be a str, not {type(text).__name__}")
    if not isinstance(limit, int | None):
        raise TypeError(f"limit must be an int or None, not {type(limit).__name__}")
    calculus = lookup.machine.calculus
    try:
        found = listed(lookup(text), lambda _, lower: (0, 0 if lower in calculus.flags else lower))
    except TooLarge:
        raise GrammarError(Diagnostic(f"{text[:40]} has too many results to find")) from None
    weights: dict[str, float] = {}
    for number, (pairs, weight) in enumerate(islice(found, limit)):
        if limit is None and number == _MOST_RESULTS:
            message = (
                f"{text[:40]} has more than {_MOST_RESULTS:,} results; ask for some with limit="
            )
            raise GrammarError(Diagnostic(message))
        result = "".join(spelled(calculus, (lower for _, lower in pairs)))
        weights[result] = min(weight, weights.get(result, weight))
    return sorted(weights, key=lambda result: (weights[result], len(result), result))


def regex(expression: str, /, **definitions: str | Network) -> Relation:
    """Compile an expression in foma's syntax. Each keyword defines a name, in the order given."""
    if not isinstance(expression, str):
        raise TypeError(f"the expression must be a str, not {type(expression).__name__}")
    scope = Scope()
    for name, value in definitions.items():
        if isinstance(value, Network):
            body = given_node(value)
        elif isinstance(value, str):
            body = _parsed(value, f"<{name}>", scope)
        else:
            raise TypeError(f"{name} must be a str or a Network, not {type(value).__name__}")
        scope.definitions[name] = Node("definition", [body], name)
    machine = Evaluator(Calculus()).machine(_parsed(expression, "<regex>", scope))
    return Relation(**vars(to_model_network(machine)))


def _parsed(text: str, name: str, scope: Scope) -> Node:
    source = Source(name, text)
    closing = re.search(r"(?<!%);\s*$|(?<=%%);\s*$", source.text)
    return FomaParser(
        Place(source, 0, closing.start() if closing else len(source.text)), scope
    ).parse()
