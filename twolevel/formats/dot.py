"""Drawings in Graphviz's DOT language."""

import shutil
import subprocess
from collections.abc import Iterable

from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.limits import MAX_DRAWN_ARCS, MAX_DRAWN_STATES
from twolevel.network import Network
from twolevel.symbols import show_pair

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
    check_size("the transducer", network.state_count, len(network.sources))
    names = network.symbols
    labels = [
        show_pair(names[upper], names[lower]) + (f"/{weight:g}" if weight else "")
        for upper, lower, weight in network.labels()
    ]
    arcs = zip(network.sources, labels, network.targets, strict=True)
    return write_dot("", network.state_count, network.start, network.finals, arcs)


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


def check_size(what: str, states: int, arcs: int) -> None:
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


def write_dot(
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
