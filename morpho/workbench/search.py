"""Queries over a corpus that is being corrected.

To index a million words takes seconds, so it is done once. The sentences that were corrected since
are indexed apart, in their old and in their new version: counts are then all - old + new.
"""

import heapq
import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from morpho.corpus.induction import Hierarchy, induce
from morpho.corpus.query import Corpus, Hit
from morpho.errors import MorphoError
from morpho.text.conllu.sentence import Row, Sentence
from morpho.workbench.review.corpus_file import CorpusFile
from morpho.workbench.review.review import Review

_MOST_APART = 1000


class Classes:
    """The tagset that was given, or else one induced from the corpus when it is first needed."""

    def __init__(self, file: str | None, corpus: str | None, encoding: str | None) -> None:
        self._given = Hierarchy.load(file) if file else None
        self._corpus, self._encoding = corpus, encoding

    @cached_property
    def hierarchy(self) -> Hierarchy | MorphoError:
        if self._given or not self._corpus:
            return self._given or MorphoError("start with a treebank, or with --tagset FILE")
        try:
            return induce(self._corpus, encoding=self._encoding)
        except MorphoError as error:
            return error

    def classify(self, form: str, upos: str, xpos: str) -> str:
        found = self.hierarchy
        return found.classify(form, upos, xpos) if isinstance(found, Hierarchy) else xpos


class _Index:
    def __init__(self, file: CorpusFile, classes: Classes) -> None:
        self.file, self._classes = file, classes
        self.pieces = list(file.pieces)
        self._documents: list[str] = []
        self.corpus = Corpus.from_sentences(self._sentences(), file.path, classes)

    def _sentences(self) -> Iterator[Sentence]:
        document = ""
        for number, piece in enumerate(self.pieces, 1):
            sentence = self.file.parse(number, piece)
            document = sentence.get_comment("newdoc id") or document
            self._documents.append(document)
            yield sentence

    def part(self, numbers: Sequence[int], pieces: Sequence[bytes]) -> Corpus:
        """These sentences, and a last one that has every attribute, so that none is unknown."""
        sentences = [self.file.parse(number, pieces[number - 1]) for number in numbers]
        for number, sentence in zip(numbers, sentences, strict=True):
            sentence.set_comment("sent_id", sentence.get_comment("sent_id") or str(number))
            sentence.set_comment("newdoc id", self._documents[number - 1])
        names = "|".join(f"{name}=_" for name in self.corpus.attributes)
        sentences.append(Sentence([Row("1", "_", misc=names)]))
        return Corpus.from_sentences(sentences, self.file.path, self._classes)


class Snapshot:
    """The corpus as it is at one moment."""

    def __init__(self, index: _Index) -> None:
        pieces = list(index.file.pieces)
        pairs = enumerate(zip(index.pieces, pieces, strict=True), 1)
        self.changed = [number for number, (old, new) in pairs if old != new]
        self.whole = index.corpus
        self.old = index.part(self.changed, index.pieces)
        self.new = index.part(self.changed, pieces)

    def count(self, query: str, by: Sequence[str], strategy: str) -> Counter[tuple[str, ...]]:
        counts = self.whole.count(query, by, strategy)
        counts.update(self.new.count(query, by, strategy))
        return counts - self.old.count(query, by, strategy)

    def hits(self, query: str, strategy: str, start: int, stop: int) -> list[tuple[int, Hit]]:
        """Each with the number of its sentence."""
        changed = set(self.changed)
        kept = (
            (hit.sentence + 1, hit)
            for hit in self.whole.search(query, strategy)
            if hit.sentence + 1 not in changed
        )
        renewed = (
            (self.changed[hit.sentence], hit)
            for hit in self.new.search(query, strategy)
            if hit.sentence < len(self.changed)
        )
        return list(islice(heapq.merge(kept, renewed, key=lambda pair: pair[0]), start, stop))


class Search:
    def __init__(self, review: Review, classes: Classes) -> None:
        self._review, self._classes = review, classes
        self._index: _Index | None = None
        self._lock = threading.Lock()

    def snapshot(self) -> Snapshot:
        with self._lock:
            file = self._review.corpus
            if self._index and self._index.file is file:
                snapshot = Snapshot(self._index)
                nothing_new = set(snapshot.new.attributes) <= set(snapshot.whole.attributes)
                if nothing_new and len(snapshot.changed) <= _MOST_APART:
                    return snapshot
            self._index = _Index(file, self._classes)
            return Snapshot(self._index)
