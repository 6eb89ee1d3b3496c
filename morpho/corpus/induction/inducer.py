"""The whole method: types, chart, cores, and the classes that result, with their members."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable

from morpho.corpus.induction.chart import Chart
from morpho.corpus.induction.cores import Group, groups
from morpho.corpus.induction.hierarchy import RESIDUE, Hierarchy, WordClass, class_of
from morpho.corpus.induction.reduction import Reduction
from morpho.corpus.induction.treebank import Use, count_uses, lexicon_of, read_uses
from morpho.files.decoding import StrPath

MIN_COUNT = 2
NOISE = 0.01
CLOSENESS = 0.9

_WORDS_KEPT = 20


def induce(
    treebanks: StrPath | Iterable[StrPath],
    reduction: Reduction | None = None,
    *,
    function_heads: bool = True,
    min_count: int = MIN_COUNT,
    noise: float = NOISE,
    closeness: float = CLOSENESS,
    encoding: str | None = None,
) -> Hierarchy:
    """The classes that the dependency trees of some CoNLL-U files suggest."""
    paths = [treebanks] if isinstance(treebanks, str | os.PathLike) else treebanks
    reduction = reduction or Reduction()
    uses = count_uses(read_uses(paths, reduction, function_heads, encoding))
    found = groups(Chart(lexicon_of(uses), min_count, noise, closeness))

    names = {type_: name for name, type_ in _leaves("X", found)}
    by_class: dict[str, Counter[Use]] = defaultdict(Counter)
    members: dict[str, Counter[str]] = defaultdict(Counter)
    for use, count in uses.items():
        name = class_of(use, names)
        members[use.word][name] += count
        while name:
            by_class[name][use] = count
            name = name.rpartition(".")[0]

    def describe(name: str, group: Group, extra: tuple[WordClass, ...] = ()) -> WordClass:
        words: Counter[str] = Counter()
        gold: Counter[str] = Counter()
        for use, count in by_class[name].items():
            words[use.word] += count
            gold[use.gold] += count
        return WordClass(
            name,
            group.types,
            group.syntactic_core,
            group.lexical_core,
            tuple(_ranked(words))[:_WORDS_KEPT],
            _ranked(gold),
            tuple(describe(f"{name}.{n}", part) for n, part in enumerate(group.parts, 1)) + extra,
        )

    given = Group((), (), (), ())
    others = describe("X", given._replace(parts=found), (describe(RESIDUE, given),))
    roots = describe("N", given), describe("V", given), others
    ranked = {word: _ranked(members[word]) for word in sorted(members)}
    return Hierarchy(roots, ranked, reduction, function_heads)


def _leaves(parent: str, parts: tuple[Group, ...]) -> Iterable[tuple[str, str]]:
    for number, group in enumerate(parts, 1):
        if group.parts:
            yield from _leaves(f"{parent}.{number}", group.parts)
        else:
            yield f"{parent}.{number}", group.types[0]


def _ranked(counts: Counter[str]) -> dict[str, int]:
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))
