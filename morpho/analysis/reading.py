"""What an analysis returns: immutable values."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import Literal, NamedTuple

from morpho import notation

#: Which readings get their `words`: "bounded" are those that a model's word boundary joins.
Words = Literal["all", "bounded", "none"]
#: Added to the weight of a guess, so that it ranks below the readings of a lexicon.
GUESS_WEIGHT = 10


class Word(NamedTuple):
    """One word of a multiword token, such as `in` of Italian `nel`."""

    form: str
    lemma: str
    tag: str
    pos: str

    @property
    def features(self) -> Mapping[str, str]:
        """As `Reading.features`."""
        return _features(self.tag)


class Reading(NamedTuple):
    """One way to understand a form.

    A lower `weight` is better. `source` is `lexicon`, `user`, `corpus` or `guess`. `words` is empty
    unless the token is made of several words. `written` holds the analysis string only where it is
    not `lemma+tag`, as with Apertium's `kitap<n><nom>`; read it through `analysis`.
    """

    lemma: str
    tag: str
    pos: str
    weight: float = 0.0
    source: str = "lexicon"
    words: tuple[Word, ...] = ()
    written: str = ""

    @property
    def analysis(self) -> str:
        """The analysis string: the query that generates the form."""
        return self.written or (f"{self.lemma}+{self.tag}" if self.tag else self.lemma)

    @property
    def features(self) -> Mapping[str, str]:
        """Each feature's value, read-only; of several words, the first one's.

        A part without a name, such as `pl`, is its own name.
        """
        return _features(self.words[0].tag if self.words else self.tag)

    def __repr__(self) -> str:
        defaults = self._field_defaults
        shown = (
            f"{name}={value!r}"
            for name, value in zip(self._fields, self, strict=True)
            if name not in defaults or value != defaults[name]
        )
        return f"Reading({', '.join(shown)})"


#: Generated forms, each with its reading.
Forms = list[tuple[str, Reading]]


class SubReading(NamedTuple):
    """A segment as the streams write it. Only a word behind a word boundary has a `form`."""

    lemma: str
    parts: tuple[str, ...]
    form: str = ""


def sub_readings(reading: Reading) -> list[SubReading]:
    """The segments of all words, in the order of the text."""
    lemma, tag, _, _, _, words, written = reading
    if words and is_bounded(reading):
        return [SubReading(word.lemma, notation.parts(word.tag), word.form) for word in words]
    apart = notation.take_apart(lemma, tag, written)
    return [SubReading(each.lemma, notation.parts(each.tag)) for word in apart for each in word]


def is_bounded(reading: Reading) -> bool:
    """Whether its words are joined by a model's word boundary, and not in Apertium's way."""
    if not reading.words or reading.tag[:1] != "<":
        return bool(reading.words)
    words = notation.take_apart("", reading.tag)
    return len(words) < 2 or notation.merge(words[1]) != reading.words[1][1:3]


def joined(words: Sequence[Word], source: str = "corpus", boundary: str = "") -> Reading:
    """The reading of a token that consists of these words."""
    _, lemma, tag, pos = words[0]
    if len(words) == 1:
        return Reading(lemma, tag, pos, 0.0, source)
    tag = notation.join_words([word[1:3] for word in words], boundary)
    return Reading(lemma, tag, pos, 0.0, source, tuple(words))


@lru_cache(1 << 12)
def _features(tag: str) -> Mapping[str, str]:
    own = notation.take_apart("", tag)[0][-1].tag
    return MappingProxyType({name: value or name for name, value in notation.features(own)})
