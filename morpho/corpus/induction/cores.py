"""From the pruned chart to groups of types, each with its syntactic and lexical core.

The types of a tree's leaves are its syntactic core, and the words that show no other type are its
lexical core. Every other type joins the tree of its own lowest pair. A tree without a leaf has no
core and makes no group: its types join the group whose core that pair shares the most with.
A group divides where its tree branches, down to single types.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

from morpho.corpus.induction.chart import Chart, Pair


class Group(NamedTuple):
    """Types and words are the most frequent first."""

    types: tuple[str, ...]
    syntactic_core: tuple[str, ...]
    lexical_core: tuple[str, ...]
    parts: tuple["Group", ...]


def groups(chart: Chart) -> tuple[Group, ...]:
    core = {type_: pair.root for type_, pair in chart.own.items() if pair.leaf}
    paths: dict[Pair, dict[str, list[Pair]]] = {root: {} for root in core.values()}
    for type_, pair in chart.own.items():
        if pair.root in paths:
            paths[pair.root][type_] = _path(pair)
        else:
            shared: Counter[Pair] = Counter()
            for other in sorted(pair.types & core.keys()):
                shared[core[other]] += sum(chart.lexicon[word][other] for word in pair.words)
            paths[shared.most_common(1)[0][0]][type_] = _path(pair)
    return _by_size(chart, [_group(chart, tree, 0) for tree in paths.values()])


def _path(pair: Pair) -> list[Pair]:
    """From the root down to the pair."""
    path = [pair]
    while path[-1].parent:
        path.append(path[-1].parent)
    return path[::-1]


def _group(chart: Chart, paths: dict[str, list[Pair]], depth: int) -> Group:
    branches: dict[Pair | str, dict[str, list[Pair]]] = {}
    while len(paths) > 1 and len(branches) < 2:
        branches = defaultdict(dict)
        for type_, path in paths.items():
            branches[path[depth] if depth < len(path) else type_][type_] = path
        depth += 1
    types = sorted(paths, key=lambda type_: (-chart.type_counts[type_], type_))
    core = [type_ for type_ in types if chart.own[type_].leaf]
    holders = {word for type_ in core for word in chart.own[type_].words}
    words = [word for word in holders if chart.types_of[word].issubset(core)]
    words.sort(key=lambda word: (-chart.word_counts[word], word))
    parts = _by_size(chart, [_group(chart, branch, depth) for branch in branches.values()])
    return Group(tuple(types), tuple(core), tuple(words), parts)


def _by_size(chart: Chart, found: list[Group]) -> tuple[Group, ...]:
    def key(group: Group) -> tuple[int, tuple[str, ...]]:
        return -sum(chart.type_counts[type_] for type_ in group.types), group.types

    return tuple(sorted(found, key=key))
