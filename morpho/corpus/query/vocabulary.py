"""The distinct values of a stored field, decoded only as far as a query needs them.

Cutting a large vocabulary into strings takes longer than searching the corpus. So a plain word is
looked for in the bytes, and the words of a concordance are decoded one by one.
"""

from collections.abc import Iterator

from morpho.cache.locks import lazy
from morpho.corpus.query import values
from morpho.corpus.query._arrays import line_starts
from morpho.corpus.query.syntax import Value
from morpho.folding import composed, unaccented


class Vocabulary:
    """`text` has each value in UTF-8 before an LF; `folded` is the same after `composed`."""

    def __init__(self, text: bytes, folded: bytes | None = None) -> None:
        self.text = text
        self.folded = composed(text.decode()).encode() if folded is None else folded
        self._starts = memoryview(line_starts(text)).cast("Q")
        if self.folded is not text and self.folded.count(b"\n") != len(self):
            raise ValueError("the folded values differ in number")

    @classmethod
    def of(cls, texts: list[str]) -> "Vocabulary":
        return cls("\n".join([*texts, ""]).encode())

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, number: int) -> str:
        line = self.text[self._starts[number] : self._starts[number + 1] - 1]
        return line.decode(errors="replace")

    def __iter__(self) -> Iterator[str]:
        return iter(_lines(self.text))

    @lazy
    def folded_values(self) -> list[str]:
        return _lines(self.folded)

    def matching(self, value: Value) -> bytes:
        """A byte for each of the values: 1 where it matches."""
        if value.ignore_accents:
            bare = unaccented(self.folded.decode(errors="replace"))
            return values.matching(value, bare.split("\n")[:-1])
        if not values.is_plain(value):
            return values.matching(value, self.folded_values)
        table = bytearray(len(self))
        lines = b"\n" + self.folded
        wanted = f"\n{composed(value.text)}\n".encode(errors="surrogatepass")
        number = done = 0
        place = lines.find(wanted) if "\n" not in value.text else -1
        while place >= 0:
            number, done = number + lines.count(b"\n", done, place), place
            table[number] = 1
            place = lines.find(wanted, place + 1)
        return bytes(table)


def _lines(text: bytes) -> list[str]:
    return text.decode(errors="replace").split("\n")[:-1]
