"""Tagged CoNLL-U as forms and their right readings."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from morpho.analysis.reading import Reading, Word, joined
from morpho.notation import part_of_speech
from morpho.text.conllu.columns import row_tag
from morpho.text.conllu.sentence import Row, Sentence

GoldSentence = Sequence[tuple[str, Reading]]


class Occurrence(NamedTuple):
    """A word as it occurs: its form and, in a multiword token, the token's form and its place."""

    form: str
    within: str = ""
    place: int = 0

    def letters(self) -> int:
        return len(self.form) + len(self.within)


def read_gold(sentences: Iterable[Sentence], column: str = "upos") -> list[GoldSentence]:
    """The tokens of each sentence. A multiword token's reading has its `words`."""

    def word(row: Row) -> Word:
        tag = row_tag(row, column)
        return Word(row.form, row.lemma, tag, part_of_speech(tag))

    return [
        [(token.form, joined([word(row) for row in token.words])) for token in sentence.tokens]
        for sentence in sentences
    ]


def occurrences(sentence: GoldSentence) -> Iterator[tuple[Occurrence, Reading]]:
    for form, reading in sentence:
        if not reading.words:
            yield Occurrence(form), reading
        for place, word in enumerate(reading.words, 1):
            yield Occurrence(word.form, form, place), joined([word])


def words_of(sentence: GoldSentence) -> list[tuple[str, Reading]]:
    """The same sentence with its multiword tokens split."""
    return [(occurrence.form, reading) for occurrence, reading in occurrences(sentence)]


def row_occurrences(sentence: Sentence) -> list[Occurrence]:
    return [
        Occurrence(row.form, token.form, place) if len(token.words) > 1 else Occurrence(row.form)
        for token in sentence.tokens
        for place, row in enumerate(token.words, 1)
    ]
