"""A corpus in memory, and the way back to its file."""

import os
import threading
import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress

from morpho.errors import MorphoError, SourceError
from morpho.files.atomic import atomic_write
from morpho.files.decoding import read_blocks
from morpho.files.locking import locked
from morpho.files.streams import COMPRESSED, read_chunks
from morpho.text import conllu
from morpho.text.conllu import boundaries
from morpho.text.conllu.layout import is_plus
from morpho.workbench.refusals import Conflict, Missing
from morpho.workbench.review import pieces
from morpho.workbench.review.plus import PlusFile
from morpho.workbench.stamps import stamp_of

_CODECS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")
# Saving flushes after so many sentences, since the journal's flush may have to wait for ours.
_FLUSHED_SENTENCES = 2000


class CorpusFile:
    """Sentences count from 1. `read_only` says why the file cannot be corrected, or is empty."""

    def __init__(self, path: str, encoding: str | None) -> None:
        if os.path.exists(path) and not os.path.isfile(path):
            raise MorphoError(f"{path}: a corpus must be a regular file")
        self.path = path
        self._stamp = stamp_of(path)
        self._saving = threading.Lock()
        raw = b"".join(read_chunks(path))
        text = b"".join(read_blocks(path, encoding))
        if stamp_of(path) != self._stamp:
            raise Conflict(f"{path} changed while it was being read")
        self.size, self._checksum = len(raw), zlib.crc32(raw)
        self._codec, content = _reversible(raw, text, encoding)
        del raw, text
        self.read_only = self._why_read_only()
        self._plus = PlusFile(content, path) if is_plus(content) else None
        self.pieces = list(self._plus.standard) if self._plus else boundaries.split(content)
        # Parsing all would take seconds. A row of the wrong width shows in the count of tabs.
        for number, piece in enumerate(self.pieces, 1):
            if number == 1 or piece.count(9) % 9:
                self.sentence(number)

    def __len__(self) -> int:
        return len(self.pieces)

    def sentence(self, number: int) -> conllu.Sentence:
        if not 1 <= number <= len(self):
            raise Missing(f"no sentence {number}: {self.path} has {len(self):,}")
        return self.parse(number, self.pieces[number - 1])

    def parse(self, number: int, piece: bytes) -> conllu.Sentence:
        """Any version of a sentence. Its rows' lines count from the start of the piece."""
        try:
            found = list(conllu.parse(pieces.lines_of(piece), self.path))
            if len(found) != 1 or not found[0].words:
                line = found[-1].line if found else 1
                raise SourceError("expected a sentence that begins with word 1", self.path, line)
        except SourceError as error:
            line = error.line + sum(len(each.splitlines()) for each in self.pieces[: number - 1])
            raise SourceError(error.cause, self.path, line, error.column, error.text) from None
        return found[0]

    def edited(self, number: int, changes: Mapping[int, pieces.Cells]) -> bytes:
        """The piece that these changes would make, if the file can hold them."""
        try:
            piece = pieces.edited(self.pieces[number - 1], self.sentence(number), changes)
            written = self._plus.merged(number - 1, piece) if self._plus else piece
            written.decode().encode(self._codec)
        except UnicodeEncodeError as error:
            cause = f"its encoding, {self._codec}, has no {error.object[error.start]!r}"
            raise MorphoError(f"{self.path}: {cause}") from None
        except ValueError as error:
            raise MorphoError(f"{self.path}: {error}") from None
        return piece

    def changed(self) -> bool:
        """Whether another program has changed the file. A save under way does its own check."""
        if not self._saving.acquire(blocking=False):
            return False
        try:
            return stamp_of(self.path) != self._stamp
        finally:
            self._saving.release()

    def save(self, snapshot: Sequence[bytes]) -> None:
        """Replace the file, unless it is no longer the one that was read or last saved."""
        with self._saving, locked(self.path):
            checksum = 0
            snapshot = self._plus.as_written(snapshot) if self._plus else snapshot
            with atomic_write(self.path) as file:
                for start in range(0, len(snapshot), _FLUSHED_SENTENCES):
                    block = b"".join(snapshot[start : start + _FLUSHED_SENTENCES])
                    if self._codec != "utf-8":
                        block = block.decode().encode(self._codec)
                    checksum = zlib.crc32(block, checksum)
                    file.write(block)
                    file.flush()
                    os.fsync(file.fileno())
                written = stamp_of(file.fileno())
                self._check_unchanged()
            self._stamp, self._checksum = written, checksum

    def _check_unchanged(self) -> None:
        """A stamp can miss a quick change of the same size, so the content is compared too."""
        checksum = 0
        with suppress(MorphoError):
            for chunk in read_chunks(self.path):
                checksum = zlib.crc32(chunk, checksum)
        if checksum != self._checksum or stamp_of(self.path) != self._stamp:
            self._stamp = (-1,)
            raise Conflict(f"{self.path} was changed by another program")

    def _why_read_only(self) -> str:
        if self.path.lower().endswith(COMPRESSED):
            return "it is compressed"
        if not self._codec:
            return "its encoding cannot be written back byte for byte"
        folder = os.path.dirname(os.path.realpath(self.path))
        if not all(
            os.access(p, os.W_OK) and os.stat(p).st_mode & 0o222 for p in (self.path, folder)
        ):
            return "it or its folder is write-protected"
        return ""


def _reversible(raw: bytes, text: bytes, encoding: str | None) -> tuple[str, bytes]:
    """The codec that the decoding layer must have used, and `raw` in UTF-8 with nothing tidied."""
    if raw == text and not encoding:
        return "utf-8", raw
    for codec in filter(None, (encoding, *_CODECS)):
        with suppress(UnicodeError):
            own = raw.decode(codec)
            content = own.encode()
            if _tidied(content) == _tidied(text) and own.encode(codec) == raw:
                return codec, content
    return "", text


def _tidied(content: bytes) -> bytes:
    lines = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return lines.replace("\ufeff".encode(), b"").rstrip(b"\n")
