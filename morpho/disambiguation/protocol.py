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

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol

from morpho import notation
from morpho.analysis.reading import Reading, SubReading, sub_readings
from morpho.errors import UsageError
from morpho.text.token import Token

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser


class Option(NamedTuple):
    """A setting of a back end, given as ``--option NAME=VALUE``."""

    help: str
    default: str = ""
    #: The value names a text file. The back end gets its text, and training stores that.
    file: bool = False


class Notation(NamedTuple):
    """How a back end takes tags apart: as `morpho.notation` does, or as when it was trained."""

    parts: Callable[[str], Sequence[str]] = notation.parts
    features: Callable[[str], notation.Features] = notation.features
    categories: Callable[[str], dict[str, str]] = notation.rule_categories
    sub_readings: Callable[[Reading], list[SubReading]] = sub_readings


NOTATION = Notation()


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
    #: The `Candidates` that the readings come from, if any. For the built-in back ends only.
    candidates: object = None
    #: For the built-in back ends only.
    notation: Notation = NOTATION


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


class Words(Protocol):
    """The words of one sentence, for which no token has been made yet."""

    @property
    def words(self) -> list[Any]:
        """What the tagger knows of each word. For the built-in back ends only."""

    def candidates(self) -> list[Token]:
        """The tokens that `Backend.disambiguate` would get."""


class Choices(Protocol):
    """What `Backend.disambiguate_lazily` makes of a sentence."""

    @property
    def kept(self) -> Sequence[tuple[Reading, ...]]:
        """The readings that remain of each word, best first."""

    def tokens(self) -> Sequence[Token]:
        """What `Backend.disambiguate` would return, with the readings of `kept`."""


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

    def disambiguate_lazily(self, sentence: Words) -> Choices:
        """Choose now and explain later. Override it too where scores cost more than the choice.

        The tagger then calls it for the first back end of a chain. If that is the only one, it
        asks for `tokens()` only when someone reads a score, a rejected reading or a trace.
        """
        raise NotImplementedError

    def close(self) -> None:
        """Release what the back end holds."""


def is_lazy(backend: Backend) -> bool:
    """Whether `disambiguate_lazily` stands for the back end's other two ways to disambiguate.

    It does not in a subclass that overrides one of those alone, whose code would be skipped.
    """
    for owner in backend, *type(backend).__mro__:
        if "disambiguate_lazily" in vars(owner):
            return owner is not Backend
        if vars(owner).keys() & {"disambiguate", "disambiguate_all"}:
            break
    return False


def option_lines(setup: Setup, option: str) -> tuple[list[str], str]:
    """The lines of a file option, and the name of the file."""
    return setup.options[option].split("\n"), setup.files.get(option, f"<default {option}>")


def option_choice(setup: Setup, option: str, choices: Collection[str]) -> str:
    value = setup.options[option]
    if value not in choices:
        raise UsageError(f"the option {option} is one of {', '.join(choices)}, not {value!r}")
    return value
