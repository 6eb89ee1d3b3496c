"""Tests of one word. Each gives the readings that fit it, as the bits of a number.

A `View` remembers the answers for a form with its readings, so running text asks each once.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from morpho.analysis.reading import Reading
from morpho.analysis.tagset import LEMMA, WHOLE_TAG
from morpho.cache.locks import lazy
from morpho.disambiguation.candidates.wildcards import split, wildcard
from morpho.disambiguation.cascade.facts import (
    AMBIGUITIES,
    Facts,
    ambiguities,
    bare_values,
    reading_facts,
)
from morpho.disambiguation.protocol import NOTATION, Notation
from morpho.files.table_lines import unescape
from morpho.folding import fold


class Key(NamedTuple):
    form: str
    readings: tuple[Reading, ...]
    inside: bool
    notation: Notation = NOTATION


class Pattern:
    """`forms`, if known, are the only forms that can fit, in lower case."""

    def __init__(
        self, fitting: "Callable[[View], int]", forms: frozenset[str] | None = None, depth: int = 0
    ) -> None:
        self.fitting, self.forms, self.depth = fitting, forms, depth


class View(dict[Pattern, int]):
    """`view[pattern]` are the readings that fit. Of a token that is several words, the tests see
    the `nearest` one: 0 for the first, -1 for the last."""

    def __init__(self, key: Key, nearest: int = 0) -> None:
        self.key = key
        self.folded = fold(key.form)
        self.every = (1 << len(key.readings)) - 1
        #: For each module, the blocks that may take this word.
        self.blocks: dict[object, Sequence[int]] = {}
        self._nearest = nearest

    def __missing__(self, pattern: Pattern) -> int:
        bits = self[pattern] = pattern.fitting(self)
        return bits

    @lazy
    def facts(self) -> list[Facts]:
        words = (r.words[self._nearest] if r.words else r for r in self.key.readings)
        pairs = zip(words, self.key.readings, strict=True)
        return [
            reading_facts(word.lemma, word.tag, reading.source, self.key.notation)
            for word, reading in pairs
        ]

    @lazy
    def from_right(self) -> "View | None":
        """The view for the words that follow, where it is another."""
        return View(self.key, -1) if any(r.words for r in self.key.readings) else None

    def where(self, fits: Sequence[object]) -> int:
        return sum(1 << i for i, fit in enumerate(fits) if fit)


#: What lies before the first word and after the last.
EDGE = View(Key("", (Reading("", "", ""),), False))


def _of_word(test: Callable[[View], object]) -> Callable[[View], int]:
    return lambda view: view.every if view is not EDGE and test(view) else 0


def _of_readings(test: Callable[[Facts], object]) -> Pattern:
    return Pattern(lambda view: view.where(list(map(test, view.facts))) * (view is not EDGE))


def form(text: str) -> Pattern:
    """In lower case it fits any letter case; with a capital, only itself."""
    exact = text != text.lower()
    shape = wildcard(text.replace("’", "'") if exact else fold(text))
    plain = len(split(text, "*")) == 1
    return Pattern(
        _of_word(lambda v: shape.match(v.key.form.replace("’", "'") if exact else v.folded)),
        frozenset([fold(unescape(text))]) if plain else None,
    )


def bare(text: str) -> Pattern:
    shape = wildcard(text)
    return _of_readings(lambda facts: any(map(shape.match, bare_values(facts) or [""])))


def feature(name: str, values: str) -> Pattern:
    if name == WHOLE_TAG:
        whole = wildcard(values)
        return _of_readings(lambda facts: whole.match(facts[name]))
    shape = wildcard(*split(fold(values) if name == LEMMA else values, ","))
    if name == LEMMA:
        return _of_readings(lambda facts: shape.match(fold(facts[name])))
    return _of_readings(lambda f: name in f and any(map(shape.match, f[name].split(","))))


def negation(inner: Pattern) -> Pattern:
    return Pattern(lambda view: view.every & ~view[inner], None, inner.depth + 1)


def all_of(parts: Sequence[Pattern]) -> Pattern:
    return _combined(parts, and_, forms_of_all([part.forms for part in parts]))


def any_of(parts: Sequence[Pattern]) -> Pattern:
    return _combined(parts, or_, forms_of_any([part.forms for part in parts]))


def forms_of_all(forms: Sequence[frozenset[str] | None]) -> frozenset[str] | None:
    return next((known for known in forms if known is not None), None)


def forms_of_any(forms: Sequence[frozenset[str] | None]) -> frozenset[str] | None:
    known = [each for each in forms if each is not None]
    return frozenset().union(*known) if len(known) == len(forms) else None


def _combined(
    parts: Sequence[Pattern], join: Callable[[int, int], int], forms: frozenset[str] | None
) -> Pattern:
    if len(parts) == 1:
        return parts[0]
    depth = 1 + max(part.depth for part in parts)
    return Pattern(lambda view: reduce(join, (view[part] for part in parts)), forms, depth)


def _ambiguity(kind: str) -> Pattern:
    return Pattern(_of_word(lambda view: kind in ambiguities(view.facts)))


def _rare(view: View) -> int:
    usual = min(reading.weight for reading in view.key.readings)
    return view.where([reading.weight >= usual + 1 for reading in view.key.readings])


def _multiword(view: View) -> int:
    return view.where([view.key.inside or reading.words for reading in view.key.readings])


KEYWORDS = {
    **{kind: _ambiguity(kind) for kind in AMBIGUITIES},
    "edge": Pattern(lambda view: int(view is EDGE)),
    "capitalised": Pattern(_of_word(lambda view: view.key.form[:1].isupper())),
    "multiword": Pattern(_multiword),
    "rare": Pattern(_rare),
}
