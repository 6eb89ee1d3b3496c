"""A matrix of how often one category follows another, used to value every sequence of a sentence.

For `Nora paints walls`, the sequence NP VBZ NNS is worth value(NP, VBZ) * value(VBZ, NNS), times
the rarity of each reading. The transition function makes a value from the counts.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, NamedTuple

from morpho import limits
from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.disambiguation.candidates.categories import EDGE, Categories, pack_sequences
from morpho.disambiguation.matrix.function import VARIABLES, TransitionFunction
from morpho.disambiguation.matrix.rarity import LEARNED, Rarity
from morpho.disambiguation.matrix.rules import PREFER, UNDECIDED, Rules
from morpho.disambiguation.matrix.search import Choice, Path, best_path
from morpho.disambiguation.protocol import (
    Backend,
    Option,
    Setup,
    Training,
    option_choice,
    option_lines,
)
from morpho.text.token import Token

_CATEGORIES = """\
[part of speech]
tag!=*=* -> {tag}     # a tag without Name=Value features is its own category
*        -> {POS}
[kind]
* -> {VerbForm}
* -> {PronType}
[gender]
* -> {Gender}
[number]
* -> {Number}
[case]
* -> {Case}
"""
_FUNCTION = "(pair + 1) / (first * second / total + 1)"
# Stands for the logarithm of 0, so that a sentence with no possible path still has a best one.
_ZERO = -1e4


class _Word(NamedTuple):
    choices: list[Choice]
    #: Each reading, heaviest first, with its category and its share of that category's weight.
    readings: list[tuple[Reading, str, float]]


class Matrix(Backend):
    needs_training = True
    options: ClassVar[Mapping[str, Option]] = {
        "categories": Option("the category set, as a .tagset file", _CATEGORIES, file=True),
        "function": Option(f"a transition's value, from {', '.join(VARIABLES)}", _FUNCTION),
        "combine": Option("how a sequence's values combine: product or sum", "product"),
        "rarity": Option("rarity markers: lines of form, category and @, % or number", file=True),
        "learned": Option(f"rarity taken from the corpus: {', '.join(LEARNED)}", LEARNED[0]),
        "rules": Option("context rules: forbid, prefer, undecided", file=True),
    }

    @classmethod
    def train(cls, training: Training, setup: Setup) -> bytes:
        return pack_sequences(training, 2)

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self._categories = Categories(setup, "categories")
        self._function = TransitionFunction(setup.options["function"])
        self._adds = option_choice(setup, "combine", ("product", "sum")) == "sum"
        learned = option_choice(setup, "learned", LEARNED)
        self._rarity = Rarity(*option_lines(setup, "rarity"), learned, setup.notation)
        self._rules = Rules(*option_lines(setup, "rules"), setup.notation)
        self._pairs = self._categories.count(setup.data, 2)
        self._counts = Counter[str]()
        for (first, _), count in self._pairs.items():
            self._counts[first] += count
        self._total = self._counts.total()
        self._rules.check(self._counts)
        self._values = Memo[tuple[str, str], float](lambda pair: self.value(*pair), 100_000)
        self._gains = Memo(self._gain, 100_000)
        self._words = Memo(self._word, letters=lambda key: len(key[0]))
        self._edge = [Choice(EDGE, 1.0, self._rules.bits("", [EDGE])[EDGE])]
        # Show now if the function fails on a pair that was seen, or on one that was not.
        self.value(*next(iter(self._pairs)))
        self.value(EDGE, EDGE)

    def category(self, reading: Reading) -> str:
        return self._categories.of(reading.lemma, reading.tag)

    def value(self, first: str, second: str) -> float:
        """The transition function. A category that the corpus lacks counts as seen once."""
        counts = self._pairs[first, second], self._counts[first] or 1, self._counts[second] or 1
        values = *counts, self._total, len(self._counts)
        return self._function(dict(zip(VARIABLES, values, strict=True)))

    def transitions(self) -> Iterator[tuple[str, str, int, float]]:
        """The cells that the corpus filled: two categories, their count and their value."""
        for (first, second), count in sorted(self._pairs.items()):
            yield first, second, count, self.value(first, second)

    def disambiguate(self, sentence: Sequence[Token]) -> list[Token]:
        words = [self._words[token.form, token.readings] for token in sentence]
        lattice = [self._edge, *(word.choices for word in words), self._edge]
        path = best_path(lattice, self._gains, None)
        notes: dict[int, str] = {}
        kept: dict[int, set[str]] = {}
        if self._rules:
            path, notes = self._obeying(lattice, path)
            for rule, start in self._rules.matches([choice.bits for choice in path.choices]):
                if rule.kind == UNDECIDED:
                    at = start + rule.focus
                    named = rule.items[rule.focus].named([c.category for c in lattice[at]])
                    kept.setdefault(at, {path.choices[at].category}).update(named)
                    notes[at] = f"matrix: {rule.name}"
        return [
            _decided(token, word, path, at, kept.get(at), notes.get(at, "matrix"))
            for at, (token, word) in enumerate(zip(sentence, words, strict=True), 1)
        ]

    def _obeying(self, lattice: list[list[Choice]], free: Path) -> tuple[Path, dict[int, str]]:
        """The best path that the rules allow, and the rule behind each word that it changes."""
        matches = self._rules.matches([choice.bits for choice in free.choices])
        broken = [(rule, start) for rule, start in matches if rule.kind != UNDECIDED]
        if not broken:
            return free, {}
        # A preference is met by its own word, not by a third category or a change next door.
        lattice = list(lattice)
        for rule, start in broken:
            if rule.kind == PREFER:
                at, right = start + rule.focus, rule.items[rule.focus].choices[0]
                lattice[at] = [c for c in lattice[at] if right.fits(c.category)] or lattice[at]
        path = best_path(lattice, self._gains, self._rules)
        return path, {
            at: f"matrix: {rule.name}"
            for rule, start in broken
            for at in range(start, start + len(rule.items))
            if path.choices[at] != free.choices[at]
        }

    def _gain(self, step: tuple[str, str, float]) -> float:
        value = min(self._values[step[:2]] * step[2], 1e200)
        return min(value, 1e6) if self._adds else math.log(value) if value else _ZERO

    def _word(self, key: tuple[str, tuple[Reading, ...]]) -> _Word:
        form, readings = key
        names = list(map(self.category, readings))
        weights = self._rarity.weights(form, readings, names)
        rows = sorted(zip(readings, names, weights, strict=True), key=lambda row: -row[2])
        totals: dict[str, float] = {}
        for _, name, weight in rows:
            totals[name] = totals.get(name, 0.0) + weight
        bits = self._rules.bits(form, totals)
        choices = [Choice(name, weight, bits[name]) for name, weight in totals.items()]
        shares = [(reading, name, weight / (totals[name] or 1)) for reading, name, weight in rows]
        return _Word(choices[: limits.MAX_SEARCH_CHOICES], shares)


def _decided(
    token: Token, word: _Word, path: Path, at: int, kept: set[str] | None, note: str
) -> Token:
    chosen, margins = path.choices[at].category, path.margins[at]
    worth = {r: share * math.exp(margins.get(name, _ZERO)) for r, name, share in word.readings}
    total = sum(worth.values()) or 1.0
    ranked = token.rank({reading: value / total for reading, value in worth.items()})
    best = next(reading for reading, name, _ in word.readings if name == chosen)
    if not kept:
        return ranked.keep([best], note)
    others = [reading for reading, name, _ in word.readings if name in kept]
    return ranked.keep([best, *others])._replace(trace=(*token.trace, note))
