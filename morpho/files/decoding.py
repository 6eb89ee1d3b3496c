"""The one way from a user's text file to text.

A byte-order mark names the encoding, and so do the zero bytes of unmarked UTF-16. Anything else
is UTF-8 until a byte proves that it is not. If only ASCII came before, the rest is read as
Windows-1252, with a notice; a file that mixes both is refused, since either reading would spoil
some words. CRLF and CR become LF, and the last line gets its LF.
"""

import codecs
import re
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain
from typing import cast

from morpho import limits
from morpho.errors import SourceError, UsageError, warn
from morpho.files._lines import count_lines
from morpho.files.streams import StrPath, display_name, read_chunks, source_suffix

__all__ = ["StrPath", "display_name", "read_blocks", "read_lines", "read_text", "source_suffix"]

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_TOO_MANY_FOR_CHANCE = 4
_ADVICE = "name its encoding with --encoding"


def read_lines(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """Every line of `path`, blank ones too, without its line end. `-` is standard input."""
    for block in read_blocks(path, encoding):
        yield from block.decode().split("\n")[:-1]


def read_text(path: StrPath, encoding: str | None = None) -> str:
    text = bytearray()
    for block in read_blocks(path, encoding):
        text += block
        if len(text) > limits.MAX_TEXT_BYTES:
            cause = f"longer than the limit of {limits.MAX_TEXT_BYTES >> 20} MiB"
            raise SourceError(cause, display_name(path))
    return text.decode()


def read_blocks(path: StrPath, encoding: str | None = None) -> Iterator[bytes]:
    """Runs of whole lines in valid UTF-8, each line ending in LF, as soon as they arrive."""
    return _Decoder(display_name(path), encoding and _codec_name(encoding)).run(read_chunks(path))


def declared_encoding(path: StrPath) -> str | None:
    """What the first line of an XML file declares, unless that is Unicode, which is detected."""
    with closing(cast("Generator[bytes, None, None]", read_chunks(path))) as chunks:
        head = next(chunks, b"")
    found = re.match(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", head)
    return found[1].decode() if found and not found[1].lower().startswith(b"utf") else None


def _codec_name(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, UnicodeError):
        raise UsageError(f"unknown encoding {encoding!r}") from None
    return codecs.lookup(encoding).name.removesuffix("-sig")


def _marked_encoding(head: bytes) -> str | None:
    return next((name for mark, name in _MARKS if head.startswith(mark)), None)


def _unmarked_utf16(head: bytes) -> str | None:
    """Spaces, line ends and Latin letters put zeros in every other byte, and only there."""
    even, odd = head[0:4096:2].count(0), head[1:4096:2].count(0)
    zeros = max(even, odd)
    # A stray zero or two in a short text prove nothing, if its lines end in single bytes.
    if re.search(rb"[^\0]\n(?:[^\0]|\Z)", head[:4096]) and not re.search(
        rb"\0\n|\n\0", head[:4096]
    ):
        return None
    if zeros * 40 < len(head[:4096]) or min(even, odd) * 10 > zeros:
        return None
    return "utf-16-be" if even > odd else "utf-16-le" if odd else None


def _letters_in_utf8(block: bytes) -> int:
    """How many letters are valid UTF-8; 0 if so few that Windows-1252 may form them by chance."""
    plain = len(block.decode("ascii", errors="ignore"))
    valid = len(block.decode(errors="ignore")) - plain
    others = len(block.decode(errors="replace")) - plain
    return valid if valid * 10 > others else 0


def _starts_utf8_letter(block: bytes, at: int) -> bool:
    return block[at] >= 0xC2 and 0x80 <= block[at + 1] < 0xC0


class _Decoder:
    def __init__(self, name: str, encoding: str | None) -> None:
        self.name = name
        self.encoding = encoding
        self.lines_done = 0
        self.only_ascii = True
        self.fallen_back = False

    def run(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        head = b""
        for chunk in chunks:
            head += chunk
            if not any(mark != head and mark.startswith(head) for mark, _ in _MARKS):
                break
        self.encoding = _marked_encoding(head) or self.encoding or _unmarked_utf16(head)
        if self.encoding in ("utf-16", "utf-32"):
            self.encoding = _unmarked_utf16(head) or f"{self.encoding}-le"
        chunks = chain([head], chunks)
        if self.encoding not in (None, "utf-8"):
            chunks = self._transcoded(chunks, str(self.encoding))
        for block in self._whole_lines(chunks):
            if 0 in block:
                raise self._error("a zero byte: this is not a text file", block, block.index(0))
            if not block.isascii():
                block = self._as_utf8(block)
                # Files that were joined keep a mark at each seam.
                block = block.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
            yield block
            self.lines_done += count_lines(block)

    def _transcoded(self, chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(encoding)()
        try:
            for chunk in chunks:
                yield decoder.decode(chunk).encode()
            yield decoder.decode(b"", final=True).encode()
        except UnicodeError as error:
            line = self.lines_done + 1
            if isinstance(error, UnicodeDecodeError):
                line += error.object[: error.start].decode(encoding, "replace").count("\n")
            raise SourceError(f"not valid {encoding}; {_ADVICE}", self.name, line) from None

    def _whole_lines(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        unfinished = bytearray()
        after_cr = False
        for chunk in filter(None, chunks):
            if after_cr:
                chunk = chunk.removeprefix(b"\n")
            after_cr = chunk.endswith(b"\r")
            if 13 in chunk:
                chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if end := chunk.rfind(10) + 1:
                yield b"".join((unfinished, chunk[:end]))
                unfinished.clear()
            unfinished += chunk[end:]
            if len(unfinished) > limits.MAX_LINE_BYTES:
                cause = f"the line is longer than the limit of {limits.MAX_LINE_BYTES >> 20} MiB"
                raise SourceError(cause, self.name, self.lines_done + 1)
        if unfinished.removeprefix(codecs.BOM_UTF8):
            yield bytes(unfinished) + b"\n"

    def _as_utf8(self, block: bytes) -> bytes:
        if not self.fallen_back:
            try:
                block.decode()
            except UnicodeDecodeError as error:
                self._fall_back(block, error.start)
            else:
                self.only_ascii = False
                return block
        elif _letters_in_utf8(block) >= _TOO_MANY_FOR_CHANCE:
            offset = next(at for at in range(len(block)) if _starts_utf8_letter(block, at))
            cause = "this is UTF-8, but earlier lines are not; save the whole file in one encoding"
            raise self._error(cause, block, offset)
        try:
            return block.decode("cp1252").encode()
        except UnicodeDecodeError as error:
            cause = f"byte 0x{block[error.start]:02X} is neither UTF-8 nor Windows-1252; {_ADVICE}"
            raise self._error(cause, block, error.start) from None

    def _fall_back(self, block: bytes, offset: int) -> None:
        if self.encoding or not self.only_ascii or _letters_in_utf8(block):
            cause = (
                f"byte 0x{block[offset]:02X} is not UTF-8, as the rest of the file is; "
                f"repair the line, or {_ADVICE}"
            )
            raise self._error(cause, block, offset)
        warn(f"{self.name}: not UTF-8, so read as Windows-1252; --encoding names another encoding")
        self.fallen_back = True

    def _error(self, cause: str, block: bytes, offset: int) -> SourceError:
        start = block.rfind(10, 0, offset) + 1
        line = self.lines_done + block.count(10, 0, start) + 1
        column = len(block[start:offset].decode(errors="replace")) + 1
        text = block[start : block.index(10, offset)].decode(errors="replace")
        return SourceError(cause, self.name, line, column, text)
