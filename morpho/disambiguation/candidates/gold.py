"""Tagged CoNLL-U as forms and their right readings."""

from collections.abc import Iterable, Iterator, Sequence
from sys import intern
from typing import NamedTuple

from morpho.analysis.reading import Reading, Word, joined
from morpho.notation import part_of_speech
from morpho.text.conllu.columns import row_tag
from morpho.text.conllu.sentence import Row, Sentence

GoldToken = tuple[str, Reading]
GoldSentence = Sequence[GoldToken]


class Occurrence(NamedTuple):
    """A word as it occurs: its form and, in a multiword token, the token's form and its place."""

    form: str
    within: str = ""
    place: int = 0

    def letters(self) -> int:
        return len(self.form) + len(self.within)


def read_gold(sentences: Iterable[Sentence], column: str = "upos") -> list[GoldSentence]:
    """The tokens of each sentence. A multiword token's reading has its `words`.

    Equal tokens are one object, so that a large corpus takes little more room than its vocabulary.
    """
    plain: dict[tuple[str, str, str], GoldToken] = {}

    def word(row: Row) -> Word:
        tag = intern(row_tag(row, column))
        return Word(intern(row.form), intern(row.lemma), tag, part_of_speech(tag))

    def single(row: Row) -> GoldToken:
        if not (token := plain.get((row.form, row.lemma, row_tag(row, column)))):
            made = word(row)
            token = plain[made[:3]] = made.form, joined([made])
        return token

    def tokens(sentence: Sentence) -> GoldSentence:
        if len(sentence.words) == len(sentence.rows):
            return list(map(single, sentence.rows))
        return [
            single(row) if row.id.isdigit() else (form, joined(list(map(word, words))))
            for form, words, row in sentence.tokens
        ]

    return list(map(tokens, sentences))


def occurrences(sentence: GoldSentence) -> Iterator[tuple[Occurrence, Reading]]:
    for form, reading in sentence:
        if not reading.words:
            yield Occurrence(form), reading
        for place, word in enumerate(reading.words, 1):
            yield Occurrence(word.form, form, place), joined([word])


def words_of(sentence: GoldSentence) -> list[GoldToken]:
    """The same sentence with its multiword tokens split."""
    words = []
    for token in sentence:
        if token[1].words:
            words += [(word.form, joined([word])) for word in token[1].words]
        else:
            words.append(token)
    return words


def row_occurrences(sentence: Sentence) -> list[Occurrence]:
    return [
        Occurrence(row.form, token.form, place) if len(token.words) > 1 else Occurrence(row.form)
        for token in sentence.tokens
        for place, row in enumerate(token.words, 1)
    ]
