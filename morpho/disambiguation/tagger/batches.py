"""Input in pieces of whole sentences, which can be tagged apart and travel to other processes.

A batch ends where the input pauses, so that a live pipe gets its answer at once.
"""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from morpho.errors import warn
from morpho.files.decoding import display_name, read_blocks, source_suffix
from morpho.files.kinds import CONLLU
from morpho.text.conllu import boundaries
from morpho.text.conllu.boundaries import ConlluBatch
from morpho.text.conllu.layout import Layout
from morpho.text.tagged import RawSentence

if TYPE_CHECKING:
    from morpho.disambiguation.tagger import Tagger

INPUTS = ("auto", "text", "lines", "words", "conllu")

_BATCH_TOKENS = 10_000


Batch = ConlluBatch | list[RawSentence]


class Reader:
    """Reads files one after the other, and numbers their sentences through.

    With `among_others`, a file is one of several that each get their own output.
    """

    def __init__(
        self,
        tagger: "Tagger",
        kind: str = "auto",
        encoding: str | None = None,
        among_others: bool = False,
        writes_conllu: bool = False,
    ) -> None:
        self._writes_conllu = writes_conllu
        self._layout: Layout | None = None
        self._among_others = among_others
        self._tagger, self._kind, self._encoding = tagger, kind, encoding
        self._count = 0

    def batches(self, paths: Iterable[str]) -> Iterator[Batch]:
        paths = list(paths)
        is_named = self._among_others or len(paths) > 1
        for path in paths:
            blocks = read_blocks(path, self._encoding)
            is_conllu = self._kind == "conllu"
            if self._kind == "auto":
                is_conllu, blocks = boundaries.sniff(blocks)
                is_conllu = is_conllu or source_suffix(path) in CONLLU
            for batch in (
                boundaries.batches(blocks, path) if is_conllu else self._raw(blocks, path, is_named)
            ):
                if self._writes_conllu:
                    self._check_columns(batch, path)
                yield batch

    def _check_columns(self, batch: Batch, path: str) -> None:
        """CoNLL-U Plus is written back in its own columns, whether or not they suit."""
        layout = batch.layout if isinstance(batch, ConlluBatch) else None
        if layout == self._layout:
            return
        name = display_name(path)
        tags = ["XPOS"] if self._tagger.column == "xpos" else ["UPOS", "FEATS"]
        if layout is None:
            warn(f"{name} follows a file with other columns; --output-dir keeps the two apart")
        elif lacking := layout.lacking(["LEMMA", *tags]):
            warn(f"{name} has no column {lacking}, so that part of the result is not written")
        self._layout = layout

    def _raw(self, blocks: Iterator[bytes], path: str, is_named: bool) -> Iterator[Batch]:
        name = os.path.basename(display_name(path)).encode(errors="replace").decode()
        document = re.sub(r"\s", "_", name) if is_named else ""
        prefix = f"{document}-" if self._among_others else ""
        # Valid CoNLL-U is in NFC.
        pieces = (unicodedata.normalize("NFC", block.decode()) for block in blocks)
        if self._kind == "words":
            from morpho.text.tokeniser.vertical import vertical_spans

            groups = vertical_spans(pieces, display_name(path))
        else:
            groups = self._tagger.tokeniser.batches(pieces, self._kind == "lines", prompt=False)
        for spans in groups:
            batch, size = [], 0
            for span in spans:
                self._count += 1
                forms = "\t".join(span.forms)
                text = span.text
                if "\n" in forms:  # a word that was broken at a line's end
                    whole = ["".join(form.split()) for form in span.forms]
                    forms, text = "\t".join(whole), "".join(span.spaced(whole)[1:])
                gaps: tuple[tuple[int, str], ...] = ()
                if "  " in text or not text.isprintable():
                    text, after = " ".join(text.split()), enumerate(span.gaps[1:])
                    gaps = tuple(
                        (at, g) for at, g in after if g.strip(" ") or g[1:] if "\n" not in g
                    )
                layout = span.spaces, span.paragraph, gaps
                batch.append(RawSentence(self._count, text, forms, *layout, document, prefix))
                document = ""
                size += len(span.forms)
                if size >= _BATCH_TOKENS:
                    yield batch
                    batch, size = [], 0
            if batch:
                yield batch
