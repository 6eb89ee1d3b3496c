"""Languages of pair strings, each over just the classes of pairs that it tells apart.

A rule over three hundred pairs usually sees a dozen classes. The cases of a `where` clause differ
in what the classes hold, seldom in their automaton, so every operation is remembered by shape.

A context `L _ R` is the language `?* L ◊ R ?*`, in which the mark ◊ stands for the centre. Every
kind of rule forbids what is left when some centre is put in the place of the mark.
"""

from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from twolevel.expressions.tree import Node, fold
from twolevel.network import EPSILON
from twolevel.rules.algebra import MARK, Algebra
from twolevel.rules.alphabet import Alphabet, members
from twolevel.rules.engines import Automaton
from twolevel.rules.table import Table, rows

Value = TypeVar("Value")


class Language(NamedTuple):
    """Label `n + 1` of the automaton stands for the pairs in `classes[n]`. The mark is first."""

    fst: Automaton
    classes: tuple[int, ...]


def refined(classes: Sequence[int], masks: Iterable[int]) -> tuple[int, ...]:
    for mask in masks:
        classes = [part for whole in classes for part in (whole & mask, whole & ~mask) if part]
    return tuple(classes)


def _labels(classes: Sequence[int], mask: int) -> tuple[int, ...]:
    return tuple(label for label, members in enumerate(classes, 1) if members & mask)


class Languages:
    """The operations, with their memory. The mark counts as one pair after the last."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet, self._algebra = alphabet, Algebra()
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

        def make() -> Automaton:
            algebra = self._algebra
            fst = algebra.evaluate(tree, range(MARK + 1, len(classes) + 1), leaves)
            if unseen:
                fst = algebra.ignoring(fst, algebra.symbols([len(classes) + 1]))
            return algebra.optimized(fst)

        fst = self._remember((tuple(shape), *leaves.values(), len(classes), bool(unseen)), make)
        return Language(fst, (*classes, unseen) if unseen else classes)

    def _recoded(self, fst: Automaton, mapping: tuple[tuple[int, ...], ...]) -> Automaton:
        """Label `n + 1` becomes each of `mapping[n]`."""
        engine, key = self._algebra.engine, (id(fst), mapping)
        return self._remember(key, lambda: engine.relabelled(fst, dict(enumerate(mapping, 1))))

    def _over(self, language: Language, classes: tuple[int, ...]) -> Automaton:
        if classes == language.classes:
            return language.fst
        return self._recoded(language.fst, tuple(_labels(classes, old) for old in language.classes))

    def _combine(
        self, operation: Callable[..., Automaton], first: Language, second: Language
    ) -> Language:
        classes = refined(first.classes, second.classes)
        operands = self._over(first, classes), self._over(second, classes)
        key = (operation, *map(id, operands), len(classes))
        fst = self._remember(key, lambda: self._algebra.optimized(operation(*operands)))
        return Language(fst, classes)

    def union(self, first: Language, second: Language) -> Language:
        return self._combine(self._algebra.union, first, second)

    def difference(self, first: Language, second: Language) -> Language:
        return self._combine(self._algebra.difference, first, second)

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
        plain = range(MARK + 1, len(classes) + 1)
        key = ("forbidding", id(frame), id(filling), len(classes))
        fst = self._remember(key, lambda: self._algebra.avoiding(frame, filling, plain))
        return self.table(Language(fst, classes))

    def table(self, language: Language) -> Table:
        width = len(language.classes)
        largest = max(language.classes, key=int.bit_count)
        columns = array("i", [language.classes.index(largest)]) * (self.mark + 1)
        for column, mask in enumerate(language.classes):
            for pair in members(0 if mask == largest else mask):
                columns[pair] = column
        key, minimal = ("table", id(language.fst), width), self._algebra.minimal
        return Table(
            columns, width, *self._remember(key, lambda: rows(minimal(language.fst), width))
        )
