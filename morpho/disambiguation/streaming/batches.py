"""Input in pieces of whole sentences, which can be tagged apart and travel to other processes.

A batch ends where the input pauses, so that a live pipe gets its answer at once.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from morpho.errors import SourceError
from morpho.files._lines import count_lines
from morpho.files.decoding import display_name, read_blocks, source_suffix
from morpho.text import conllu

if TYPE_CHECKING:
    from morpho.disambiguation.tagger import Tagger

INPUTS = ("auto", "text", "lines", "conllu")

_BATCH_TOKENS = 10_000
_BATCH_BYTES = 1 << 18
_LONGEST_UNCUT = 1 << 22
_TYPED_BYTES = 1 << 14
_WORD_ROW = re.compile(rb"[1-9][0-9.]*\t")
_SENTENCE_STARTS = (b"#", b"1\t", b"1-", b"0.")


class ConlluBatch(NamedTuple):
    content: bytes
    file: str
    lines_before: int

    def sentences(self) -> Iterator[conllu.Sentence]:
        return _parse(self.content.decode().split("\n"), self.file, self.lines_before)


class RawSentence(NamedTuple):
    number: int
    text: str
    #: The tokens, with blanks between them.
    forms: str
    #: For each token, whether white space follows it.
    spaces: bytes
    paragraph: bool

    def comments(self) -> str:
        return "# newpar\n" * self.paragraph + f"# sent_id = {self.number}\n# text = {self.text}\n"


Batch = ConlluBatch | list[RawSentence]


class Reader:
    """Reads files one after the other, and numbers their sentences through."""

    def __init__(self, tagger: "Tagger", kind: str = "auto", encoding: str | None = None) -> None:
        self._tagger, self._kind, self._encoding = tagger, kind, encoding
        self._count = 0

    def batches(self, paths: Iterable[str]) -> Iterator[Batch]:
        for path in paths:
            blocks = read_blocks(path, self._encoding)
            is_conllu = self._kind == "conllu"
            if self._kind == "auto":
                is_conllu, blocks = _sniff(blocks)
                is_conllu = is_conllu or source_suffix(path) in (".conllu", ".conll")
            yield from _cut(blocks, path) if is_conllu else self._tokenise(blocks)

    def _tokenise(self, blocks: Iterator[bytes]) -> Iterator[Batch]:
        # Valid CoNLL-U is in NFC.
        pieces = (unicodedata.normalize("NFC", block.decode()) for block in blocks)
        for spans in self._tagger.tokeniser.batches(pieces, self._kind == "lines", prompt=False):
            batch, size = [], 0
            for span in spans:
                self._count += 1
                forms = " ".join(span.forms)
                text = span.text
                if "  " in text or not text.isprintable():
                    text = " ".join(text.split())
                batch.append(RawSentence(self._count, text, forms, span.spaces, span.paragraph))
                size += len(span.forms)
                if size >= _BATCH_TOKENS:
                    yield batch
                    batch, size = [], 0
            if batch:
                yield batch


def _parse(lines: Iterable[str], file: str, lines_before: int) -> Iterator[conllu.Sentence]:
    try:
        yield from conllu.parse(lines, file)
    except SourceError as error:
        line = error.line + lines_before
        raise SourceError(error.cause, file, line, error.column, error.text) from None


def _sniff(blocks: Iterator[bytes]) -> tuple[bool, Iterator[bytes]]:
    """Whether the input is CoNLL-U, and all of the input again."""
    head: list[bytes] = []
    size = 0
    for block in blocks:
        head.append(block)
        size += len(block)
        lines = block.decode().split("\n")
        if size > _LONGEST_UNCUT or any(line.strip()[:1] not in ("", "#") for line in lines):
            return conllu.looks_like_conllu(lines), chain(head, blocks)
    return False, iter(head)


def _cut(blocks: Iterator[bytes], path: str) -> Iterator[ConlluBatch]:
    file, waiting, lines = display_name(path), b"", 0
    for block in blocks:
        searched = max(len(waiting) - 4, 0)
        waiting += block
        if end := _last_break(waiting, searched, path == "-" and len(block) < _TYPED_BYTES):
            whole, waiting = waiting[:end], waiting[end:]
            yield ConlluBatch(whole, file, lines)
            lines += count_lines(whole)
        elif len(waiting) > _LONGEST_UNCUT:
            yield from _rewritten(chain([waiting], blocks), file, lines)
            return
    if waiting:
        yield ConlluBatch(waiting, file, lines)


def _last_break(content: bytes, start: int, live: bool) -> int:
    """The end of the last blank line that is sure to stand between two sentences, or 0."""
    at = len(content)
    while (at := content.rfind(b"\n\n", start, at + 1)) > 0:
        after_word = _WORD_ROW.match(content, content.rfind(b"\n", 0, at) + 1)
        begins = content.startswith(_SENTENCE_STARTS, at + 2) or (live and at + 2 == len(content))
        if after_word and begins:
            return at + 2
    return 0


def _rewritten(blocks: Iterator[bytes], file: str, lines_before: int) -> Iterator[ConlluBatch]:
    """For a file without plain blank lines, where only the parser can tell the sentences apart."""
    lines = (line for block in blocks for line in block.decode().split("\n")[:-1])
    content = bytearray()
    for sentence in _parse(lines, file, lines_before):
        content += str(sentence).encode()
        if len(content) > _BATCH_BYTES:
            yield ConlluBatch(bytes(content), file, 0)
            content.clear()
    yield ConlluBatch(bytes(content), file, 0)
