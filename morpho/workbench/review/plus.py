"""A CoNLL-U Plus file under review.

The workbench works on sentences in the ten standard columns. Saving puts the cells that have
changed into the file's own rows, and leaves every other byte as it was.
"""

from collections.abc import Sequence
from itertools import pairwise

from morpho.text import conllu
from morpho.text.conllu.layout import declared_columns
from morpho.workbench.review.pieces import Cells, edited, lines_of


class PlusFile:
    def __init__(self, content: bytes, path: str) -> None:
        lines, starts = content.splitlines(keepends=True), []
        self._layouts, self.standard = [], []
        for sentence in conllu.parse(lines_of(content), path):
            starts.append(sentence.line - 1)
            self._layouts.append(sentence.layout)
            comments = [line for line in sentence.comments if declared_columns(line) is None]
            self.standard.append(str(conllu.Sentence(sentence.rows, comments)).encode())
        self._written = [b"".join(lines[a:b]) for a, b in pairwise([0, *starts[1:], len(lines)])]

    def as_written(self, pieces: Sequence[bytes]) -> list[bytes]:
        return [
            self._written[at] if piece == self.standard[at] else self.merged(at, piece)
            for at, piece in enumerate(pieces)
        ]

    def merged(self, at: int, piece: bytes) -> bytes:
        """The file's sentence with the cells of a standard `piece`."""
        (old,) = conllu.parse(lines_of(self._written[at]), layout=self._layouts[at])
        (new,) = conllu.parse(lines_of(piece))
        return edited(self._written[at], old, dict(enumerate(map(Cells.of, new.words), 1)))
