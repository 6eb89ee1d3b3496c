"""A text's words with the readings that a model would give to cascade rules, to try those on."""

from collections.abc import Iterator

from morpho.analysis.analyser import Analyser
from morpho.disambiguation.candidates.gold import read_gold, words_of
from morpho.disambiguation.cascade.cases import Case
from morpho.disambiguation.tagger.batches import Reader
from morpho.disambiguation.tagger.tagger import Tagger
from morpho.files.container import Container
from morpho.text.conllu.boundaries import ConlluBatch
from morpho.text.tagged import RawSentence


def model_cases(
    container: Container,
    analyser: Analyser | None,
    rules: str,
    path: str,
    encoding: str | None = None,
) -> Iterator[list[Case]]:
    """The sentences of CoNLL-U, whose tags are the gold, or of raw text, with the readings that
    `--backend cascade` would give to the file `rules`."""
    tagger = Tagger(
        container, analyser, backend="cascade", options={"rules": rules}, encoding=encoding
    )
    tagger.backends.clear()  # only its readings are wanted
    for batch in Reader(tagger, encoding=encoding).batches([path]):
        yield from _tagged(tagger, batch) if isinstance(batch, ConlluBatch) else _raw(tagger, batch)


def _tagged(tagger: Tagger, batch: ConlluBatch) -> Iterator[list[Case]]:
    for sentence, tokens in tagger.tag_sentences(batch.sentences()):
        columns = [words_of(read_gold([sentence], column)[0]) for column in ("upos", "xpos")]
        yield [
            Case(token, row.line, [r for _, r in gold if r.tag != "_"])
            for row, token, *gold in zip(sentence.words, tokens, *columns, strict=True)
        ]


def _raw(tagger: Tagger, batch: list[RawSentence]) -> Iterator[list[Case]]:
    for sentence in batch:
        tokens = tagger.tag_tokens(sentence.forms.split("\t"))
        if tagger.source:
            tokens = [word for token in tokens for word in token.words or (token,)]
        yield [Case(token, sentence.number) for token in tokens]
