"""Split a chunk as the other settings say, and then as `cuts` and `joins` correct that.

Whether a last full stop belongs to its word may depend on whether the sentence ends there. So it
stands apart in the chunk, which has an answer for either case.
"""

from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise

from morpho.folding import fold
from morpho.limits import MAX_TOKENISER_REACH
from morpho.text.tokeniser.atoms import EDGE, END, MORE, Names, atoms_of
from morpho.text.tokeniser.chunks import Chunk, ChunkSplitter, End
from morpho.text.tokeniser.ruled_settings import RuledSettings
from morpho.text.tokeniser.rules import ANYWHERE, Place

_LONGEST_ABBREVIATION = 6


class RuledChunk(Chunk):
    """`keeps_stop` is for a sentence that goes on, and for one that ends."""

    __slots__ = ("keeps_stop",)
    keeps_stop: tuple[bool, bool]


class RuledChunkSplitter:
    def __init__(
        self,
        settings: RuledSettings,
        known: Callable[[str], bool] | None,
        names: Callable[[str], Names],
    ) -> None:
        def is_listed(word: str) -> bool:
            # A spelling checker takes any word with a full stop after it.
            return known is not None and known(word) and not (word[-1] == "." and known(word[:-1]))

        self._settings = settings
        self._names = names
        self.unruled = ChunkSplitter(settings, known and is_listed).split

    def split(self, text: str) -> Chunk:
        chunk = self.unruled(text)
        quoted = chunk.quoted and self._corrected(text, chunk.quoted.forms, None)
        return self._corrected(text, chunk.forms, quoted)

    def places(
        self, text: str, forms: tuple[str, ...], ends: bool
    ) -> Iterator[tuple[int, Place, bool]]:
        """Each place that patterns may decide: its offset, and whether it is cut without them."""
        atoms = atoms_of(text)
        edges = list(accumulate(map(len, forms), initial=0))
        cut = set(edges)
        listed = {
            inside
            for form, start in zip(forms, edges, strict=False)
            if fold(form) in self._settings.words
            for inside in range(start + 1, start + len(form))
        }
        names = ((EDGE,), *map(self._names, atoms), (MORE, EDGE))
        apart = self._settings.full_stops == "split"
        for k, offset in enumerate(accumulate(map(len, atoms[:-1])), 1):
            if offset in listed:
                continue
            before, after, last = atoms[k - 1], atoms[k], k == len(atoms) - 1
            default = offset in cut
            if after == "." and "<sign>" not in names[k]:
                if last:
                    default = apart or ends or not self._may_keep_stop(names[k])
                elif apart and not (before.isdigit() and atoms[k + 1].isdigit()):
                    default = True
            elif apart and before == "." and after != "." and "<letters>" in names[k - 1]:
                default = True
            left = names[max(k + 1 - MAX_TOKENISER_REACH, 0) : k + 1][::-1]
            right = names[k + 1 : k + 1 + MAX_TOKENISER_REACH]
            place = Place((ANYWHERE,), left, right)
            yield offset, _at_end(place) if ends and _is_last_stop(place) else place, default

    def _may_keep_stop(self, names: Names) -> bool:
        if "<number>" in names:
            return bool(self._settings.ordinals)
        return "<abbreviation>" in names or len(names[0]) <= _LONGEST_ABBREVIATION

    def _corrected(self, text: str, forms: tuple[str, ...], quoted: Chunk | None) -> RuledChunk:
        decide = self._settings.cuts.decide
        cuts = set(accumulate(map(len, forms), initial=0))
        keeps_stop = False, False
        for offset, place, default in self.places(text, forms, ends=False):
            is_cut = decide(place, default)
            if _is_last_stop(place):
                keeps_stop, is_cut = (not is_cut, not decide(_at_end(place), True)), True
            (cuts.add if is_cut else cuts.discard)(offset)
        forms = tuple(text[start:stop] for start, stop in pairwise(sorted(cuts)))
        names = self._names(atoms_of(forms[-1])[-1])
        # Commas are too many to ask about unless a pattern ends a sentence at one.
        asks = "<sign>" in names and (text[-1] != "," or self._settings.ends_at_commas)
        chunk = RuledChunk(forms, End.DOUBTFUL if asks else End.NOTHING, quoted)
        chunk.keeps_stop = keeps_stop
        return chunk


def _is_last_stop(place: Place) -> bool:
    return place.right[0][0] == "." and EDGE in place.right[1] and "<sign>" not in place.left[0]


def _at_end(place: Place) -> Place:
    return place._replace(right=(place.right[0], (END, EDGE)))
