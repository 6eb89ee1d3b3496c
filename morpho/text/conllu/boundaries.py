"""Where sentences begin, found in the bytes without parsing them.

As in the parser, a sentence begins where the count starts again at 1, together with the comments,
ranges and empty nodes before that word. The kernel in `_rows.pyx` takes only input in which a
blank line says the same, and leaves any other to the parser.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from morpho.files._lines import count_lines
from morpho.files.decoding import StrPath, display_name
from morpho.text.conllu.layout import Layout, is_plus
from morpho.text.conllu.parser import looks_like_conllu, parse
from morpho.text.conllu.sentence import Sentence

_FIRST_WORD = re.compile(rb"\n(?:\xef\xbb\xbf)?[ \t]*0*1[ \t]")
_BEFORE_FIRST_WORD = re.compile(rb"(?:\xef\xbb\xbf)?[ \t]*(?:#|1-|0\.|$)")
_WORD_ROW = re.compile(rb"[1-9][0-9.]*\t")
_LONGEST_UNCUT = 1 << 22
# A shorter read from a pipe means that its writer has paused. Few sentences are longer.
_SHORT_BYTES = 1 << 14


class ConlluBatch(NamedTuple):
    """Whole sentences, unparsed."""

    content: bytes
    file: str
    lines_before: int
    layout: Layout | None = None

    def sentences(self) -> Iterator[Sentence]:
        return parse(
            self.content.decode().split("\n"), self.file, self.lines_before + 1, self.layout
        )


def sniff(blocks: Iterator[bytes]) -> tuple[bool, Iterator[bytes]]:
    """Whether the input is CoNLL-U, and all of the input again."""
    head: list[bytes] = []
    size = 0
    for block in blocks:
        head.append(block)
        size += len(block)
        lines = block.decode().split("\n")
        if size > _LONGEST_UNCUT or any(line.strip()[:1] not in ("", "#") for line in lines):
            return looks_like_conllu(lines_in(head)), chain(head, blocks)
    return False, iter(head)


def lines_in(blocks: Iterable[bytes]) -> Iterator[str]:
    return (line for block in blocks for line in block.decode().split("\n")[:-1])


def split(content: bytes) -> list[bytes]:
    """Each sentence of a whole file, with the file's own line ends, so that joined they are it."""
    text = b"\n" + content.replace(b"\r", b"\n")
    ends = [_end_before(text, word.start()) for word in _FIRST_WORD.finditer(text)][1:]
    # Between CR and LF is no place for a cut.
    starts = [end + (content[end - 1 : end + 1] == b"\r\n") for end in ends]
    return [content[start:end] for start, end in pairwise([0, *starts, len(content)])]


def batches(blocks: Iterator[bytes], path: StrPath) -> Iterator[ConlluBatch]:
    """A stream as it arrives, cut before the last sentence, which may be unfinished."""
    file, waiting, lines = display_name(path), b"", 0
    for block in blocks:
        waiting += block
        plus, paused = is_plus(block), path == "-" and len(block) < _SHORT_BYTES
        if not plus and (end := _last_start(waiting, len(block), paused)):
            whole, waiting = waiting[:end], waiting[end:]
            yield ConlluBatch(whole, file, lines)
            lines += count_lines(whole)
        elif plus or len(waiting) > _LONGEST_UNCUT:
            # Other columns, one huge sentence or none: the parser has the limits and the messages.
            for sentence in parse(lines_in(chain([waiting], blocks)), file, lines + 1):
                yield ConlluBatch(str(sentence).encode(), file, sentence.line - 1, sentence.layout)
            return
    if waiting:
        yield ConlluBatch(waiting, file, lines)


def _end_before(text: bytes, end: int) -> int:
    """From the line break before a first word, that which ends the row of an earlier sentence."""
    while end > 0 and _BEFORE_FIRST_WORD.match(text, line := text.rfind(10, 0, end) + 1, end):
        end = line - 1
    return end


def _last_start(text: bytes, fresh: int, paused: bool) -> int:
    """Where the last sentence starts, if in the `fresh` bytes at the end and after another."""
    if paused and text.endswith(b"\n\n") and _WORD_ROW.match(text, text.rfind(10, 0, -2) + 1):
        return len(text)
    for size in min(fresh, _SHORT_BYTES), fresh:
        if words := list(_FIRST_WORD.finditer(text, max(len(text) - size - 1, 0))):
            end = _end_before(text, words[-1].start())
            return end + 1 if end > 0 else 0
    return 0
