"""A model's chain of back ends, at work on text, tokens or given words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any

from morpho.analysis.analyser import Analyser
from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.cache.locks import Turns, lazy, no_fork
from morpho.disambiguation.candidates import Candidates
from morpho.disambiguation.candidates.evidence import Language, lookup_in, words_inside
from morpho.disambiguation.candidates.gold import Occurrence, row_occurrences
from morpho.disambiguation.protocol import NOTATION, Backend, Choices, is_lazy
from morpho.disambiguation.tagger import version1
from morpho.disambiguation.tagger._sentences import Plan, checked_readings, checked_tokens
from morpho.disambiguation.tagger.chain import run_checked, steps_named, with_options
from morpho.disambiguation.tagger.listed import GivenPlan, ListedPlan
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

#: A form, or that with its multiword token and its place there.
Given = str | tuple[str, str, int]
AnyPlan = Plan | ListedPlan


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
        # The candidates' tables are filled as words are met, so one thread at a time may use them.
        self._turns = Turns()
        with no_fork():
            self._open(origin, analyser, statistics)

    def _open(self, origin: str, analyser: Analyser | None, statistics: Statistics) -> None:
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
        self._source: Candidates | None = None
        self.backends: list[Backend] = []
        try:
            if statistics.candidates is not None:
                self._source = Candidates.from_bytes(
                    statistics.candidates,
                    Language.of(analyser, statistics.version),
                    notation.features,
                )
            for step in statistics.steps:
                setup = step.setup()._replace(
                    analyser=analyser, candidates=self._source, notation=notation
                )
                self.backends.append(find_backend(step.backend)(setup))
        except DAMAGE as error:
            if statistics.candidates is None and not any(step.data for step in statistics.steps):
                raise ModelError(f"{origin}: {self.backend} cannot start: {error!r}") from error
            raise ModelError(f"{origin}: damaged file: its tagger cannot be read") from error
        self._is_lazy = any(map(is_lazy, self.backends[:1]))
        self._listed = Memo(self._lexicon_readings, letters=Occurrence.letters)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._start(*state)

    @staticmethod
    def available(container: Container) -> bool:
        return container.get(INDEX) is not None

    @property
    def source(self) -> Candidates | None:
        """The corpus's tables. Every way to tag asks for them first."""
        if self._turns.interrupted:
            with self._turns.lock, no_fork():
                if self._turns.interrupted:
                    self._open(*self._state)
                    self._turns.interrupted = False
        return self._source

    @lazy
    def tokeniser(self) -> "Tokeniser":
        from morpho.text.tokeniser import Tokeniser

        if self.analyser or not self.source:
            return Tokeniser.for_analyser(self.analyser) if self.analyser else Tokeniser()
        # The corpus shows which apostrophes and full stops belong to a word.
        divides = self.source.splitter.divides
        return Tokeniser({}, lambda form: self.knows(form) or divides(fold(form)))

    def tag(self, text: str) -> list[list[Token]]:
        """The sentences of raw text. A token that was split has its `words`."""
        source, boundary = self.source, self.boundary
        with no_fork():
            spans = list(self.tokeniser.sentences(text))
        if source:
            return list(self._decide(Plan.of_span(source, span, boundary) for span in spans))
        plans = (ListedPlan(self._listed_tokens(span.forms), span.offsets()) for span in spans)
        return list(self._decide(plans))

    def tag_tokens(self, forms: Sequence[str]) -> list[Token]:
        """The tokens of one sentence, split where they are several words."""
        return next(self.tag_all([forms]))

    def tag_sentences(
        self, sentences: Iterable[Sentence]
    ) -> Iterator[tuple[Sentence, list[Token]]]:
        """Each CoNLL-U sentence, unchanged, with a token for each of its words."""
        for batch in _batches(sentences):
            yield from zip(batch, self.tag_given(map(row_occurrences, batch)), strict=True)

    def tag_given(self, sentences: Iterable[Sequence[Given]]) -> Iterator[list[Token]]:
        """Sentences whose words are split already."""
        if self.source:
            return self._decide(map(partial(Plan.of_words, self.source), sentences))
        return self._decide(GivenPlan(list(map(self._listed_word, words))) for words in sentences)

    def tag_all(self, sentences: Iterable[Sequence[str]]) -> Iterator[list[Token]]:
        """`tag_tokens` for a batch of sentences."""
        if source := self.source:
            return self._decide(Plan.of_tokens(source, forms, self.boundary) for forms in sentences)
        return self._decide(ListedPlan(self._listed_tokens(forms)) for forms in sentences)

    def with_particles(self, tokens: list[Token]) -> list[Token]:
        with no_fork():
            from morpho.text.particles import with_particles

            return with_particles(tokens, self.analyser) if self.analyser else tokens

    def split(self, text: str) -> Iterator[tuple[str, list[str]]]:
        """Each token of raw text, with the forms of its words."""
        for span in self.tokeniser.sentences(text):
            if source := self.source:
                with self._turns.lock, no_fork():
                    words = Plan.of_tokens(source, span.forms, "").forms()
                yield from zip(span.forms, words, strict=True)
            else:
                for token in self.tag_tokens(span.forms):
                    yield token.form, [word.form for word in token.words or (token,)]

    def candidates(self, form: str) -> tuple[Reading, ...]:
        """The readings that the chain starts from."""
        if self.source:
            with self._turns.lock, no_fork():
                return self.source.readings(self.source.evidence(form))
        return self._listed[Occurrence(form)]

    def knows(self, form: str) -> bool:
        """Whether the training corpus has the form; without a corpus, whether the lexicon has."""
        if self.source:
            return fold(form) in self.source.vocabulary
        return any(reading.source != "guess" for reading in self.candidates(form))

    def close(self) -> None:
        for backend in self.backends:
            backend.close()

    def _decide(self, plans: Iterable[AnyPlan]) -> Iterator[list[Token]]:
        """A lazy back end by itself takes a sentence at a time, still in the CPU's cache."""
        if self._is_lazy and len(self.backends) == 1:
            return self._deferred(self.backends[0], iter(plans))
        with self._turns.lock if self._source else nullcontext(), no_fork():
            plans = list(plans)
            done = iter(self._run([plan for plan in plans if plan.words]))
        return (plan.rejoined(next(done)) if plan.words else [] for plan in plans)

    def _deferred(self, backend: Backend, plans: Iterator[AnyPlan]) -> Iterator[list[Token]]:
        while True:
            with self._turns.lock, no_fork():
                if (plan := next(plans, None)) is None:
                    return
                choices = backend.disambiguate_lazily(plan) if plan.words else None
            if choices is None:
                yield []
            else:
                kept = checked_readings(self.backend, plan.words, choices.kept)
                yield plan.deferred(
                    kept, partial(_explained, self.backend, self._turns, plan, choices)
                )

    def _run(self, plans: list[AnyPlan]) -> list[list[Token]]:
        chain = list(zip(self.backend.split(","), self.backends, strict=False))
        if self._is_lazy:
            name, first = chain.pop(0)
            sentences = [
                checked_tokens(name, plan.words, first.disambiguate_lazily(plan).tokens())
                for plan in plans
            ]
        else:
            sentences = [plan.candidates() for plan in plans]
        for name, backend in chain if sentences else ():
            sentences = run_checked(name, backend, sentences)
        return sentences

    def _listed_tokens(self, forms: Sequence[str]) -> list[Token]:
        return [Token(form, self._listed[Occurrence(form)]) for form in forms]

    def _listed_word(self, word: Given) -> Token:
        form, within, place = key = Occurrence(word) if isinstance(word, str) else Occurrence(*word)
        readings = tuple(r for r in self._listed[key] if not r.words) or (_unknown(form),)
        return Token(form, readings, within=within, place=place)

    def _lexicon_readings(self, occurrence: Occurrence) -> tuple[Reading, ...]:
        form, within, place = occurrence
        inside = words_inside(self._lookup(within, True), form, place) if place else ()
        return tuple(inside or self._lookup(form, True) or [_unknown(form)])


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


def _explained(name: str, turns: Turns, plan: AnyPlan, choices: Choices) -> list[Token]:
    """Any thread may ask for a sentence's scores, at any later time."""
    with turns.lock, no_fork():
        return checked_tokens(name, plan.words, choices.tokens())


def _unknown(form: str) -> Reading:
    return Reading(form, "X", "X", 0.0, "guess")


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
