"""A hierarchy, and the stages that lead to it, as text and as Graphviz drawings."""

from collections import Counter
from collections.abc import Iterator, Sequence

from morpho.corpus.induction.chart import Chart, Lexicon, Pair
from morpho.corpus.induction.hierarchy import Hierarchy, WordClass, truncate

_SHOWN = 6


def outline(hierarchy: Hierarchy, depth: int) -> Iterator[str]:
    for found in _down_to(hierarchy, depth):
        indent = "  " * found.name.count(".")
        yield f"{indent}{found.name}  {_size(found)}"
        if not (found.name == "X" and depth):
            yield from (f"{indent}    {line}" for line in _details(found))
    classes = hierarchy.classes
    gold = sum((Counter(found.gold) for found in classes), Counter[str]())
    if not gold:
        yield "\nNo two words share a type, so no class was induced."
        return
    yield (
        f"\n{len(classes)} induced classes, {gold.total():,} tokens, purity {hierarchy.purity:.1%} "
        f"({max(gold.values()) / gold.total():.1%} as one class)"
    )
    yield from _findings(classes)


def _findings(classes: list[WordClass]) -> Iterator[str]:
    """Whether the two splits that the published study found (docs/sources.md) appear here too."""
    conjunctions = [
        max((c for c in classes if tag in c.gold), key=lambda c: c.gold[tag], default=None)
        for tag in ("CCONJ", "SCONJ")
    ]
    adjectives = [next((c for c in classes if t in c.types), None) for t in ("lex>>N", "N<<lex")]
    for question, (one, other) in (
        ("coordinators apart from subordinators", conjunctions),
        ("left apart from right adjectives", adjectives),
    ):
        if one is None or other is None:
            yield f"{question}: too few examples"
        elif one is other:
            yield f"{question}: no (both {one.name})"
        else:
            yield f"{question}: yes ({one.name}, {other.name})"


def word_classes(hierarchy: Hierarchy, word: str) -> Iterator[str]:
    found = hierarchy.lookup(word)
    for word_class, count in found:
        yield f"{word}\t{word_class.name}\t{count}\t{' '.join(word_class.types) or '_'}"
    if not found:
        yield f"{word}\t?\t0\t_"


def hierarchy_drawing(hierarchy: Hierarchy, depth: int) -> Iterator[str]:
    shown = _down_to(hierarchy, depth)
    nodes = {c.name: [f"{c.name}  {_size(c)}", *_details(c)] for c in shown}
    edges = [(c.name.rpartition(".")[0], c.name, "") for c in shown if "." in c.name]
    return _dot(nodes, edges)


def type_lines(lexicon: Lexicon) -> Iterator[str]:
    for word in sorted(lexicon):
        for type_, count in Counter(lexicon[word]).most_common():
            yield f"{word}\t{type_}\t{count}"


def chart_lines(chart: Chart) -> Iterator[str]:
    numbers = _numbers(chart)
    yield "pair\tword_frequency\ttype_frequency\tpair_frequency\tabove\tparent\ttypes\twords"
    for pair, number in numbers.items():
        scores = (pair.word_frequency, pair.type_frequency, pair.frequency)
        links = " ".join(numbers[above] for above in pair.above) or "_"
        parent = numbers[pair.parent] if pair.parent else "_"
        sets = (" ".join(sorted(pair.types)), " ".join(sorted(pair.words)))
        yield "\t".join((number, *(f"{score:.3f}" for score in scores), links, parent, *sets))


def chart_drawing(chart: Chart, pruned: bool) -> Iterator[str]:
    numbers = _numbers(chart)
    nodes = {
        number: [f"{pair.frequency:.3f}", _some(sorted(pair.types)), _some(sorted(pair.words))]
        for pair, number in numbers.items()
    }
    edges = [
        (numbers[above], number, "" if above is pair.parent else " [style=dotted]")
        for pair, number in numbers.items()
        for above in pair.above
        if above is pair.parent or not pruned
    ]
    return _dot(nodes, edges)


def _numbers(chart: Chart) -> dict[Pair, str]:
    return {pair: str(number) for number, pair in enumerate(chart.pairs, 1)}


def _down_to(hierarchy: Hierarchy, depth: int) -> list[WordClass]:
    return [found for found in hierarchy.walk() if truncate(found.name, depth) == found.name]


def _size(found: WordClass) -> str:
    shares = [f"{tag} {n / found.tokens:.0%}" for tag, n in Counter(found.gold).most_common(3)]
    return ", ".join((f"{found.tokens:,} token{'s' * (found.tokens != 1)}", *shares))


def _details(found: WordClass) -> list[str]:
    further = [type_ for type_ in found.types if type_ not in found.core]
    lists = {
        "core": found.core,
        "also": further,
        "prototypes": found.prototypes,
        "commonest": found.words,
    }
    return [f"{title}: {_some(items)}" for title, items in lists.items() if items]


def _some(items: Sequence[str]) -> str:
    more = f" (+{len(items) - _SHOWN})" if len(items) > _SHOWN else ""
    return " ".join(items[:_SHOWN]) + more


def _dot(nodes: dict[str, list[str]], edges: list[tuple[str, str, str]]) -> Iterator[str]:
    yield 'digraph {\n  rankdir=LR\n  node [shape=box, style=rounded, fontname="sans-serif"]'
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    for name, lines in nodes.items():
        label = "".join(f"{line.translate(escapes)}\\l" for line in lines)
        yield f'  "{name}" [label="{label}"]'
    yield from (f'  "{source}" -> "{target}"{style}' for source, target, style in edges)
    yield "}"
