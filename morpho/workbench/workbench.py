"""All that one server works on: a model or a grammar, and perhaps a corpus."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from morpho import __version__
from morpho.compiling.sources import NO_CHOICES, Choices
from morpho.files.languages import examples_of
from morpho.model import load
from morpho.workbench.engine import Engine
from morpho.workbench.refusals import Conflict, Missing
from morpho.workbench.review.jumps import UncertaintyRanking
from morpho.workbench.review.review import Review
from morpho.workbench.search import Classes, Search

if TYPE_CHECKING:
    from morpho.workbench.grammar import WatchedGrammar


@dataclass(frozen=True)
class Settings:
    """The options of `morpho serve`. No request can name a file that is not here."""

    model: str | None = None
    user: Sequence[str] = ()
    statistics: str | None = None
    sources: Sequence[str] = ()
    resolve: bool = False
    corpus: str | None = None
    tagset: str | None = None
    train: Sequence[str] = ()
    output: str | None = None
    encoding: str | None = None
    choices: Choices = NO_CHOICES


class Session:
    """What there is only with a corpus."""

    def __init__(self, review: Review, classes: Classes) -> None:
        self.review = review
        self.ranking = UncertaintyRanking(review)
        self.search = Search(review, classes)


class Workbench:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._grammar = None
        if settings.sources:
            from morpho.workbench.grammar import WatchedGrammar

            self._grammar = WatchedGrammar(
                settings.sources, settings.resolve, settings.encoding, settings.choices
            )
        self._model = Engine()
        if settings.model:
            model = load(
                settings.model,
                user=settings.user,
                encoding=settings.encoding,
                surface=settings.choices.surface,
            )
            self._model = Engine(model.analyser, settings.statistics)
        # An engine, and what retraining has made of it.
        self._retrained = self._model, self._model
        self._retraining = threading.Lock()
        self._rounds = 0
        self.classes = Classes(settings.tagset, settings.corpus, settings.encoding)
        self._session = None
        if settings.corpus:
            self._session = Session(Review(settings.corpus, settings.encoding), self.classes)

    @property
    def engine(self) -> Engine:
        first, (origin, retrained) = self._first_engine(), self._retrained
        return retrained if origin is first else first

    @property
    def grammar(self) -> "WatchedGrammar":
        if self._grammar is None:
            raise Missing("this needs a workbench that was started on grammar sources")
        return self._grammar

    @property
    def session(self) -> Session:
        if self._session is None:
            raise Missing("this needs a workbench that was started with a corpus")
        return self._session

    def status(self) -> dict[str, object]:
        engine = self.engine
        return {
            "version": __version__,
            "model": self.settings.model,
            "language": engine.analyser.settings.get("name"),
            "examples": examples_of(engine.analyser.settings.get("name")),
            "lexicon": engine.lexicon is not None,
            "tagger": engine.backend,
            "retrained": self._rounds,
            "tagset": self.settings.tagset,
            "grammar": self._grammar.status() if self._grammar else None,
            "corpus": self._session.review.status() if self._session else None,
        }

    def retrain(self) -> dict[str, object]:
        """The new tagger takes over, and is saved, unless it is worse than the one in use."""
        from morpho.workbench.review.retraining import (
            Job,
            general_corpus,
            retrain,
            unreviewed_sample,
        )

        review, settings = self.session.review, self.settings
        if not self._retraining.acquire(blocking=False):
            raise Conflict("the tagger is being trained already")
        try:
            first = self._first_engine()
            with review.lock:
                pieces, numbers = list(review.corpus.pieces), sorted(review.progress.reviewed)
            job = Job(
                first.analyser,
                self.engine.analyser,
                settings.statistics,
                {number: pieces[number - 1] for number in numbers},
                unreviewed_sample(pieces, numbers),
                settings.train,
                settings.encoding,
                general_corpus(settings.model),
            )
            outcome = retrain(job)
            saved = settings.output if outcome.no_worse else None
            if saved:
                outcome.container.save(saved)
            if outcome.no_worse:
                self._retrained = first, first.with_container(outcome.container)
                self._rounds += 1
            return outcome.report | {"adopted": outcome.no_worse, "saved": saved}
        finally:
            self._retraining.release()

    def close(self) -> None:
        if self._session:
            self._session.review.close()

    def _first_engine(self) -> Engine:
        return self._grammar.engine if self._grammar else self._model
