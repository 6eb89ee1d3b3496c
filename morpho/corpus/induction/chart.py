"""Pairs of a word set and a type set, their inclusion chart, and its pruning to a forest.

A pair holds all the types that its words share, and all the words that have those types. In the
chart, a pair lies below those with more types and so fewer words. With C for counts:

    word frequency = mean over the words w of  C(w with any of the types) / C(w)
    type frequency = mean over the types t of  C(any of the words with t) / C(t)
    pair frequency = the mean of the two

Pruning keeps, for each pair, the link to the pair above it with the highest pair frequency, and
only if that frequency is close to its own.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from morpho import limits
from morpho.errors import MorphoError

# How often each word has each type.
Lexicon = Mapping[str, Mapping[str, int]]


@dataclass(eq=False)
class Pair:
    words: frozenset[str]
    types: frozenset[str]
    word_frequency: float
    type_frequency: float
    above: list["Pair"] = field(default_factory=list, repr=False)
    parent: "Pair | None" = field(default=None, repr=False)
    leaf: bool = True

    @property
    def frequency(self) -> float:
        return (self.word_frequency + self.type_frequency) / 2

    @property
    def root(self) -> "Pair":
        pair = self
        while pair.parent:
            pair = pair.parent
        return pair


class Chart:
    """`noise` is the share of a word's occurrences below which a type is not counted as its own."""

    def __init__(self, lexicon: Lexicon, min_count: int, noise: float, closeness: float) -> None:
        self.lexicon = lexicon
        self.word_counts = Counter({word: sum(types.values()) for word, types in lexicon.items()})
        self.type_counts: Counter[str] = Counter()
        for types in lexicon.values():
            self.type_counts.update(types)
        self.types_of = {
            word: frozenset(t for t, count in lexicon[word].items() if count >= noise * total)
            for word, total in self.word_counts.items()
            if total >= min_count
        }
        holders = defaultdict(set)
        for word, shown in self.types_of.items():
            for type_ in shown:
                holders[type_].add(word)
        self._holders = {t: frozenset(words) for t, words in holders.items() if len(words) > 1}
        self._by_words: dict[frozenset[str], Pair] = {}
        self.pairs: list[Pair] = []
        # The lowest pair that holds each type.
        self.own = {type_: self._pair(self._holders[type_]) for type_ in sorted(self._holders)}
        for pair in self.pairs:  # grows as it is walked
            self._link(pair, closeness)

    def _pair(self, words: frozenset[str]) -> Pair:
        if words not in self._by_words:
            if len(self.pairs) >= limits.MAX_INDUCED_PAIRS:
                raise MorphoError(
                    f"the inclusion chart has more than {limits.MAX_INDUCED_PAIRS:,} pairs; "
                    "raise --noise or --min-count"
                )
            types = frozenset.intersection(*(self.types_of[word] for word in words))
            # Sorted, so that rounding, and with it every tie, is the same in each run.
            cells = [(w, t, self.lexicon[w][t]) for w in sorted(words) for t in sorted(types)]
            by_word = sum(count / self.word_counts[word] for word, _, count in cells)
            by_type = sum(count / self.type_counts[type_] for _, type_, count in cells)
            self._by_words[words] = Pair(words, types, by_word / len(words), by_type / len(types))
            self.pairs.append(self._by_words[words])
        return self._by_words[words]

    def _link(self, pair: Pair, closeness: float) -> None:
        others = sorted(self._holders.keys() - pair.types)
        narrower = dict.fromkeys(pair.words & self._holders[type_] for type_ in others)
        for words in sorted(narrower, key=len, reverse=True):
            if len(words) > 1 and not any(words < above.words for above in pair.above):
                pair.above.append(self._pair(words))
                pair.above[-1].leaf = False
        best = max(pair.above, key=lambda above: above.frequency, default=None)
        if best and best.frequency >= closeness * pair.frequency:
            pair.parent = best
