"""A model's chain of back ends, at work on text, tokens or given words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from morpho.analysis.analyser import Analyser
from morpho.analysis.reading import Reading, Word, joined
from morpho.cache import Memo
from morpho.disambiguation.candidates import Candidates
from morpho.disambiguation.candidates.evidence import lookup_in, readings_inside
from morpho.disambiguation.candidates.gold import Occurrence, row_occurrences
from morpho.disambiguation.candidates.splits import Segmentation
from morpho.disambiguation.protocol import NOTATION, Backend
from morpho.disambiguation.tagger import version1
from morpho.disambiguation.tagger.chain import run_checked, steps_named, with_options
from morpho.disambiguation.tagger.registry import find_backend
from morpho.disambiguation.tagger.statistics import (
    INDEX,
    Statistics,
    read_statistics,
    statistics_names,
)
from morpho.errors import ModelError
from morpho.files.container import Container
from morpho.files.packing import DAMAGE
from morpho.folding import fold
from morpho.text.conllu.sentence import Sentence
from morpho.text.token import Token

if TYPE_CHECKING:
    from morpho.text.tokeniser import Tokeniser

_BATCH_WORDS = 5000


class Tagger:
    """`backend` and `options` replace those that were stored with the statistics.

    A chain of back ends that all do without training works on the lexicon's own readings.
    """

    def __init__(
        self,
        container: Container,
        analyser: Analyser | None = None,
        statistics: str | None = None,
        backend: str | None = None,
        options: Mapping[str, str] | None = None,
        encoding: str | None = None,
    ) -> None:
        analyser = analyser if analyser and analyser.has_lexicon else None
        chosen = _choose_statistics(container, analyser is not None, statistics, backend)
        steps = with_options(chosen.steps, options or {}, encoding)
        candidates = None if chosen.candidates is None else bytes(chosen.candidates)
        self._start(container.origin, analyser, chosen._replace(steps=steps, candidates=candidates))

    def _start(self, origin: str, analyser: Analyser | None, statistics: Statistics) -> None:
        self._state = origin, analyser, statistics
        notation = NOTATION
        if statistics.version == 1:
            notation = version1.NOTATION
            analyser = analyser and Analyser(analyser.container, analyser.user, raw=True)
        self.analyser = analyser
        self.boundary = analyser.boundary if analyser else ""
        #: Where CoNLL-U holds the tags: "upos" (with FEATS), "xpos", or "" for the lexicon's own.
        self.column = statistics.column
        self.backend = ",".join(step.backend for step in statistics.steps)
        self._lookup = lookup_in(analyser)
        self.source: Candidates | None = None
        self.backends: list[Backend] = []
        try:
            if statistics.candidates is not None:
                self.source = Candidates.from_bytes(
                    statistics.candidates, self._lookup, notation.features
                )
            for step in statistics.steps:
                setup = step.setup()._replace(
                    analyser=analyser, candidates=self.source, notation=notation
                )
                self.backends.append(find_backend(step.backend)(setup))
        except DAMAGE as error:
            if statistics.candidates is None and not any(step.data for step in statistics.steps):
                raise ModelError(f"{origin}: {self.backend} cannot start: {error!r}") from error
            raise ModelError(f"{origin}: damaged file: its tagger cannot be read") from error
        self._readings = (
            self.source.readings if self.source else Memo(self._listed, letters=Occurrence.letters)
        )
        self._segmentations = Memo(self._segmentations_of, letters=len)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._start(*state)

    @staticmethod
    def available(container: Container) -> bool:
        return container.get(INDEX) is not None

    @cached_property
    def tokeniser(self) -> "Tokeniser":
        from morpho.text.tokeniser import Tokeniser

        if self.analyser or not self.source:
            return Tokeniser.for_analyser(self.analyser) if self.analyser else Tokeniser()
        # The corpus shows which apostrophes and full stops belong to a word.
        tokens = {key for key, _, _ in self.source.splitter.splits}
        return Tokeniser({}, lambda form: self.knows(form) or fold(form) in tokens)

    def tag(self, text: str) -> list[list[Token]]:
        """The sentences of raw text. A token that was split has its `words`."""
        spans = list(self.tokeniser.sentences(text))
        return [
            [t._replace(start=a, end=b) for t, (a, b) in zip(tokens, span.offsets(), strict=True)]
            for span, tokens in zip(spans, self.tag_all([s.forms for s in spans]), strict=True)
        ]

    def tag_tokens(self, forms: Sequence[str]) -> list[Token]:
        """The tokens of one sentence, split where they are several words."""
        return self.tag_all([forms])[0]

    def tag_sentences(
        self, sentences: Iterable[Sentence]
    ) -> Iterator[tuple[Sentence, list[Token]]]:
        """Each CoNLL-U sentence, unchanged, with a token for each of its words."""
        for batch in _batches(sentences):
            words = [
                [self._word(occurrence) for occurrence in row_occurrences(sentence)]
                for sentence in batch
            ]
            yield from zip(batch, self._run(words), strict=True)

    def tag_all(self, sentences: Sequence[Sequence[str]]) -> list[list[Token]]:
        """`tag_tokens` for many sentences at once."""
        if self.source is None:
            tokens = [
                [Token(f, self._readings[Occurrence(f)]) for f in forms] for forms in sentences
            ]
            return [[_with_listed_words(token) for token in done] for done in self._run(tokens)]
        plans = [[self._split(forms, i) for i in range(len(forms))] for forms in sentences]
        words = [
            [self._word(occurrence) for occurrences, _ in plan for occurrence in occurrences]
            for plan in plans
        ]
        return [
            [
                self._rejoined([next(done) for _ in occurrences], chance)
                for occurrences, chance in plan
            ]
            for plan, done in zip(plans, map(iter, self._run(words)), strict=True)
        ]

    def split(self, text: str) -> Iterator[tuple[str, list[str]]]:
        """Each token of raw text, with the forms of its words."""
        for span in self.tokeniser.sentences(text):
            forms = span.forms
            if self.source:
                for index, form in enumerate(forms):
                    yield form, [word.form for word in self._split(forms, index)[0]]
            else:
                for token in self.tag_tokens(forms):
                    yield token.form, [word.form for word in token.words or (token,)]

    def candidates(self, form: str) -> tuple[Reading, ...]:
        """The readings that the chain starts from."""
        return self._readings[Occurrence(form)]

    def knows(self, form: str) -> bool:
        """Whether the training corpus has the form; without a corpus, whether the lexicon has."""
        if self.source:
            return fold(form) in self.source.vocabulary.forms
        return any(reading.source != "guess" for reading in self.candidates(form))

    def close(self) -> None:
        for backend in self.backends:
            backend.close()

    def _run(self, sentences: list[list[Token]]) -> list[list[Token]]:
        filled = [sentence for sentence in sentences if sentence]
        for name, backend in zip(self.backend.split(","), self.backends, strict=False):
            filled = run_checked(name, backend, filled) if filled else []
        done = iter(filled)
        return [next(done) if sentence else [] for sentence in sentences]

    def _word(self, occurrence: Occurrence) -> Token:
        readings = self._readings[occurrence]
        if self.source is None:
            readings = tuple(r for r in readings if not r.words) or (_unknown(occurrence.form),)
        return Token(occurrence.form, readings, within=occurrence.within, place=occurrence.place)

    def _listed(self, occurrence: Occurrence) -> tuple[Reading, ...]:
        inside = readings_inside(self._lookup, occurrence) if occurrence.place else ()
        return tuple(inside or self._lookup(occurrence.form) or [_unknown(occurrence.form)])

    def _segmentations_of(self, form: str) -> list[Segmentation]:
        assert self.source
        return self.source.splitter.segmentations(self.source.evidence(form))

    def _split(self, forms: Sequence[str], index: int) -> tuple[list[Occurrence], float]:
        """The words of a token, and the probability of that division."""
        assert self.source
        ways = self._segmentations[forms[index]]
        best, chance = self.source.splitter.choose(ways, forms, index) if ways[1:] else (0, 1.0)
        return ways[best].occurrences(forms[index]), chance

    def _rejoined(self, words: list[Token], chance: float) -> Token:
        """One token of its words. What was not chosen includes the other ways to divide it."""
        token = words[0]
        if len(words) > 1:
            parts = [Word(word.form, *word.reading[:3]) for word in words]
            reading = joined(parts, token.reading.source, self.boundary)
            score = min(word.scores.get(word.reading, 1.0) for word in words)
            token = Token(token.within, (reading,), scores={reading: score}, words=tuple(words))
        chosen = [fold(word.form) for word in words]
        others = [
            reading
            for reading in self._lookup(token.form)
            if (reading.words or token.words) and reading.source != "guess"
            if [fold(word.form) for word in reading.words] != chosen
        ]
        if chance == 1 and not others:
            return token
        scores = {reading: chance * score for reading, score in token.scores.items()}
        scores |= {reading: (1 - chance) / len(others) for reading in others}
        return token._replace(rejected=(*token.rejected, *others), scores=scores)


def _choose_statistics(
    container: Container, has_lexicon: bool, name: str | None, backend: str | None
) -> Statistics:
    if backend is None:
        return read_statistics(container, name)
    stored = Statistics("", [], None)
    if name or statistics_names(container) or not has_lexicon:
        stored = read_statistics(container, name)
    steps = steps_named(backend, stored.steps)
    for step in steps:
        if step.data is None and find_backend(step.backend).needs_training:
            raise ModelError(
                f"{container.origin} has no statistics for {step.backend}; "
                f"`morpho train --backend {step.backend}` makes them"
            )
    if has_lexicon and not any(step in stored.steps for step in steps):
        return Statistics("", steps, None)
    return stored._replace(steps=steps)


def _unknown(form: str) -> Reading:
    return Reading(form, "X", "X", 0.0, "guess")


def _with_listed_words(token: Token) -> Token:
    words = [
        Token(word.form, (joined([word], token.reading.source),), within=token.form, place=place)
        for place, word in enumerate(token.reading.words, 1)
    ]
    return token._replace(words=tuple(words)) if words else token


def _batches(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    batch, size = [], 0
    for sentence in sentences:
        batch.append(sentence)
        size += len(sentence.rows)
        if size >= _BATCH_WORDS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
