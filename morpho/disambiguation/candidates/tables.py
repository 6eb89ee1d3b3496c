"""A corpus's counts, from which those of any one stretch are quickly taken away."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates._kernel import variant_of
from morpho.disambiguation.candidates.evidence import Language, Lookup, words_inside
from morpho.disambiguation.candidates.gold import GoldToken, occurrences
from morpho.disambiguation.candidates.ranker import Ranker
from morpho.disambiguation.candidates.source import Candidates
from morpho.disambiguation.candidates.tag_mapping import align
from morpho.files.packing import Columns, columns_of
from morpho.folding import fold
from morpho.notation import part_of_speech

Row = tuple[Any, ...]
#: A folded form, its tag and its lemma.
_Key = tuple[str, str, str]


class _Table:
    """Sorted rows of `width` columns, the last of which counts. `lost` is each stretch's share."""

    def __init__(
        self, width: int, counts: Counter[Row], lost: Sequence[Mapping[Row, int]], base: Columns
    ) -> None:
        for *row, count in zip(*base, strict=True):
            counts[tuple(row)] += count
        rows = sorted(counts)
        places = {row: place for place, row in enumerate(rows)}
        self.columns = (*columns_of(rows, width - 1), [counts[row] for row in rows])
        self._lost = [([places[row] for row in each], list(each.values())) for each in lost]

    def without(self, stretch: int | None) -> Columns:
        if stretch is None:
            return self.columns
        left = self.columns[-1].copy()
        for place, count in zip(*self._lost[stretch], strict=True):
            left[place] -= count
        return tuple(list(compress(column, left)) for column in (*self.columns[:-1], left))


class _Aligned(NamedTuple):
    #: The lemma and tag of the lexicon's reading that is meant, and the corpus's.
    pair: tuple[str, str, str, str]
    #: The tags of all the lexicon's readings.
    offered: tuple[str, ...]


class Tables:
    """The counts of `base`, which an earlier training made, belong to no stretch."""

    def __init__(
        self, stretches: Sequence[Counter[GoldToken]], language: Language, base: Candidates | None
    ) -> None:
        entries, splits = [Counter[Row]() for _ in stretches], [Counter[Row]() for _ in stretches]
        rows: dict[GoldToken, list[Row]] = {}
        owners: dict[_Key, int | None] = {}  # the stretch that alone has a word
        listed: dict[_Key, tuple[str, str, Sequence[Reading]]] = {}
        for stretch, tokens in enumerate(stretches):
            for token, count in tokens.items():
                if token not in rows:
                    rows[token] = _entries(token, language.lookup, listed)
                for row in rows[token]:
                    entries[stretch][row] = entries[stretch].get(row, 0) + count
                    if owners.setdefault(row[:3], stretch) != stretch:
                        owners[row[:3]] = None
                if words := token[1].words:
                    splits[stretch][fold(token[0]), "\t".join(fold(w.form) for w in words)] += count
        del rows
        aligned = _aligned(listed, language.gives_chances)
        lost: list[list[_Aligned]] = [[] for _ in stretches]
        for key, each in aligned.items():
            if (owner := owners[key]) is not None:
                lost[owner].append(each)
        self._words = _Table(5, _summed(entries), entries, base.vocabulary.columns if base else ())
        earlier = columns_of(base.splitter.splits, 3) if base else ()
        self._splits = _Table(3, _summed(splits), splits, earlier)
        earlier = base.pairs.columns if base else ()
        self._pairs = _Table(5, _pairs(aligned.values()), list(map(_pairs, lost)), earlier)
        earlier = columns_of(base.tag_mapping.offered.items(), 2) if base else ()
        self._offered = _Table(2, _offered(aligned.values()), list(map(_offered, lost)), earlier)

    def __len__(self) -> int:
        return len(self._words.columns[0])

    def candidates(
        self, language: Language, rankers: tuple[Ranker, Ranker], without: int | None = None
    ) -> Candidates:
        return Candidates(
            self._words.without(without),
            self._pairs.without(without),
            dict(zip(*self._offered.without(without), strict=True)),
            zip(*self._splits.without(without), strict=True),
            language,
            rankers,
        )


def _entries(
    token: GoldToken, lookup: Lookup, listed: dict[_Key, tuple[str, str, Sequence[Reading]]]
) -> list[Row]:
    """The vocabulary's row for each word of a token. The lexicon's readings go into `listed`."""
    rows = []
    for (form, within, place), reading in occurrences([token]):
        key = fold(form), reading.tag, reading.lemma
        rows.append((*key, variant_of(form, place)))
        if key not in listed:
            readings = (place and words_inside(lookup(within, True), form, place)) or [
                r for r in lookup(form, True) if not r.words and r.source != "guess"
            ]
            if readings:
                listed[key] = reading.lemma, reading.tag, readings
    return rows


def _aligned(
    listed: Mapping[_Key, tuple[str, str, Sequence[Reading]]], has_same_tags: bool
) -> dict[_Key, _Aligned]:
    words = list(listed.values())
    paired = map(_nearest, words) if has_same_tags else align(words)
    return {
        key: _Aligned((meant.lemma, meant.tag, lemma, tag), tuple({r.tag for r in readings}))
        for key, (lemma, tag, readings), meant in zip(listed, words, paired, strict=True)
    }


def _nearest(word: tuple[str, str, Sequence[Reading]]) -> Reading:
    lemma, tag, readings = word
    pos = part_of_speech(tag)
    return max(readings, key=lambda r: (r.pos == pos, r.lemma == lemma, r.tag == tag))


def _pairs(words: Iterable[_Aligned]) -> Counter[Row]:
    return Counter(word.pair for word in words)


def _offered(words: Iterable[_Aligned]) -> Counter[Row]:
    return Counter((tag,) for word in words for tag in word.offered)


def _summed(counts: Iterable[Counter[Row]]) -> Counter[Row]:
    total = Counter[Row]()
    for each in counts:
        total.update(each)
    return total
