"""CoNLL-U as the bytes of each sentence, which are parsed on demand and edited cell by cell.

Pieces are UTF-8, but keep the file's own line ends, byte-order marks and stray spaces, so joined
and encoded they are the file again.
"""

import codecs
import re
import zlib
from collections.abc import Mapping
from typing import NamedTuple

from morpho.text.conllu.layout import STANDARD
from morpho.text.conllu.sentence import Row, Sentence

_MARK = codecs.BOM_UTF8
_CELL = re.compile(r"[^\t\r\n]*(?:\t|(?=[\r\n]|\Z))")


class Cells(NamedTuple):
    """The columns of a word that a correction may change."""

    lemma: str
    upos: str
    xpos: str
    feats: str
    misc: str

    @classmethod
    def of(cls, row: Row) -> "Cells":
        return cls(row.lemma, row.upos, row.xpos, row.feats, row.misc)


def lines_of(piece: bytes) -> list[str]:
    return [line.removeprefix(_MARK).decode() for line in piece.splitlines()]


def edited(piece: bytes, sentence: Sentence, changes: Mapping[int, Cells]) -> bytes:
    """The piece that parsed as `sentence`, with new cells for some of its words (from 1)."""
    lines = piece.splitlines(keepends=True)
    words, names = sentence.words, sentence.layout.names if sentence.layout else STANDARD
    for word, cells in changes.items():
        index = words[word - 1].line - 1
        lines[index] = _edited_line(lines[index].decode(), words[word - 1], cells, names).encode()
    return b"".join(lines)


def key_of(sentence: Sentence) -> str:
    """What tells a sentence from the others, wherever in the file it moves and however tagged."""
    parts = [sentence.get_comment("sent_id") or "", *(row.form for row in sentence.words)]
    return f"{zlib.crc32(chr(9).join(parts).encode()):08x}"


def _edited_line(line: str, row: Row, cells: Cells, names: tuple[str, ...]) -> str:
    indent = len(line) - len(line.lstrip("\ufeff").lstrip())
    tabbed = "\t" in line.strip()
    spans = list((_CELL if tabbed else re.compile(r"\S+")).finditer(line, indent))
    changed = {
        field.upper(): new
        for field, old, new in zip(Cells._fields, Cells.of(row), cells, strict=True)
        if new != old
    }
    if lacking := changed.keys() - names:
        raise ValueError(f"it has no column {' or '.join(sorted(lacking))}")
    for place, new in sorted(((names.index(n), new) for n, new in changed.items()), reverse=True):
        if " " in new and not tabbed:
            raise ValueError("a row without tabs cannot hold a space")
        start, written = spans[place].start(), spans[place][0].strip()
        start += spans[place][0].index(written)
        line = line[:start] + new + line[start + len(written) :]
    return line
