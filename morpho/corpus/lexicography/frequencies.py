"""Frequency dictionaries: the forms, or the lemmas, of a corpus by how often they occur."""

from collections import Counter
from typing import NamedTuple

from morpho.corpus.lexicography.tally import Tally, Use
from morpho.errors import MorphoError
from morpho.notation import part_of_speech
from morpho.text.shapes import shape_tag


class Frequency(NamedTuple):
    """`key` is (form,) or (lemma, part of speech). Equal frequencies share a rank."""

    rank: int
    key: tuple[str, ...]
    uses: int
    per_million: float


def form_frequencies(
    found: Tally, *, lower: bool = False, punctuation: bool = True
) -> list[Frequency]:
    counts: Counter[tuple[str, ...]] = Counter()
    for use, count in _words(found, punctuation):
        counts[use.form.lower() if lower else use.form,] += count
    return _ranked(counts)


def lemma_frequencies(
    found: Tally, *, lower: bool = False, punctuation: bool = True
) -> list[Frequency]:
    """Lemmas are told apart by their part of speech. `_` stands for what the corpus leaves out."""
    if found.words and not any(use.lemma for use in found.words):
        raise MorphoError("the text has no lemmas: give CoNLL-U, such as `morpho tag` writes")
    counts: Counter[tuple[str, ...]] = Counter()
    for use, count in _words(found, punctuation):
        lemma = use.lemma.lower() if lower else use.lemma
        counts[lemma or "_", part_of_speech(use.tag) or "_"] += count
    return _ranked(counts)


def _words(found: Tally, punctuation: bool) -> list[tuple[Use, int]]:
    return [
        (use, count)
        for use, count in found.words.items()
        if punctuation or not (use.tag or shape_tag(use.form) or "").startswith("PUNCT")
    ]


def _ranked(counts: Counter[tuple[str, ...]]) -> list[Frequency]:
    total = counts.total()
    ranks: dict[int, int] = {}
    ordered = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    return [
        Frequency(ranks.setdefault(count, place), key, count, count * 1e6 / total)
        for place, (key, count) in enumerate(ordered, 1)
    ]
