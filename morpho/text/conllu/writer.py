"""Write CoNLL-U: sentences as they are, and those of a tagger."""

from collections.abc import Iterable, Sequence
from typing import TextIO

from morpho.text.conllu.columns import cells_of
from morpho.text.conllu.sentence import Row, Sentence
from morpho.text.tagged import Tagged
from morpho.text.token import Token

_MISC_ESCAPES = str.maketrans({"|": "/", " ": "_", "\t": "_", "\n": "_"})


def write(sentences: Iterable[Sentence], stream: TextIO) -> None:
    for sentence in sentences:
        stream.write(str(sentence))


def render_tagged(tagged: Tagged) -> str:
    sentence = tagged.sentence
    if isinstance(sentence, Sentence):
        _fill(sentence.words, tagged)
        return str(sentence)
    filled = _rows(tagged.tokens, sentence.spaces)
    _fill(filled.words, tagged)
    return sentence.comments() + str(filled)


def sentence_of(tokens: Sequence[Token]) -> Sentence:
    """Tagged tokens as rows. UD tags go to UPOS and FEATS, and any others to XPOS."""
    sentence = _rows(tokens, bytes([1]) * len(tokens))
    _fill(sentence.words, Tagged(sentence, tokens, ""))
    return sentence


def _rows(tokens: Sequence[Token], spaces: bytes) -> Sentence:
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


def _fill(rows: list[Row], tagged: Tagged) -> None:
    if tagged.unconverted:
        _fill(rows, tagged.unconverted)
    words = [word for token in tagged.tokens for word in token.words or (token,)]
    for row, word in zip(rows, words, strict=True):
        row.lemma, upos, xpos, feats = cells_of(word.reading, tagged.column)
        row.upos, row.xpos, row.feats = upos or row.upos, xpos or row.xpos, feats or row.feats
        if not word.decided or "Undecided=" in row.misc:
            row.set_misc("Undecided", None if word.decided else str(len(word.readings)))
        if tagged.trace:
            row.set_misc("Trace", ";".join(word.trace).translate(_MISC_ESCAPES) or None)
