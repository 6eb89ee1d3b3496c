"""A token of a text with its readings: what back ends narrow, and what a tagger returns."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, cast

from morpho.analysis.reading import Reading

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
    words: tuple["Token", ...] = ()
    start: int = 0
    end: int = 0

    @property
    def reading(self) -> Reading:
        """The chosen reading, or the best one of an undecided token."""
        return self.readings[0]

    @property
    def lemma(self) -> str:
        return self.readings[0].lemma

    @property
    def pos(self) -> str:
        return self.readings[0].pos

    @property
    def features(self) -> Mapping[str, str]:
        return self.readings[0].features

    @property
    def decided(self) -> bool:
        return len(self.readings) == 1

    def keep(self, readings: Iterable[Reading], why: str = "") -> "Token":
        """Narrow to these readings, in this order. Asking to keep none changes nothing."""
        kept = tuple(dict.fromkeys(readings))
        if not kept or kept == self.readings:
            return self
        rejected = tuple(r for r in (*self.readings, *self.rejected) if r not in kept)
        trace = (*self.trace, why) if why else self.trace
        return self._replace(readings=kept, rejected=rejected, trace=trace)

    def rank(self, scores: Mapping[Reading, float]) -> "Token":
        """Record scores and order the readings by them, without deciding. Ties keep their order."""
        ranked = sorted(self.readings, key=lambda reading: -scores.get(reading, 0.0))
        return self._replace(readings=tuple(ranked), scores=scores)

    def choose(self, scores: Mapping[Reading, float], why: str = "") -> "Token":
        """Record scores and keep the best reading."""
        ranked = self.rank(scores)
        return ranked.keep(ranked.readings[:1], why)


class DeferredToken(Token):
    """A token whose scores and rejected readings are worked out when they are first asked for.

    It behaves as the `Token` that it stands for. In the place of `rejected` it holds a function
    that gives that token, and in the place of `scores` the function's argument.
    """

    __slots__ = ()

    def __new__(cls, *fields: Any, **named: Any) -> Any:
        return Token(*fields, **named)

    def whole(self) -> Token:
        explain, index = tuple.__getitem__(self, slice(2, 4))
        return cast("Callable[[object], Token]", explain)(index)

    def __reduce__(self) -> tuple[Any, ...]:
        return Token, tuple(self)


def _delegated(name: str) -> Callable[..., object]:
    def method(token: DeferredToken, *others: object) -> object:
        wholes = (each.whole() if isinstance(each, DeferredToken) else each for each in others)
        return getattr(token.whole(), name)(*wholes)

    return method


for _name in "iter getitem contains add mul rmul eq ne lt le gt ge hash repr".split():  # noqa: SIM905
    setattr(DeferredToken, f"__{_name}__", _delegated(f"__{_name}__"))
for _name in "count", "index":
    setattr(DeferredToken, _name, _delegated(_name))
for _name in "rejected", "scores", "trace":
    setattr(DeferredToken, _name, property(lambda token, name=_name: getattr(token.whole(), name)))  # type: ignore[misc]
DeferredToken.__radd__ = lambda token, other: other + token.whole()  # type: ignore[attr-defined]
DeferredToken._make = Token._make  # type: ignore[assignment, method-assign]
