"""Languages of pair strings, each over just the classes of pairs that it tells apart.

A rule over three hundred pairs usually sees a dozen classes. The cases of a `where` clause differ
in what the classes hold, seldom in their automaton, so every operation is remembered by shape.

A context `L _ R` is the language `?* L ◊ R ?*`, in which the mark ◊ stands for the centre. Every
kind of rule forbids what is left when some centre is put in the place of the mark.
"""

from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from twolevel.automata.openfst import Fst
from twolevel.expressions.tree import Node, fold
from twolevel.network import EPSILON
from twolevel.rules.algebra import (
    Algebra,
    concatenation,
    cross,
    difference,
    ignoring,
    image,
    minimal,
    one_of,
    optimized,
    star,
    symbols,
    union,
)
from twolevel.rules.alphabet import Alphabet, members
from twolevel.rules.table import DEAD, Table

Value = TypeVar("Value")
# The label of the mark, which is the first class of every language.
MARK = 1


class Language(NamedTuple):
    """Label `n + 1` of the automaton stands for the pairs in `classes[n]`."""

    fst: Fst
    classes: tuple[int, ...]


def refined(classes: Sequence[int], masks: Iterable[int]) -> tuple[int, ...]:
    for mask in masks:
        classes = [part for whole in classes for part in (whole & mask, whole & ~mask) if part]
    return tuple(classes)


def _labels(classes: Sequence[int], mask: int) -> tuple[int, ...]:
    return tuple(label for label, members in enumerate(classes, 1) if members & mask)


class _PairAlgebra(Algebra):
    def __init__(self, alphabet: Sequence[int], leaves: dict[int, tuple[int, ...]]) -> None:
        super().__init__(alphabet)
        self._leaves = leaves

    def pairs(self, mask: int) -> Fst:
        return symbols(self._leaves[mask])

    def context(self, left: Fst, right: Fst) -> Fst:
        return concatenation(self.everything, left, symbols([MARK]), right, self.everything)

    def containing_once(self, fst: Fst) -> Fst:
        once = self.containing(fst)
        return difference(once, concatenation(once, once))


class Languages:
    """The operations, with their memory. The mark counts as one pair after the last."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self.mark = len(alphabet.pairs)
        self._memory: dict[Hashable, Any] = {}

    def _remember(self, key: Hashable, make: Callable[[], Value]) -> Value:
        # Keys hold the `id` of automata. Each is a value here too, so no id is ever used again.
        if key not in self._memory:
            self._memory[key] = make()
        value: Value = self._memory[key]
        return value

    def compile(self, tree: Node, unseen: int = 0) -> Language:
        """A tree whose leaves are sets of pairs. The `unseen` pairs may come anywhere."""
        seen = self._alphabet.everything & ~unseen
        masks: dict[int, int] = {}
        shape: list[Hashable] = []

        def describe(node: Node, operands: list[int]) -> int:
            value = (
                masks.setdefault(node.value, len(masks)) if node.operator == "pairs" else node.value
            )
            shape.append((node.operator, value, *operands))
            return len(shape)

        fold(tree, describe)
        classes = (1 << self.mark, *refined([seen], masks))
        leaves = {mask: _labels(classes, mask & seen) for mask in masks}

        def make() -> Fst:
            fst = _PairAlgebra(range(MARK + 1, len(classes) + 1), leaves).evaluate(tree)
            return optimized(ignoring(fst, symbols([len(classes) + 1])) if unseen else fst)

        fst = self._remember((tuple(shape), *leaves.values(), len(classes), bool(unseen)), make)
        return Language(fst, (*classes, unseen) if unseen else classes)

    def _recoded(self, fst: Fst, mapping: tuple[tuple[int, ...], ...]) -> Fst:
        """Label `n + 1` becomes each of `mapping[n]`."""
        moves = ((old, new, 0.0) for old, news in enumerate(mapping, 1) for new in news)
        return self._remember((id(fst), mapping), lambda: image(fst, one_of(moves, looping=True)))

    def _over(self, language: Language, classes: tuple[int, ...]) -> Fst:
        if classes == language.classes:
            return language.fst
        return self._recoded(language.fst, tuple(_labels(classes, old) for old in language.classes))

    def _combine(
        self, operation: Callable[..., Fst], first: Language, second: Language
    ) -> Language:
        classes = refined(first.classes, second.classes)
        operands = self._over(first, classes), self._over(second, classes)
        key = (operation, *map(id, operands), len(classes))
        return Language(self._remember(key, lambda: optimized(operation(*operands))), classes)

    def union(self, first: Language, second: Language) -> Language:
        return self._combine(union, first, second)

    def difference(self, first: Language, second: Language) -> Language:
        return self._combine(difference, first, second)

    def elsewhere(self, contexts: Language) -> Language:
        nothing = Node("concatenation")
        return self.difference(self.compile(Node("context", [nothing, nothing])), contexts)

    def rivals(self, centre: Language) -> Language:
        """The other ways to realise the centre's lexical side, which may drop its insertions."""
        alphabet = self._alphabet
        groups = {lexical: alphabet.with_lexical(lexical) for lexical, _ in alphabet.pairs}
        classes = refined(centre.classes, groups.values())
        mapping = []
        for old in centre.classes:
            used = [lexical for lexical, mask in groups.items() if mask & old]
            news = _labels(classes, sum(groups[lexical] for lexical in used))
            mapping.append((0, *news) if EPSILON in used else news)
        return self.difference(Language(self._recoded(centre.fst, tuple(mapping)), classes), centre)

    def forbidding(self, contexts: Language, centre: Language) -> Table:
        """The rule that allows every string but those with this centre in these contexts."""
        classes = refined(contexts.classes, centre.classes)
        frame, filling = self._over(contexts, classes), self._over(centre, classes)

        def make() -> Fst:
            plain = range(MARK + 1, len(classes) + 1)
            filled = star(union(symbols(plain), cross(symbols([MARK]), filling)))
            return difference(symbols(plain, looping=True), image(frame, filled))

        fst = self._remember(("forbidding", id(frame), id(filling), len(classes)), make)
        return self.table(Language(fst, classes))

    def table(self, language: Language) -> Table:
        width = len(language.classes)

        def make() -> tuple["array[int]", bytes]:
            graph, labels = minimal(language.fst)
            moves, finals = array("i", [DEAD]) * (graph.size * width), bytearray(graph.size)
            for source, label, target in graph.triples():
                moves[source * width + labels[label][0] - 1] = target
            for state in graph.finals:
                finals[state] = 1
            return moves, bytes(finals)

        largest = max(language.classes, key=int.bit_count)
        columns = array("i", [language.classes.index(largest)]) * (self.mark + 1)
        for column, mask in enumerate(language.classes):
            for pair in members(0 if mask == largest else mask):
                columns[pair] = column
        return Table(columns, width, *self._remember(("table", id(language.fst), width), make))
