"""The operators that lexc and twolc share, on pynini machines.

Each operator of the tree is the method of the same name. Machines are never changed once made,
and are minimised only when an operator needs it or they grow.
"""

from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property, reduce

from twolevel.automata.graph import NOTHING, Graph, Label, TooLarge, Transducer
from twolevel.automata.openfst import Fst, from_fst, pynini, to_fst
from twolevel.expressions.tree import Node, fold
from twolevel.limits import MAX_RULE_STATES

_LOOSE_STATES = 150
# A star adds an arc to every final state, so stars of stars grow in arcs long before states.
_LOOSE_STARRED_STATES = 12


def minimal(fst: Fst) -> Transducer:
    graph, labels = from_fst(fst)
    return Transducer(graph.minimized(MAX_RULE_STATES), labels)


def optimized(fst: Fst) -> Fst:
    return to_fst(minimal(fst))


def one_of(labels: Iterable[Label], *, looping: bool = False) -> Fst:
    """Any one of the labels or, `looping`, any string of them."""
    table = [NOTHING, *labels]
    end = 0 if looping else 1
    arcs = array("i", [n for label in range(1, len(table)) for n in (0, label, end)])
    return to_fst(Transducer(Graph(end + 1, arcs, array("i", [end])), table))


def symbols(numbers: Iterable[int], *, looping: bool = False) -> Fst:
    return one_of(((number, number, 0.0) for number in numbers), looping=looping)


def concatenation(*parts: Fst) -> Fst:
    result = parts[0].copy() if parts else symbols((), looping=True)
    if len(parts) > 8:
        # Appending looks at every state so far, so long chains are joined by halves.
        return concatenation(*parts[: len(parts) // 2]).concat(
            concatenation(*parts[len(parts) // 2 :])
        )
    for part in parts[1:]:
        result.concat(part)
    return result


def union(*parts: Fst) -> Fst:
    return symbols(()).union(*parts)


def star(fst: Fst) -> Fst:
    return fst.copy().closure()


def _check_product(first: Fst, second: Fst) -> None:
    if first.num_states() * second.num_states() > 100 * MAX_RULE_STATES:
        raise TooLarge


def cross(first: Fst, second: Fst) -> Fst:
    _check_product(first, second)
    return pynini().cross(first, second)


def composition(first: Fst, second: Fst) -> Fst:
    _check_product(first, second)
    return pynini().compose(first, second.copy().arcsort("ilabel"))


def image(language: Fst, relation: Fst) -> Fst:
    """What `relation` maps the strings of `language` to."""
    return composition(language, relation).project("output")


def _on_labels(first: Fst, second: Fst, *, subtract: bool) -> Fst:
    """Intersect or subtract as languages of symbol pairs, which is defined for transducers too."""
    first = optimized(first)
    second = optimized(pynini().arcmap(second, map_type="rmweight") if subtract else second)
    if first.num_states() * second.num_states() > MAX_RULE_STATES:
        # pynini knows no limit and cannot be interrupted. The union has the same pairs of states.
        minimal(union(first, second))
    operation = pynini().difference if subtract else pynini().intersect
    acceptor = pynini().ACCEPTOR
    if all(fst.properties(acceptor, True) == acceptor for fst in (first, second)):
        return operation(first, second.arcsort())
    mapper = pynini().EncodeMapper("standard", encode_labels=True)
    for fst in (first, second):
        # Encoding would turn an arc that carries only a weight into a symbol.
        fst.rmepsilon().encode(mapper)
    return operation(first, second.arcsort()).decode(mapper)


def intersection(first: Fst, second: Fst) -> Fst:
    return _on_labels(first, second, subtract=False)


def difference(first: Fst, second: Fst) -> Fst:
    return _on_labels(first, second, subtract=True)


def ignoring(fst: Fst, noise: Fst) -> Fst:
    """`fst` with strings of `noise` freely put in: every state gets a copy to loop through."""
    (graph, labels), (loop, loop_labels) = minimal(fst), minimal(noise)
    if graph.size * (loop.size + len(loop.arcs) // 30) > 10 * MAX_RULE_STATES:
        raise TooLarge
    arcs, size = graph.arcs, graph.size
    steps = [(source, label + len(labels), target) for source, label, target in loop.triples()]
    steps += [(final, 0, 0) for final in loop.finals if final]
    for state in range(graph.size):
        arcs.extend((state, 0, size))
        for source, label, target in steps:
            arcs.extend((size + source, label, size + target if label else state))
        if 0 in loop.finals:
            arcs.extend((size, 0, state))
        size += loop.size
    return to_fst(Transducer(Graph(size, arcs, graph.finals), labels + loop_labels))


class Algebra:
    """Evaluates trees over an alphabet, which complements and `?` range over."""

    def __init__(self, alphabet: Sequence[int]) -> None:
        self.alphabet = alphabet
        self._done: dict[Node, Fst] = {}

    def evaluate(self, tree: Node) -> Fst:
        return fold(tree, self._apply, self._done)

    def _apply(self, node: Node, operands: list[Fst]) -> Fst:
        parameters = () if node.value is None else (node.value,)
        result = getattr(self, node.operator)(*parameters, *operands)
        return optimized(result) if result.num_states() > _LOOSE_STATES else result

    @cached_property
    def everything(self) -> Fst:
        return symbols(self.alphabet, looping=True)

    def any(self) -> Fst:
        return symbols(self.alphabet)

    def concatenation(self, *parts: Fst) -> Fst:
        return concatenation(*parts)

    def union(self, *parts: Fst) -> Fst:
        return union(*parts)

    def intersection(self, *parts: Fst) -> Fst:
        return reduce(intersection, parts)

    def difference(self, *parts: Fst) -> Fst:
        return reduce(difference, parts)

    def ignoring(self, *parts: Fst) -> Fst:
        return reduce(ignoring, parts)

    def repetition(self, bounds: tuple[int, int | None], fst: Fst) -> Fst:
        least, most = bounds
        if max(least, most or 0) * max(fst.num_states(), 1) > MAX_RULE_STATES:
            raise TooLarge
        if most is None:
            fst = optimized(fst) if fst.num_states() > _LOOSE_STARRED_STATES else fst
            return concatenation(*[fst] * least, star(fst))
        if most < least:
            return union()
        if most - least <= 1:
            return concatenation(*[fst] * least, *[union(fst, concatenation())] * (most - least))
        return fst.copy().closure(least, most)

    def complement(self, fst: Fst) -> Fst:
        return difference(self.everything, fst)

    def other_symbol(self, fst: Fst) -> Fst:
        return difference(self.any(), fst)

    def containing(self, fst: Fst) -> Fst:
        return concatenation(self.everything, fst, self.everything)
