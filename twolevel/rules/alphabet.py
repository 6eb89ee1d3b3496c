"""The feasible pairs of a grammar. A set of pairs is an integer, with bit `n` for pair `n`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from twolevel.network import EPSILON, IDENTITY
from twolevel.rules.syntax import Pair, Pattern
from twolevel.symbols import BOUNDARY, is_flag, show_pair

# The pair of a symbol that the rules never name with itself, and that of the word's edge.
OTHER, EDGE = 0, 1


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Alphabet:
    """Diacritics and flags are `hidden`: each has one pair, seen only by rules that name it."""

    def __init__(self, pairs: Iterable[Pair], diacritics: Iterable[str]) -> None:
        listed = list(pairs)
        fixed = dict.fromkeys(diacritics, EPSILON) | {
            name: name for name in (*diacritics, *(pair[0] for pair in listed)) if is_flag(name)
        }
        self.pairs = [(IDENTITY, IDENTITY), (BOUNDARY, BOUNDARY)]
        self.pairs = list(dict.fromkeys([*self.pairs, *(p for p in listed if p[0] not in fixed)]))
        self._hidden = {name: 1 << n for n, name in enumerate(fixed, len(self.pairs))}
        self.hidden = sum(self._hidden.values())
        self._lexical: dict[str, int] = defaultdict(int)
        self._surface: dict[str, int] = defaultdict(int)
        for number, (lexical, surface) in enumerate(self.pairs):
            self._lexical[lexical] |= 1 << number
            self._surface[surface] |= 1 << number
        self.pairs += fixed.items()
        self.everything = (1 << len(self.pairs)) - 1
        self.symbols = dict.fromkeys(name for pair in self.pairs[2:] for name in pair)

    def matching(self, pattern: Pattern) -> int:
        """The pairs of a pattern. `?` has every bit set, so it is negative."""
        lexical, surface = pattern.lexical, pattern.surface
        if lexical is None and surface is None:
            return -1
        mask = self._side(lexical, self._lexical) & self._side(surface, self._surface)
        for name in (lexical or frozenset()) & self._hidden.keys():
            if len(lexical or ()) == 1 or name in (surface or ()):
                mask |= self._hidden[name]
        return mask | pattern.edge << EDGE

    @staticmethod
    def _side(names: frozenset[str] | None, masks: dict[str, int]) -> int:
        return -1 if names is None else sum(masks.get(name, 0) for name in names)

    def with_lexical(self, name: str) -> int:
        """The pairs that may realise a symbol of the lexicon."""
        if name != EPSILON and name not in self.symbols and name != BOUNDARY:
            return 1 << OTHER
        return self._hidden.get(name) or self._lexical.get(name, 0)

    def show(self, pair: int) -> str:
        return show_pair(*self.pairs[pair])
