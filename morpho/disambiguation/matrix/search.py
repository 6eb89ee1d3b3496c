"""The best sequence of categories, by Viterbi search.

A state is the last category and how far each context rule has matched, so a rule of five
categories stops exactly the paths that fit it.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from morpho import limits
from morpho.disambiguation.candidates.categories import EDGE
from morpho.disambiguation.matrix.rules import Rules

# Where a rule stops every path, the one with the fewest stops wins.
_STOPPED = -1e9

State = tuple[str, int]


class Choice(NamedTuple):
    """A category that a word may have, its weight out of context, and the rule items it fits."""

    category: str
    weight: float
    bits: int


class Path(NamedTuple):
    """For each word: its choice, and how far the best path through each category falls short."""

    choices: list[Choice]
    margins: list[dict[str, float]]


def best_path(
    words: Sequence[Sequence[Choice]],
    gains: Mapping[tuple[str, str, float], float],
    rules: Rules | None,
) -> Path:
    """`words` has an edge at both ends. `gains` is what a transition to a weight adds to a path."""
    starts, stops = (rules.starts, rules.stops) if rules else (0, 0)
    columns: list[dict[State, float]] = [{(EDGE, words[0][0].bits & starts): 0.0}]
    arcs: list[list[tuple[State, State, float]]] = []
    for choices in words[1:]:
        column: dict[State, float] = {}
        arcs.append([])
        for before, score in columns[-1].items():
            expected = before[1] << 1 | starts
            for category, weight, bits in choices:
                state = category, expected & bits
                gain = gains[before[0], category, weight] + (_STOPPED if state[1] & stops else 0)
                arcs[-1].append((before, state, gain))
                if state not in column or score + gain > column[state]:
                    column[state] = score + gain
        if len(column) > limits.MAX_SEARCH_STATES:
            ranked = sorted(column.items(), key=lambda item: -item[1])
            column = dict(ranked[: limits.MAX_SEARCH_STATES])
        columns.append(column)
    return _trace_back(words, columns, arcs)


def _trace_back(
    words: Sequence[Sequence[Choice]],
    columns: list[dict[State, float]],
    arcs: list[list[tuple[State, State, float]]],
) -> Path:
    last = max(columns[-1], key=columns[-1].__getitem__)
    best = columns[-1][last]
    path = Path([words[-1][0]], [{}])
    ahead = dict.fromkeys(columns[-1], 0.0)
    for at in reversed(range(len(arcs))):
        column = columns[at]
        rest: dict[State, float] = {}
        sources = {}
        for before, state, gain in arcs[at]:
            if state in ahead and (before not in rest or gain + ahead[state] > rest[before]):
                rest[before] = gain + ahead[state]
            if state == last:
                sources[before] = column[before] + gain
        last, ahead = max(sources, key=sources.__getitem__), rest
        margins: dict[str, float] = {}
        for state, gain in rest.items():
            margin = min(0.0, column[state] + gain - best)
            margins[state[0]] = max(margin, margins.get(state[0], margin))
        path.choices.append(next(choice for choice in words[at] if choice.category == last[0]))
        path.margins.append(margins)
    return Path(path.choices[::-1], path.margins[::-1])
