"""Drawings in Graphviz's DOT language."""

import shutil
import subprocess
from array import array
from collections.abc import Iterable, Sequence

from twolevel.automata.graph import Graph, TooLarge
from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.limits import MAX_DRAWN_ARCS, MAX_DRAWN_STATES, MAX_RULE_STATES
from twolevel.network import Network
from twolevel.rules._product import product
from twolevel.rules.alphabet import OTHER, show_pair
from twolevel.rules.ruleset import RuleSet
from twolevel.rules.syntax import Rule

_SHOWN_PAIRS = 12
_PAIRS_PER_LINE = 6
_LAYOUT_SECONDS = 60
# With more arcs, a layout in ranks is far too wide, and with some hundred it takes minutes.
_MOST_RANKED_ARCS = 40
_CROWDED = (
    "  layout=neato; overlap=scale; outputorder=edgesfirst;",
    "  node [style=filled, fillcolor=white];",
    "  edge [len=7, fontsize=11, color=gray75];",
)


def draw(network: Network) -> str:
    """A small network in DOT, with `upper:lower/weight` on its arcs."""
    _check_size("the transducer", network.state_count, len(network.sources))
    names = network.symbols
    labels = [
        show_pair(names[upper], names[lower]) + (f"/{weight:g}" if weight else "")
        for upper, lower, weight in zip(
            network.uppers, network.lowers, network.weights, strict=True
        )
    ]
    arcs = zip(network.sources, labels, network.targets, strict=True)
    return _dot("", network.state_count, network.start, network.finals, arcs)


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
    _check_size(f'rule "{name}"', graph.size, len({(source, target) for source, _, target in arcs}))
    return _dot(name, graph.size, 0, dict.fromkeys(graph.finals, 0.0), arcs)


def to_svg(dot: str) -> str:
    """Lay a drawing out with Graphviz's `dot` program."""
    program = shutil.which("dot")
    if program is None:
        raise GrammarError(Diagnostic("SVG needs Graphviz's `dot` program; DOT text does not"))
    try:
        done = subprocess.run(
            [program, "-Tsvg"], input=dot.encode(), capture_output=True, timeout=_LAYOUT_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise GrammarError(Diagnostic("Graphviz took too long; write DOT text instead")) from None
    if done.returncode:
        raise GrammarError(Diagnostic(f"Graphviz failed: {done.stderr.decode(errors='replace')}"))
    return done.stdout.decode()


def _check_size(what: str, states: int, arcs: int) -> None:
    if states > MAX_DRAWN_STATES or arcs > MAX_DRAWN_ARCS:
        message = (
            f"{what} has {states:,} states and {arcs:,} arcs; a drawing holds at most "
            f"{MAX_DRAWN_STATES} and {MAX_DRAWN_ARCS:,}"
        )
        raise GrammarError(Diagnostic(message))


def _quoted(*lines: str) -> str:
    escaped = (
        line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines
    )
    return '"' + "\\n".join(escaped) + '"'


def _dot(
    title: str,
    size: int,
    start: int,
    finals: dict[int, float],
    arcs: Iterable[tuple[int, str, int]],
) -> str:
    lines = ["digraph {", "  rankdir=LR;", "  node [shape=circle];"]
    lines += [f"  label={_quoted(title)};"] if title else []
    lines += ["  start [shape=point];", f"  start -> {start};"]
    for state in range(size):
        if state in finals:
            weight = f', label="{state}/{finals[state]:g}"' if finals[state] else ""
            lines.append(f"  {state} [shape=doublecircle{weight}];")
    parallel: dict[tuple[int, int], list[str]] = {}
    for source, label, target in arcs:
        parallel.setdefault((source, target), []).append(label)
    if len(parallel) > _MOST_RANKED_ARCS:
        lines[1:2] = _CROWDED
    for (source, target), labels in sorted(parallel.items()):
        if len(labels) > _SHOWN_PAIRS:
            hidden = len(labels) - _SHOWN_PAIRS + 1
            labels = [*labels[: _SHOWN_PAIRS - 2], f"({hidden} more)", labels[-1]]
        rows = (labels[at : at + _PAIRS_PER_LINE] for at in range(0, len(labels), _PAIRS_PER_LINE))
        lines.append(f"  {source} -> {target} [label={_quoted(*map(' '.join, rows))}];")
    return "\n".join([*lines, "}\n"])
