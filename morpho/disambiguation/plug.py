"""The protocol between a tagger and its back ends.

A sentence of tokens with their candidate readings goes in, and the same tokens come out with
fewer readings. A whole back end::

    class NoVerbAfterArticle(Backend):
        def disambiguate(self, sentence):
            result = list(sentence)
            for i in range(1, len(result)):
                if result[i - 1].reading.pos == "DET":
                    others = [r for r in result[i].readings if r.pos != "VERB"]
                    result[i] = result[i].keep(others, "no verb after an article")
            return result

A package offers it under a name in the entry-point group ``morpho.disambiguators``.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Protocol

from morpho.analysis.reading import Reading

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser
    from morpho.disambiguation.candidates import Candidates

_NO_SCORES: Mapping[Reading, float] = {}


class Token(NamedTuple):
    """A form in its sentence, with the readings that are still possible, best first."""

    form: str
    readings: tuple[Reading, ...]
    rejected: tuple[Reading, ...] = ()
    #: From 0 to 1, higher is better; for kept and rejected readings alike.
    scores: Mapping[Reading, float] = _NO_SCORES
    #: Why readings were removed: a note for each step that did so.
    trace: tuple[str, ...] = ()
    #: For a word of a multiword token: that token's form, and the word's place in it, from 1.
    within: str = ""
    place: int = 0
    #: In a tagger's result: the words of a token that was split, and its offsets in the text.
    words: tuple[Token, ...] = ()
    start: int = 0
    end: int = 0

    @property
    def reading(self) -> Reading:
        """The chosen reading, or the best one of an undecided token."""
        return self.readings[0]

    @property
    def decided(self) -> bool:
        return len(self.readings) == 1

    def keep(self, readings: Iterable[Reading], why: str = "") -> Token:
        """Narrow to these readings, in this order. Asking to keep none changes nothing."""
        kept = tuple(dict.fromkeys(readings))
        if not kept or kept == self.readings:
            return self
        rejected = tuple(r for r in (*self.readings, *self.rejected) if r not in kept)
        trace = (*self.trace, why) if why else self.trace
        return self._replace(readings=kept, rejected=rejected, trace=trace)

    def rank(self, scores: Mapping[Reading, float]) -> Token:
        """Record scores and order the readings by them, without deciding. Ties keep their order."""
        ranked = sorted(self.readings, key=lambda reading: -scores.get(reading, 0.0))
        return self._replace(readings=tuple(ranked), scores=scores)

    def choose(self, scores: Mapping[Reading, float], why: str = "") -> Token:
        """Record scores and keep the best reading."""
        ranked = self.rank(scores)
        return ranked.keep(ranked.readings[:1], why)


class Option(NamedTuple):
    """A setting of a back end, given as ``--option NAME=VALUE``."""

    help: str
    default: str = ""
    #: The value names a text file. The back end gets its text, and training stores that.
    file: bool = False


class Setup(NamedTuple):
    """What a back end is built from."""

    #: Every declared option: its value, or the text of its file.
    options: Mapping[str, str]
    #: For each file option that was given, the file's name, for messages.
    files: Mapping[str, str]
    #: What `Backend.train` returned; empty without training. It may be damaged.
    data: bytes = b""
    #: The model's lexicon, if it has one.
    analyser: Analyser | None = None
    #: Where the readings come from, if from a corpus. For the built-in back ends only.
    candidates: Candidates | None = None


class Example(NamedTuple):
    """The words of a training sentence, and the right reading of each."""

    tokens: list[Token]
    gold: list[Reading]


class Training(Protocol):
    """The corpus that a back end learns from."""

    @property
    def sentences(self) -> Sequence[Sequence[tuple[str, Reading]]]:
        """Each word's form and right reading. Multiword tokens are split."""

    def examples(self, held_out: bool = True) -> Iterable[Example]:
        """The same words with their candidates, among which the right one may be missing.

        Held-out candidates are found without the sentence's own part of the corpus, so unknown
        words are as common as in new text.
        """


class Backend:
    """A way to choose readings. Override `disambiguate`, and `train` if it learns."""

    options: ClassVar[Mapping[str, Option]] = {}
    #: True if it cannot run without what `train` returns.
    needs_training: ClassVar[bool] = False

    def __init__(self, setup: Setup) -> None:
        self.setup = setup

    @classmethod
    def train(cls, training: Training, setup: Setup) -> bytes:
        """Learn from a corpus. The result is stored in the model, and comes back as `data`."""
        return b""

    def disambiguate(self, sentence: Sequence[Token]) -> Sequence[Token]:
        """Return the same tokens, each with at least one reading."""
        raise NotImplementedError

    def disambiguate_all(self, sentences: Sequence[Sequence[Token]]) -> Iterable[Sequence[Token]]:
        """Do a batch of sentences. Override it where a call is dear, as with another process."""
        return map(self.disambiguate, sentences)

    def close(self) -> None:
        """Release what the back end holds."""
