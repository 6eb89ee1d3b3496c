"""Cuts a corpus into passages, the widest context that a choice of sense may draw on."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from morpho.corpus.senses.reference import Key
from morpho.folding import fold
from morpho.text.conllu.sentence import Row, Sentence

_PASSAGE_WORDS = 3000
_LONGEST_RUN = 2 * _PASSAGE_WORDS

# For each part of speech of the dictionary, the tags that another tagger writes for it.
PosPatterns = Mapping[str, re.Pattern[str]]


class Word(NamedTuple):
    row: Row
    sentence: int
    form: str
    key: Key
    tag: str
    sense: str


def passages(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    """A passage ends with its document: at `# newdoc`, or where `a-17` gives way to `b-1`."""
    passage: list[Sentence] = []
    size, document = 0, ""
    for sentence in sentences:
        stem = (sentence.get_comment("sent_id") or "").rstrip("0123456789")
        opens = any(comment.lstrip("# ").startswith("newdoc") for comment in sentence.comments)
        if passage and (opens or stem != document or size >= _PASSAGE_WORDS):
            yield passage
            passage, size = [], 0
        passage.append(sentence)
        size, document = size + len(sentence.rows), stem
    if passage:
        yield passage


def runs(passage: list[Sentence], patterns: PosPatterns | None = None) -> Iterator[list[Word]]:
    """The words of a passage: in one run, unless a sentence is enormous."""
    words = [
        _word(row, number, patterns or {})
        for number, sentence in enumerate(passage)
        for row in sentence.words
    ]
    for start in range(0, len(words), _LONGEST_RUN):
        yield words[start : start + _LONGEST_RUN]


def _word(row: Row, sentence: int, patterns: PosPatterns) -> Word:
    pos = row.xpos if row.upos == "_" else row.upos
    for name, pattern in patterns.items():
        if pattern.fullmatch(row.upos) or pattern.fullmatch(row.xpos):
            pos = name
    form = fold(row.form)
    key = (form if row.lemma == "_" else fold(row.lemma), pos)
    tag = row.upos if row.xpos == "_" else row.xpos
    return Word(row, sentence, form, key, tag, row.get_misc("Sense") or "")
