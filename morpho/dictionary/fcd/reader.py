"""Answer from a front-coded dictionary without unpacking it.

A lookup is a binary search over the first forms of the blocks, then a walk through one block.
"""

import zlib
from collections.abc import Iterator
from typing import Any

from morpho.cache.locks import lazy
from morpho.dictionary.entry import Batch, Entry, Row, reading_weights
from morpho.dictionary.fcd._decode import CODE_LENGTHS_SIZE, Blocks
from morpho.dictionary.fcd.header import (
    CHECKED_FROM,
    COUNTERS,
    HEADER,
    HUFFMAN,
    MAGIC,
    VERSION,
    Header,
)
from morpho.dictionary.fcd.huffman import from_nibbles
from morpho.errors import ModelError, MorphoError
from morpho.files.streams import StrPath, display_name, read_chunks


class PackedDictionary:
    """An `.fcd` file, read-only and safe to share between threads.

    `tags` is its translation table, commonest tag first. Iterating gives every `Entry`, in
    the order of the forms.
    """

    def __init__(self, content: bytes, origin: str = "dictionary") -> None:
        self._content = content
        self._origin = origin
        if not content.startswith(MAGIC):
            raise ModelError(
                f"{origin}: not a front-coded dictionary; `morpho dict pack` makes one"
            )
        try:
            self._header = self._read_header()
            self.tags, self._blocks = self._read_body()
        except ValueError as error:
            raise self._damaged(error) from None

    @classmethod
    def open(cls, path: StrPath) -> "PackedDictionary":
        chunks: list[bytes] = []
        try:
            for chunk in read_chunks(path):
                chunks.append(chunk)
                if not MAGIC.startswith(chunks[0][: len(MAGIC)]):
                    break
        except MorphoError as error:
            raise ModelError(str(error)) from error
        return cls(b"".join(chunks), display_name(path))

    @property
    def huffman(self) -> bool:
        return bool(self._header.flags & HUFFMAN)

    def __len__(self) -> int:
        return self._header.entries

    def __iter__(self) -> Iterator[Entry]:
        return self.starting_with("")

    def entries(self, form: str) -> list[Entry]:
        """The entries of exactly this form."""
        return _entries(*self._rows_of(form))

    def lookup(self, form: str) -> list[tuple[str, str, float]]:
        """The lemma, tag and weight of each reading. The most used reading weighs 0."""
        rows, counts = self._rows_of(form)
        if not any(counts):
            return [(lemma, tag, 0.0) for _, lemma, tag in rows]
        weights = reading_weights(counts)
        return [(row[1], row[2], weight) for row, weight in zip(rows, weights, strict=True)]

    def by_lemma(self, lemma: str) -> list[tuple[str, str]]:
        """The form and tag of each entry of a lemma. The first call indexes the lemmas."""
        key = _key(lemma)
        blocks = sorted(self._lemma_blocks.get(key.decode(errors="replace"), ()))
        return [(row[0], row[2]) for (block,) in blocks for row in self._read(block, lemma=key)[0]]

    def starting_with(self, prefix: str) -> Iterator[Entry]:
        """The entries whose form has this prefix."""
        for block in range(self._find(_key(prefix)), self._blocks.count):
            for entry in _entries(*self._read(block)):
                if entry.form.startswith(prefix):
                    yield entry
                elif entry.form > prefix:
                    return

    def batches(self) -> Iterator[Batch]:
        """Every row, a block at a time, which is quicker than iterating."""
        for block in range(self._blocks.count):
            rows, counts = self._read(block)
            yield Batch(rows, counts if self._header.flags & COUNTERS else None)

    def __reduce__(self) -> tuple[Any, ...]:
        return PackedDictionary, (self._content, self._origin)

    @lazy
    def _lemma_blocks(self) -> Any:
        """A trie from each lemma to its blocks, as compact as the dictionary that it indexes."""
        import marisa_trie

        pairs = [
            (lemma, (block,))
            for block in range(self._blocks.count)
            for lemma in {row[1] for row in self._read(block, tags=False)[0]}
        ]
        return marisa_trie.RecordTrie(">I", pairs)

    def _rows_of(self, form: str) -> tuple[list[Row], list[int]]:
        key = _key(form)
        return self._read(self._find(key), form=key)

    def _find(self, key: bytes) -> int:
        try:
            return self._blocks.find(key)
        except ValueError as error:
            raise self._damaged(error) from None

    def _read(
        self, block: int, form: bytes | None = None, lemma: bytes | None = None, tags: bool = True
    ) -> tuple[list[Row], list[int]]:
        try:
            return self._blocks.read(block, form, lemma, tags)
        except ValueError as error:
            raise self._damaged(error) from None

    def _read_header(self) -> Header:
        content = self._content
        if len(content) < HEADER.size:
            raise ValueError("it ends too early")
        header = Header(*HEADER.unpack_from(content))
        if header.version != VERSION:
            raise ModelError(
                f"{self._origin}: .fcd version {header.version} is unknown to this morpho, which "
                f"reads version {VERSION}; the file is damaged or needs a newer morpho"
            )
        if header.size != len(content):
            raise ValueError(f"it has {len(content)} bytes of {header.size}")
        if header.checksum != zlib.crc32(memoryview(content)[CHECKED_FROM:]):
            raise ValueError("the checksum does not match")
        counts_fit = header.forms <= header.entries <= 8 * header.size and header.block_forms
        if header.flags & ~(COUNTERS | HUFFMAN) or not counts_fit:
            raise ValueError("the header is impossible")
        return header

    def _read_body(self) -> tuple[tuple[str, ...], Blocks]:
        header, view = self._header, memoryview(self._content)
        lengths_at = HEADER.size + header.table_size
        index_at = lengths_at + (CODE_LENGTHS_SIZE // 2 if self.huffman else 0)
        blocks_at = index_at + 4 * -(-header.forms // header.block_forms)
        if blocks_at > len(view):
            raise ValueError("a table lies outside the file")
        table = str(view[HEADER.size : lengths_at], "utf-8")
        if any(character in table for character in "\0\t\r"):
            raise ValueError("a tag holds a control character")
        tags = table.split("\n")[:-1]
        lengths = from_nibbles(bytes(view[lengths_at:index_at])) if self.huffman else None
        index, data = view[index_at:blocks_at], view[blocks_at:]
        counted = bool(header.flags & COUNTERS)
        blocks = Blocks(index, data, lengths, tags, header.forms, header.block_forms, counted)
        return tuple(tags), blocks

    def _damaged(self, error: ValueError) -> ModelError:
        cause = "a word is not UTF-8" if isinstance(error, UnicodeError) else error
        return ModelError(f"{self._origin}: damaged file: {cause}")


def read_fcd(path: StrPath, _options: object) -> Iterator[Batch]:
    return PackedDictionary.open(path).batches()


def _key(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


def _entries(rows: list[Row], counts: list[int]) -> list[Entry]:
    return [Entry(*row, count) for row, count in zip(rows, counts, strict=True)]
