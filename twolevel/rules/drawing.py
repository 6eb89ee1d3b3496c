"""A two-level rule as a drawing."""

from array import array
from collections.abc import Sequence

from twolevel.automata.graph import Graph, TooLarge
from twolevel.diagnostics import GrammarError
from twolevel.formats.dot import check_size, write_dot
from twolevel.limits import MAX_RULE_STATES
from twolevel.rules._product import product
from twolevel.rules.alphabet import OTHER
from twolevel.rules.ruleset import RuleSet
from twolevel.rules.syntax import Rule


def draw_rule(rules: RuleSet, chosen: Sequence[Rule]) -> str:
    """All the cases and arrows of a rule as one automaton, with an arc for each class of pairs."""
    alphabet, name = rules.alphabet, chosen[0].name
    tables = [each.table for each in rules.constraints if any(r in chosen for r in each.rules)]
    pairs = range(len(alphabet.pairs))
    loop = Graph(1, array("i", [0, 1, 0]), array("i", [0]))
    choices = [[], [(pair, pair + 1) for pair in pairs]]
    result = product(loop, choices, [], tables or [rules.permissive()], MAX_RULE_STATES)
    try:
        graph = Graph(*result).minimized(MAX_RULE_STATES) if result else None
    except TooLarge:
        graph = None
    if graph is None:
        raise GrammarError(chosen[0].diagnostic(f'rule "{name}" is far too large to draw'))
    behaviour: list[list[tuple[int, int]]] = [[] for _ in pairs]
    for source, label, target in graph.triples():
        behaviour[label - 1].append((source, target))
    arcs = [
        (source, "other" if pair == OTHER else alphabet.show(pair), target)
        for pair in (*pairs[1:], OTHER)
        if pair == OTHER or behaviour[pair] != behaviour[OTHER]
        for source, target in behaviour[pair]
    ]
    check_size(f'rule "{name}"', graph.size, len({(source, target) for source, _, target in arcs}))
    return write_dot(name, graph.size, 0, dict.fromkeys(graph.finals, 0.0), arcs)
