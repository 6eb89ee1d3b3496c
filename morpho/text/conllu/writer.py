"""Write CoNLL-U: sentences as they are, and those of a tagger."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TextIO

from morpho.cache import Memo
from morpho.text.conllu._rows import are_decided, new_rows
from morpho.text.conllu.columns import COLUMNS, cells_of, tag_cells
from morpho.text.conllu.sentence import Row, Sentence
from morpho.text.tagged import RawSentence, Tagged
from morpho.text.token import Token

_SPACE_ESCAPES = {" ": r"\s", "\t": r"\t"}
_MISC_ESCAPES = str.maketrans({"|": "/", " ": "_", "\t": "_", "\n": "_"})


def write(sentences: Iterable[Sentence], stream: TextIO) -> None:
    for sentence in sentences:
        stream.write(str(sentence))


def write_tagged(tagged: Tagged) -> bytes:
    sentence, tokens, column, trace, unconverted = tagged
    # The kernel fills the columns of a tag alone, and leaves MISC to the rows below.
    gaps = sentence.gaps if isinstance(sentence, RawSentence) else ()
    if not (trace or unconverted or gaps or isinstance(sentence, Sentence)) and are_decided(tokens):
        if isinstance(sentence, RawSentence):
            return sentence.comments().encode() + new_rows(tokens, sentence.spaces, _CELLS[column])
        return sentence.filled(tokens, _CELLS[column])
    if isinstance(sentence, RawSentence):
        comments, sentence = sentence.comments(), _rows(tokens, sentence.spaces)
        for at, gap in gaps:
            escaped = (_SPACE_ESCAPES.get(space, f"\\u{ord(space):04X}") for space in gap)
            sentence.tokens[at].row.set_misc("SpacesAfter", "".join(escaped))
    else:
        comments, sentence = "", sentence if isinstance(sentence, Sentence) else sentence.parsed()
    _fill(sentence.words, tagged)
    return (comments + str(sentence)).encode()


def _cells(column: str, tag: str) -> bytes:
    return "".join(f"{text or ''}\t" for text in tag_cells(tag, column)).encode()


_CELLS = {column: Memo(partial(_cells, column)) for column in ("", *COLUMNS)}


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
