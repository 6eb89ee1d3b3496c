"""Chooses, among the many refusals of a failed walk, those that explain the failure.

A refusal is judged by how much had been read, then by its reach: how much the lexicon could have
read had nothing objected. A rule is blamed only if the lexicon could have gone further without it.
"""

from itertools import islice

from twolevel.lexc.builder import UNDEFINED
from twolevel.limits import MAX_STEPS
from twolevel.network import EPSILON
from twolevel.tools.walk import Move, Place, Refusal, Walk

_MOST_TIES = 50


class Refusals:
    def __init__(self, walk: Walk) -> None:
        self._walk = walk
        self._read = [sum(configuration.place[1:]) for configuration in walk.configurations]
        self._furthest = max(self._read)
        # The reach of a path that the lexicon could finish.
        self._whole = len(walk.upper or "") + len(walk.lower or "") + 1
        self._reaches = self._find_reaches()
        ranked = (
            (self._rank(refusal), refusal) for refusal in walk.refusals if self._counts(refusal)
        )
        self._ranked = sorted(ranked, key=lambda item: item[0], reverse=True)

    def furthest(self) -> list[Refusal]:
        leading = [item for item in self._ranked if item[0][1] > item[0][0] == self._furthest]
        return [refusal for rank, refusal in leading[:_MOST_TIES] if rank == leading[0][0]]

    def near_miss(self) -> list[Refusal]:
        """The furthest path that would have been a word, unless it is the furthest of all."""
        finishing = [item for item in self._ranked if item[0][1] == self._whole]
        return [refusal for rank, refusal in finishing[:1] if rank[0] < self._furthest]

    def dead_end(self) -> int:
        """The furthest configuration: by the fewest deletions, then through the most entries."""

        def merit(number: int) -> tuple[int, int]:
            moves = self._walk.moves_to(number)
            deletions = sum(map(_deletes, moves)) if self._walk.lower else 0
            return -deletions, sum(move.entry >= 0 for move in moves)

        return max((n for n, read in enumerate(self._read) if read == self._furthest), key=merit)

    def _counts(self, refusal: Refusal) -> bool:
        """A relation refuses every move but the one that it would make, which says nothing."""
        relations = self._walk.lexicon.layers.relations
        return not relations or relations.isdisjoint(self._walk.objecting(*refusal[:2]))

    def _rank(self, refusal: Refusal) -> tuple[int, int, int, int]:
        walk, move, read = self._walk, refusal.move, self._read[refusal.at]
        reach, length = self._reaches[refusal.place], walk.distances[refusal.at]
        if move and move.entry == UNDEFINED:
            return read, read + 1, 1, 0
        solid = int(move is None or EPSILON not in (move.lexical, move.surface))
        if not walk.lower:
            # Without a surface string to read, the longer path is the one that got further.
            return read, reach, length, solid
        if move and _deletes(move) and reach < self._whole:
            # A deletion can be tried anywhere, so its refusal counts only on the way to a word.
            reach = 0
        return read, reach, solid, -length

    def _find_reaches(self) -> dict[Place, int]:
        walk = self._walk
        entering: dict[Place, list[Place]] = {refusal.place: [] for refusal in walk.refusals}
        places = list(entering)
        for place in islice(places, MAX_STEPS):
            for move, target in walk.matches(place):
                # Were letters deleted at will, most of the lexicon would fit any word.
                wild = walk.lower and _deletes(move) and move.is_letter
                if move.entry != UNDEFINED and not wild:
                    if target not in entering:
                        places.append(target)
                    entering.setdefault(target, []).append(place)
        own = {place: place.upper + place.lower + walk.is_complete(place) for place in places}
        reaches: dict[Place, int] = {}
        for best in sorted(places, key=own.__getitem__, reverse=True):
            stack = [best]
            while stack:
                if (place := stack.pop()) not in reaches:
                    reaches[place] = own[best]
                    stack += entering[place]
        return reaches


def _deletes(move: Move) -> bool:
    return move.surface == EPSILON != move.lexical
