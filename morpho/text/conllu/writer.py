"""Write CoNLL-U: sentences as they are, and a tagger's tokens as rows."""

from collections.abc import Iterable, Sequence
from typing import TextIO

from morpho.text.conllu.columns import cells_of
from morpho.text.conllu.sentence import Row, Sentence
from morpho.text.token import Token

_MISC_ESCAPES = str.maketrans({"|": "/", " ": "_", "\t": "_", "\n": "_"})


def write(sentences: Iterable[Sentence], stream: TextIO) -> None:
    for sentence in sentences:
        stream.write(str(sentence))


def sentence_of(tokens: Sequence[Token]) -> Sentence:
    """Tagged tokens as rows. UD tags go to UPOS and FEATS, and any others to XPOS."""
    sentence = blank_rows(tokens, bytes([1]) * len(tokens))
    fill_rows(sentence.words, tokens, "")
    return sentence


def blank_rows(tokens: Sequence[Token], spaces: bytes) -> Sentence:
    """A row for each token and each of its words, with the form alone."""
    rows: list[Row] = []
    words: list[Row] = []
    for token, spaced in zip(tokens, spaces, strict=True):
        first, misc = len(words) + 1, "_" if spaced else "SpaceAfter=No"
        if token.words:
            rows.append(Row(f"{first}-{len(words) + len(token.words)}", token.form, misc=misc))
            words += [Row(str(n), word.form) for n, word in enumerate(token.words, first)]
        else:
            words.append(Row(str(first), token.form, misc=misc))
        rows += words[first - 1 :]
    return Sentence(rows)


def fill_rows(rows: list[Row], tokens: Sequence[Token], column: str, trace: bool = False) -> None:
    """Give the row of each word its reading. `column` is as for `cells_of`."""
    words = [word for token in tokens for word in token.words or (token,)]
    for row, word in zip(rows, words, strict=True):
        row.lemma, upos, xpos, feats = cells_of(word.reading, column)
        row.upos, row.xpos, row.feats = upos or row.upos, xpos or row.xpos, feats or row.feats
        if not word.decided or "Undecided=" in row.misc:
            row.set_misc("Undecided", None if word.decided else str(len(word.readings)))
        if trace:
            row.set_misc("Trace", ";".join(word.trace).translate(_MISC_ESCAPES) or None)
