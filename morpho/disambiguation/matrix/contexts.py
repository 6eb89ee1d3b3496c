"""The ambiguous-context file: each word of a tagged text that could have several categories.

It is a table with tabs. A cell of several categories parts them with spaces; a backslash keeps a
space or itself ordinary.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol, TextIO

from morpho.disambiguation.candidates.categories import EDGE
from morpho.disambiguation.candidates.gold import read_gold, words_of
from morpho.disambiguation.matrix.backend import Matrix
from morpho.disambiguation.protocol import Backend
from morpho.errors import SourceError, UsageError, warn
from morpho.files.decoding import StrPath, display_name, read_lines
from morpho.files.table_lines import unescape
from morpho.text.conllu.sentence import Sentence
from morpho.text.token import Token

VERSION = 1
#: Categories on each side of the word.
WIDTH = 2

_TITLE = "# morpho ambiguous contexts, version "
_COLUMNS = ["left", "form", "choices", "right", "gold", "chosen", "text"]
_SHOWN_WORDS = 4


class Context(NamedTuple):
    """`left` and `right` are the neighbours' right categories; `chosen` is the tagger's."""

    left: tuple[str, ...]
    form: str
    choices: tuple[str, ...]
    right: tuple[str, ...]
    gold: str
    chosen: str
    text: str


class Tagger(Protocol):
    """What is needed here of a model's `tagger`."""

    backend: str
    backends: list[Backend]
    column: str

    def tag_sentences(
        self, sentences: Iterable[Sentence]
    ) -> Iterator[tuple[Sentence, list[Token]]]: ...


def matrix_of(tagger: Tagger) -> Matrix:
    for backend in tagger.backends:
        if isinstance(backend, Matrix):
            return backend
    raise UsageError(
        f"these statistics are for {tagger.backend}; `morpho train --backend matrix` makes a matrix"
    )


def find_contexts(tagger: Tagger, sentences: Iterable[Sentence]) -> Iterator[Context]:
    """The ambiguous contexts of tagged CoNLL-U, in the categories of the tagger's matrix."""
    category, edge, untagged = matrix_of(tagger).category, [EDGE] * WIDTH, 0
    for sentence, tokens in tagger.tag_sentences(sentences):
        words = words_of(read_gold([sentence], tagger.column)[0])
        if any(reading.tag == "_" for _, reading in words):
            untagged += 1
            continue
        forms = [form for form, _ in words]
        gold = [*edge, *(category(reading) for _, reading in words), *edge]
        for at, token in enumerate(tokens):
            choices = sorted(set(map(category, (*token.readings, *token.rejected))))
            if len(choices) > 1:
                window = tuple(gold[at : at + 2 * WIDTH + 1])
                before = forms[max(0, at - _SHOWN_WORDS) : at]
                after = forms[at + 1 : at + 1 + _SHOWN_WORDS]
                yield Context(
                    left=window[:WIDTH],
                    form=token.form,
                    choices=tuple(choices),
                    right=window[WIDTH + 1 :],
                    gold=window[WIDTH],
                    chosen=category(token.reading),
                    text=" ".join([*before, f"[{token.form}]", *after]),
                )
    if untagged:
        warn(f"{untagged} sentences lack tags, so give no contexts")


def write_contexts(contexts: Iterable[Context], file: TextIO) -> None:
    def cell(value: Sequence[str]) -> str:
        if isinstance(value, str):
            return value
        return " ".join(re.sub(r"[\\ ]", r"\\\g<0>", name) for name in value)

    file.write(f"{_TITLE}{VERSION}\n" + "\t".join(_COLUMNS) + "\n")
    for context in contexts:
        file.write("\t".join(map(cell, context)) + "\n")


def read_contexts(path: StrPath, encoding: str | None = None) -> Iterator[Context]:
    name = display_name(path)
    for number, line in enumerate(read_lines(path, encoding), 1):
        cells = [cell.strip(" ") for cell in line.strip().split("\t")]
        if cells[0].startswith(_TITLE) and cells[0] != f"{_TITLE}{VERSION}":
            raise SourceError(f"this morpho reads version {VERSION}", name, number, text=line)
        if cells == [""] or (line[0] == "#" and not cells[1:]) or line.lower().split() == _COLUMNS:
            continue
        if len(cells) != len(_COLUMNS) or not all(cells):
            cause = f"expected the {len(_COLUMNS)} columns of `morpho matrix contexts`, with tabs"
            raise SourceError(cause, name, number, text=line)
        left, choices, right = (_names(cells[column]) for column in (0, 2, 3))
        if len(left) != WIDTH or len(right) != WIDTH:
            raise SourceError(f"expected {WIDTH} categories on each side", name, number, text=line)
        yield Context(left, cells[1], choices, right, *cells[4:])


def _names(cell: str) -> tuple[str, ...]:
    return tuple(map(unescape, re.findall(r"(?:\\.|[^ ])+", cell)))
