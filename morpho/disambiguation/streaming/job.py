"""Turning one batch into output."""

from collections.abc import Callable, Iterable
from typing import Any

from morpho.disambiguation.perceptron import Perceptron
from morpho.disambiguation.streaming.batches import Batch, ConlluBatch, Reader
from morpho.disambiguation.streaming.direct import DirectTagger
from morpho.disambiguation.tagger import Tagger
from morpho.files.atomic import atomic_write

FORMATS = ("conllu", "tsv", "jsonl", "cg3", "apertium", "lemmas")


class Job:
    """`job(batch)` is the batch's output. A job travels to other processes with its tagger."""

    def __init__(self, tagger: Tagger, format: str = "conllu", trace: bool = False) -> None:
        self.tagger, self._format, self._trace = tagger, format, trace
        self._direct: DirectTagger | None = None
        first, *others = tagger.backends
        if isinstance(first, Perceptron) and not others and format == "conllu" and not trace:
            self._direct = DirectTagger(first, tagger.column)

    def __reduce__(self) -> tuple[Any, ...]:
        return Job, (self.tagger, self._format, self._trace)

    def __call__(self, batch: Batch) -> bytes:
        if self._direct and (output := self._direct.tag(batch)) is not None:
            return output
        from morpho.disambiguation.streaming.output import Writer

        writer = Writer(self._format, self.tagger.column, self._trace)
        if isinstance(batch, ConlluBatch):
            parts = [writer.given(*done) for done in self.tagger.tag_sentences(batch.sentences())]
        else:
            tagged = self.tagger.tag_all([sentence.forms.split(" ") for sentence in batch])
            parts = list(map(writer.raw, batch, tagged))
        return "".join(parts).encode()


def tag_file(
    job: Job,
    source: str,
    target: str,
    kind: str,
    encoding: str | None,
    run_all: Callable[[Iterable[Batch]], Iterable[bytes]] | None = None,
) -> None:
    """Write the output for one file, whole or not at all. `run_all` may share out the work."""
    batches = Reader(job.tagger, kind, encoding).batches([source])
    with atomic_write(target) as file:
        file.writelines(run_all(batches) if run_all else map(job, batches))
