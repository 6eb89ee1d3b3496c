"""Tagged CoNLL-U as forms and their right readings."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from morpho.analysis.reading import Reading, Word
from morpho.disambiguation.columns import row_tag
from morpho.disambiguation.tags import pos_of
from morpho.text.sentence import Row, Sentence

GoldSentence = Sequence[tuple[str, Reading]]


class Spot(NamedTuple):
    """A word's form and, inside a multiword token, that token's form and its place there."""

    form: str
    within: str = ""
    place: int = 0

    def letters(self) -> int:
        return len(self.form) + len(self.within)


def read_gold(sentences: Iterable[Sentence], column: str = "upos") -> list[GoldSentence]:
    """The tokens of each sentence. A multiword token's reading has its `words`."""

    def word(row: Row) -> Word:
        tag = row_tag(row, column)
        return Word(row.form, row.lemma, tag, pos_of(tag))

    return [
        [(token.form, joined([word(row) for row in token.words])) for token in sentence.tokens]
        for sentence in sentences
    ]


def joined(words: Sequence[Word], source: str = "corpus") -> Reading:
    """The reading of a token that consists of these words."""
    first, *rest = words
    tag = "+&".join([first.tag, *(f"{word.lemma}+{word.tag}" for word in rest)])
    return Reading(first.lemma, tag, first.pos, 0.0, source, tuple(words) if rest else ())


def spots_of(sentence: GoldSentence) -> Iterator[tuple[Spot, Reading]]:
    for form, reading in sentence:
        if not reading.words:
            yield Spot(form), reading
        for place, word in enumerate(reading.words, 1):
            yield Spot(word.form, form, place), joined([word])


def words_of(sentence: GoldSentence) -> list[tuple[str, Reading]]:
    """The same sentence with its multiword tokens split."""
    return [(spot.form, reading) for spot, reading in spots_of(sentence)]


def row_spots(sentence: Sentence) -> list[Spot]:
    return [
        Spot(row.form, token.form, place) if len(token.words) > 1 else Spot(row.form)
        for token in sentence.tokens
        for place, row in enumerate(token.words, 1)
    ]
