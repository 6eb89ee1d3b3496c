"""CoNLL-U as the output of `tag`: new rows for raw text, or the input's own rows filled in."""

from functools import partial

from morpho.cache import Memo
from morpho.text.conllu._rows import are_decided, new_rows
from morpho.text.conllu.columns import COLUMNS, tag_cells
from morpho.text.conllu.sentence import Row, Sentence
from morpho.text.conllu.writer import blank_rows, fill_rows
from morpho.text.tagged import RawSentence, Tagged

_SPACE_ESCAPES = {" ": r"\s", "\t": r"\t"}


def write_tagged(tagged: Tagged) -> bytes:
    sentence, tokens, column, trace, unconverted = tagged
    # The kernel fills the columns of a tag alone, and leaves MISC to the rows below.
    gaps = sentence.gaps if isinstance(sentence, RawSentence) else ()
    if not (trace or unconverted or gaps or isinstance(sentence, Sentence)) and are_decided(tokens):
        if isinstance(sentence, RawSentence):
            return sentence.comments().encode() + new_rows(tokens, sentence.spaces, _CELLS[column])
        return sentence.filled(tokens, _CELLS[column])
    if isinstance(sentence, RawSentence):
        comments, sentence = sentence.comments(), blank_rows(tokens, sentence.spaces)
        for at, gap in gaps:
            escaped = (_SPACE_ESCAPES.get(space, f"\\u{ord(space):04X}") for space in gap)
            sentence.tokens[at].row.set_misc("SpacesAfter", "".join(escaped))
    else:
        comments, sentence = "", sentence if isinstance(sentence, Sentence) else sentence.parsed()
    _fill(sentence.words, tagged)
    return (comments + str(sentence)).encode()


def _fill(rows: list[Row], tagged: Tagged) -> None:
    if tagged.unconverted:
        _fill(rows, tagged.unconverted)
    fill_rows(rows, tagged.tokens, tagged.column, tagged.trace)


def _cells(column: str, tag: str) -> bytes:
    return "".join(f"{text or ''}\t" for text in tag_cells(tag, column)).encode()


_CELLS = {column: Memo(partial(_cells, column)) for column in ("", *COLUMNS)}
