"""The format of the Corpus Taurinense (see docs/sources.md).

    &R_lem=rigo,99,0,0,0,0 $12$ #3@
    ora_(lem=ora,20,0,5,6,0,0);(lem=ora,45,0,0,0,8,0) cui_lem=cui,36,0,4;5,6;7,0,0

A word is its form, `_`, and one or more analyses: a lemma and numeric codes. `;` parts the
alternatives, also within a lemma or a code, where each combination is a reading. Everything else
is markup, as is a field that begins with `&` and a letter. It is written back as it was read, and
so is every word whose readings are unchanged.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from morpho import limits
from morpho.analysis.reading import Reading
from morpho.errors import MorphoError, SourceError
from morpho.files.decoding import StrPath, display_name, read_lines
from morpho.text.token import Token

# A long word may be wrapped: between two analyses, or after a hyphen in a lemma.
_ANALYSIS = r"lem=((?>-\n|[^\s,]|(?<==),)++)((?>,[0-9]++(?>;[0-9]++)*+)++)"
_ANALYSES = re.compile(rf"{_ANALYSIS}|\({_ANALYSIS}\)(?>\s*+;\s*+\({_ANALYSIS}\))*+")
_FIELD = re.compile(r"\S+")
_START = re.compile(r"_(?=\(?lem=)")
_MARKUP = re.compile(r"&[^\W\d_]")
_TAIL = re.compile(r"[^\w\s,;()]*+(?!\S)")
_CODES = re.compile(r"[0-9]+(?:;[0-9]+)*(?:,[0-9]+(?:;[0-9]+)*)*")


class Piece(NamedTuple):
    """A stretch of the file: a word with its `token`, or markup and space. `tail` is a mark
    after a word's analyses, such as ¥."""

    text: str
    line: int
    token: Token | None = None
    tail: str = ""

    def written(self, token: Token) -> str:
        """The word with only the readings that `token` has kept."""
        assert self.token
        if set(token.readings) == set(self.token.readings):
            return self.text
        kept = {_cells(reading) for reading in token.readings}
        analyses = []
        for lemma, codes in re.findall(_ANALYSIS, self.text[len(token.form) :]):
            analyses += _regrouped(
                [cells for cells in _combinations(lemma, codes) if cells in kept]
            )
        return _word(token.form, analyses) + self.tail


def read(path: StrPath, encoding: str | None = None) -> Iterator[Piece]:
    return parse(read_lines(path, encoding), display_name(path))


def parse(lines: Iterable[str], file: str = "<text>") -> Iterator[Piece]:
    """The texts of the pieces add up to the lines."""
    held: list[str] = []
    first = 1
    for line in lines:
        if held and not _continues(held[-1], line):
            yield from _pieces("\n".join(held) + "\n", file, first)
            held, first = [], first + len(held)
        held.append(line)
    if held:
        yield from _pieces("\n".join(held) + "\n", file, first)


def render(form: str, readings: Sequence[Reading]) -> str:
    """A word from readings whose tags are codes such as `60,0,5,6,0,0`."""
    if not readings:
        raise MorphoError(f"{form} has no reading; a --user list can add one")
    for reading in readings:
        if not _CODES.fullmatch(reading.tag) or re.search(r"\s|.,|,.", reading.lemma):
            raise MorphoError(
                f"{form}: the Corpus Taurinense format cannot hold {reading.analysis!r}; "
                "its tags are numeric codes such as 60,0,5,6,0,0, and its lemmas single words"
            )
    return _word(form, [f"lem={reading.lemma},{reading.tag}" for reading in readings])


def _continues(line: str, following: str) -> bool:
    wrapped = line.endswith("-") and "lem=" in line.rsplit(maxsplit=1)[-1]
    return wrapped or line.rstrip().endswith(");") or following.lstrip().startswith(";(lem=")


def _pieces(text: str, file: str, line: int) -> Iterator[Piece]:
    done = at = 0
    while field := _FIELD.search(text, at):
        at = field.end()
        start = _START.search(text, field.start() + 1, at)
        if not start or _MARKUP.match(field[0]):
            continue
        if markup := text[done : field.start()]:
            yield Piece(markup, line)
            line += markup.count("\n")
        analyses = _ANALYSES.match(text, start.end())
        tail = analyses and _TAIL.match(text, analyses.end())
        readings = _readings(analyses[0]) if analyses and tail else ()
        if not (tail and readings):
            cause = "expected lem=LEMMA,CODE,CODE..., or several such in brackets, parted by ;"
            if tail:
                cause = f"the word has more than {limits.MAX_READINGS:,} readings"
            margin = text.rfind("\n", 0, start.end()) + 1
            shown = text[margin:].partition("\n")[0]
            raise SourceError(cause, file, line, start.end() - margin + 1, shown)
        done = at = tail.end()
        token = Token(text[field.start() : start.start()], readings)
        yield Piece(text[field.start() : at], line, token, tail[0])
        line += text.count("\n", field.start(), at)
    yield Piece(text[done:], line)


@lru_cache(maxsize=1 << 13)
def _readings(text: str) -> tuple[Reading, ...]:
    """Nothing if there are too many."""
    analyses = re.findall(_ANALYSIS, text)
    if sum(math.prod(map(len, _choices(*each))) for each in analyses) > limits.MAX_READINGS:
        return ()
    combinations = dict.fromkeys(cells for each in analyses for cells in _combinations(*each))
    return tuple(Reading(cells[0], ",".join(cells[1:]), cells[1]) for cells in combinations)


def _choices(lemma: str, codes: str) -> list[list[str]]:
    lemmas = lemma.replace("\n", "").split(";")
    return [lemmas if all(lemmas) else [lemma], *(c.split(";") for c in codes.split(",")[1:])]


def _combinations(lemma: str, codes: str) -> Iterable[tuple[str, ...]]:
    return dict.fromkeys(product(*_choices(lemma, codes)))


def _cells(reading: Reading) -> tuple[str, ...]:
    return reading.lemma, *reading.tag.split(",")


def _regrouped(combinations: list[tuple[str, ...]]) -> list[str]:
    """What is left of one analysis: again one, where its alternatives combine freely."""
    choices = [list(dict.fromkeys(column)) for column in zip(*combinations, strict=True)]
    if math.prod(map(len, choices)) == len(combinations):
        return ["lem=" + ",".join(map(";".join, choices))]
    return ["lem=" + ",".join(cells) for cells in combinations]


def _word(form: str, analyses: list[str]) -> str:
    return f"{form}_" + (analyses[0] if len(analyses) == 1 else f"({');('.join(analyses)})")
