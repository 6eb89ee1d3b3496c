"""Turning one batch into output."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from morpho.disambiguation.tagger import Tagger
from morpho.disambiguation.tagger.batches import Batch, Reader
from morpho.files.atomic import atomic_write
from morpho.text.conllu._rows import tidy_sentences
from morpho.text.conllu.boundaries import ConlluBatch
from morpho.text.formats import Writer
from morpho.text.tagged import AnySentence, Tagged
from morpho.text.token import Token

if TYPE_CHECKING:
    from morpho.analysis.tagset import Tagset


class Job:
    """`job(batch)` is the batch's output. A job travels to other processes with its tagger."""

    def __init__(
        self,
        tagger: Tagger,
        format: str = "conllu",
        trace: bool = False,
        tagset: "Tagset | None" = None,
        particles: bool = False,
    ) -> None:
        self._particles = particles
        self.tagger, self._format, self._trace, self._tagset = tagger, format, trace, tagset
        self._write = Writer(format, "tag").write_tagged

    def __reduce__(self) -> tuple[Any, ...]:
        return Job, (self.tagger, self._format, self._trace, self._tagset, self._particles)

    def __call__(self, batch: Batch) -> bytes:
        pairs = self._tag(batch)
        if self._particles:
            pairs = ((each, self.tagger.with_particles(tokens)) for each, tokens in pairs)
        done = (Tagged(*pair, self.tagger.column, self._trace) for pair in pairs)
        if self._tagset:
            done = (tagged.converted(self._tagset, self.tagger.boundary) for tagged in done)
        return b"".join(map(self._write, done))

    def reader(self, kind: str, encoding: str | None, among_others: bool = False) -> Reader:
        return Reader(self.tagger, kind, encoding, among_others, self._format == "conllu")

    def _tag(self, batch: Batch) -> Iterable[tuple[AnySentence, list[Token]]]:
        if isinstance(batch, ConlluBatch):
            tidy = None if batch.layout else tidy_sentences(batch.content)
            if tidy is None:
                return self.tagger.tag_sentences(batch.sentences())
            return zip(tidy, self.tagger.tag_given([each.words for each in tidy]), strict=True)
        forms = (sentence.forms.split("\t") for sentence in batch)
        return zip(batch, self.tagger.tag_all(forms), strict=True)


def tag_file(
    job: Job,
    source: str,
    target: str,
    kind: str,
    encoding: str | None,
    run_all: Callable[[Iterable[Batch]], Iterable[bytes]] | None = None,
    among_others: bool = False,
) -> None:
    """Write the output for one file, whole or not at all. `run_all` may share out the work."""
    batches = job.reader(kind, encoding, among_others).batches([source])
    with atomic_write(target) as file:
        file.writelines(run_all(batches) if run_all else map(job, batches))
