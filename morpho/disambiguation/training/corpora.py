"""Tagged corpora as a caller may give them: files, sentences in memory, or a list of either."""

import os
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from morpho.arguments import path_of, wrong_type
from morpho.files.streams import StrPath
from morpho.text.conllu import Sentence
from morpho.text.conllu.parser import read_tagged
from morpho.text.conllu.writer import sentence_of
from morpho.text.token import Token

#: A sentence is one of CoNLL-U, or the tokens that a model gave.
Corpus = StrPath | Iterable[Sentence | list[Token]]
Corpora = Corpus | Iterable[Corpus]

_WANTED = "a CoNLL-U file, or sentences of morpho.text.conllu or of Model.tag"


def open_corpora(corpora: Corpora, encoding: str | None) -> list[Iterator[Sentence]]:
    """The sentences of each corpus, read when they are asked for."""
    items: Iterator[Any] = iter([corpora] if _is_path(corpora) else _checked(corpora))
    for first in items:
        rest = chain([first], items)
        return [_sentences(each, encoding) for each in ([rest] if _is_sentence(first) else rest)]
    return []


def _is_path(corpus: object) -> bool:
    return isinstance(corpus, str | os.PathLike)


def _is_sentence(item: object) -> bool:
    tokens = isinstance(item, list) and item and all(isinstance(each, Token) for each in item)
    return isinstance(item, Sentence) or bool(tokens)


def _checked(corpus: Any) -> Iterable[Any]:
    if isinstance(corpus, bytes) or not isinstance(corpus, Iterable):
        raise wrong_type(corpus, "a corpus", _WANTED)
    return corpus


def _sentences(corpus: Any, encoding: str | None) -> Iterator[Sentence]:
    if _is_path(corpus):
        return read_tagged(path_of(corpus, "a corpus"), encoding)
    return map(_sentence, _checked(corpus))


def _sentence(item: Any) -> Sentence:
    if not _is_sentence(item):
        raise wrong_type(item, "a sentence", "one of morpho.text.conllu or of Model.tag")
    return item if isinstance(item, Sentence) else sentence_of(item)
