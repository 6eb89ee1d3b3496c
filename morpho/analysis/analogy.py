"""Inflects an unknown lemma like the known lemmas that end as it does.

Each neighbour's forms are edits of its lemma: a new beginning and a new ending. Neighbours vote for
their edits, the more the longer the ending that they share. The lemma takes the whole paradigm of
the neighbour that agrees most with the votes, so that its forms belong to one class.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from morpho import notation
from morpho.analysis import lexicon, queries
from morpho.analysis.edits import Edit, edit_of
from morpho.analysis.reading import GUESS_WEIGHT, Forms, Reading
from morpho.automaton._lemmas import list_lemmas
from morpho.automaton._list import ListSearcher
from morpho.automaton._transducer import TransducerSearcher
from morpho.files.container import Container

_NEIGHBOURS, _MOST_TRIED, _MOST_FORMS = 16, 400, 20_000
_PER_LETTER = 3.0
# A lemma that is another with a prefix says nothing new, unless the guessed one has that prefix.
_DERIVED, _SAME_PREFIX = 0.05, 20.0
_SHORTEST_BASE = 4


class Neighbour(NamedTuple):
    vote: float
    cells: list[tuple[Edit, Reading]]


def lemmas_of(container: Container, fallback_weight: float) -> Iterator[str]:
    if isinstance(found := lexicon.open_searcher(container, lexicon.LIST), ListSearcher):
        try:
            yield from found.lemmas()
        except ValueError:
            raise container.damaged(lexicon.LIST) from None
    found = lexicon.open_searcher(container, lexicon.TRANSDUCER)
    if isinstance(found, TransducerSearcher):
        yield from list_lemmas(found.graph, fallback_weight or math.inf)
    if (section := container.get(lexicon.DICTIONARY)) is not None:
        from morpho.dictionary.fcd.reader import PackedDictionary

        yield from (entry.lemma for entry in PackedDictionary(bytes(section), container.origin))


class Analogy:
    """`paradigm` gives a known lemma's forms, and `unmarked` is the setting of that name."""

    def __init__(
        self,
        lemmas: Iterable[str],
        paradigm: Callable[[str], Forms],
        unmarked: Mapping[str, Sequence[str]],
    ) -> None:
        self._lemmas = frozenset(lemmas)
        self._backward = sorted(lemma[::-1] for lemma in self._lemmas)
        self._paradigm, self._unmarked = lru_cache(256)(paradigm), unmarked

    def forms(self, query: str) -> Forms:
        lemma, tab, tag = query.partition("\t")
        if not tab:
            *_, (lemma, tag) = notation.possible_cuts(query)
        known = {reading.pos for _, reading in self._paradigm(lemma)}
        if not lemma or (known and (not tag or known.intersection(notation.parts(tag)))):
            return []
        by_pos = defaultdict(list)
        for pos, neighbour in self._neighbours(lemma, tag):
            if pos in known:
                return []  # the lemma is listed, and only lacks this form
            by_pos[pos].append(neighbour)
        if not by_pos:
            return []
        best = _most_typical(max(by_pos.values(), key=lambda found: sum(n.vote for n in found)))
        guesses = [(edit.apply(lemma), _as_guess(reading, lemma)) for edit, reading in best.cells]
        return queries.select(guesses, tag, self._unmarked)

    def _neighbours(self, lemma: str, tag: str) -> Iterator[tuple[str, Neighbour]]:
        """Those that have a form with this tag, and whose every edit fits the lemma."""
        found = seen_forms = 0
        for tried, (shared, other) in enumerate(self._nearest(lemma)):
            if found >= _NEIGHBOURS or tried > _MOST_TRIED or seen_forms > _MOST_FORMS:
                return
            if other[0].isupper() != lemma[0].isupper():
                continue
            paradigm = self._paradigm(other)
            seen_forms += len(paradigm)
            standing = self._standing(lemma, other)
            for pos in dict.fromkeys(
                r.pos for _, r in queries.select(paradigm, tag, self._unmarked)
            ):
                cells = [(edit_of(other, form), r) for form, r in paradigm if r.pos == pos]
                if pos != "AUX" and all(edit.fits(lemma) for edit, _ in cells):
                    found += standing >= 1
                    rarity = 2.0 ** -min(max(reading.weight, 0) for _, reading in cells)
                    yield pos, Neighbour(standing * rarity * _PER_LETTER ** min(shared, 20), cells)

    def _nearest(self, lemma: str) -> Iterator[tuple[int, str]]:
        """The lemmas by the length of the ending that they share with this one, longest first."""
        key, backward = lemma[::-1], self._backward
        low = high = bisect_left(backward, key)
        for shared in range(min(len(key), 60), -1, -1):
            first = bisect_left(backward, key[:shared])
            last = bisect_left(backward, key[:shared] + "\U0010ffff")
            added = backward[first:low] + backward[high:last]
            # Those of a like length come first, as a short stem may inflect in a way of its own.
            added.sort(key=lambda other: (abs(len(other) - len(key)), other[::-1][1:]))
            yield from ((shared, other[::-1]) for other in added if other and other != key)
            low, high = first, last

    def _standing(self, lemma: str, other: str) -> float:
        cuts = range(2, len(other) - _SHORTEST_BASE + 1)
        prefixes = [other[:at] for at in cuts if other[at:] in self._lemmas]
        if not prefixes:
            return 1
        return _SAME_PREFIX if lemma.startswith(tuple(prefixes)) else _DERIVED


def _most_typical(neighbours: list[Neighbour]) -> Neighbour:
    votes: dict[tuple[Edit, str], float] = defaultdict(float)
    for vote, cells in neighbours:
        for edit, reading in cells:
            votes[edit, reading.tag] += vote
    half = sum(each.vote for each in neighbours) / 2
    return max(neighbours, key=lambda n: sum(votes[edit, r.tag] - half / 2 for edit, r in n.cells))


def _as_guess(reading: Reading, lemma: str) -> Reading:
    written = reading.written and reading.written.replace(reading.lemma, lemma, 1)
    weight = GUESS_WEIGHT + reading.weight
    return reading._replace(lemma=lemma, weight=weight, source="guess", written=written)
