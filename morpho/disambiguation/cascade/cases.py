"""The words to try rules on: each with its readings before any rule, and any gold readings."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from morpho.analysis.reading import Reading
from morpho.disambiguation.cascade.taurinense import Piece
from morpho.disambiguation.gold import read_gold, words_of
from morpho.disambiguation.plug import Token
from morpho.disambiguation.streaming.batches import ConlluBatch, RawSentence, Reader
from morpho.disambiguation.tagger import Tagger
from morpho.errors import MorphoError
from morpho.files.container import Container

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser


class Case(NamedTuple):
    """`line` is the word's line or, in raw text, the number of its sentence."""

    token: Token
    line: int
    gold: Sequence[Reading] = ()


def model_cases(
    container: Container,
    analyser: "Analyser | None",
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
            Case(token, row.line + batch.lines_before, [r for _, r in gold if r.tag != "_"])
            for row, token, *gold in zip(sentence.words, tokens, *columns, strict=True)
        ]


def _raw(tagger: Tagger, batch: list[RawSentence]) -> Iterator[list[Case]]:
    for sentence in batch:
        tokens = tagger.tag_tokens(sentence.forms.split(" "))
        if tagger.source:
            tokens = [word for token in tokens for word in token.words or (token,)]
        yield [Case(token, sentence.number) for token in tokens]


def corpus_cases(pieces: Iterable[Piece], gold: Iterable[Piece] | None = None) -> Iterator[Case]:
    """The words of a Corpus Taurinense text. `gold` is the same text, disambiguated."""
    cases = (Case(piece.token, piece.line) for piece in pieces if piece.token)
    if gold is None:
        yield from cases
        return
    for case, right in zip_longest(cases, (piece for piece in gold if piece.token)):
        if not (case and right and right.token and case.token.form == right.token.form):
            ours = f"{case.token.form!r} on line {case.line}" if case else "no more words"
            theirs = (
                f"{right.token.form!r} on line {right.line}"
                if right and right.token
                else "no more words"
            )
            raise MorphoError(f"the text has {ours} where the gold has {theirs}")
        yield case._replace(gold=right.token.readings)
