"""CoNLL-U: sentences in memory, the parser and writer, and where a file's sentences begin."""

from morpho.notation import UPOS, is_ud_tag, join_tag, split_tag
from morpho.text.conllu.parser import looks_like_conllu, parse, read
from morpho.text.conllu.sentence import Row, Sentence, Token, parse_pairs
from morpho.text.conllu.writer import write

__all__ = [
    "UPOS",
    "Row",
    "Sentence",
    "Token",
    "is_ud_tag",
    "join_tag",
    "looks_like_conllu",
    "parse",
    "parse_pairs",
    "read",
    "split_tag",
    "write",
]
