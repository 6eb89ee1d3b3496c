"""The Apertium stream format: `^nel/in<ADP>+il<DET><Definite=Def>$`.

An unknown word is `^xyz/*xyz$`, and a guess ends in the tag `<guess>`. Reserved characters take
a backslash. The format has no place for weights, or for the forms of a token's words.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from morpho.analysis.reading import Reading
from morpho.errors import SourceError
from morpho.text.formats.parts import joined_tag, reading_of, tag_parts

_RESERVED = re.compile(r"[\[\]{}^$/\\@<>]")
_RESERVED_IN_LEMMA = re.compile(r"[\[\]{}^$/\\@<>+#*]")
_BETWEEN = re.compile(r"(?:\\.|\[(?:\\.|[^\\\]])*+\]|[^\\^\[])*+", re.DOTALL)
_UNIT = re.compile(r"\^((?:\\.|[^\\$^])*+)\$", re.DOTALL)
_FIELD = re.compile(r"/((?:\\.|[^\\/])*+)", re.DOTALL)
_PIECE = re.compile(r"<((?:\\.|[^\\<>])*+)>|(\+)|(\\.|[^\\+<]+|.)", re.DOTALL)
_GUESS = "guess"


def render(form: str, readings: Sequence[Reading]) -> str:
    return f"{unit(form, readings)}\n" if form or readings else "\n"


def unit(form: str, readings: Sequence[Reading]) -> str:
    """One lexical unit, with nothing after it."""
    surface = form if form.isalpha() else _RESERVED.sub(r"\\\g<0>", form)
    analyses = "/".join(dict.fromkeys(map(_render_reading, readings))) or f"*{surface}"
    return f"^{surface}/{analyses}$"


def read(
    text: str, file: str = "<text>", angled: bool = False
) -> Iterator[tuple[str, list[Reading]]]:
    """Each unit's form and readings; blanks are passed over. With `angled`, tags stay `<n><pl>`."""
    place = 0
    while (between := _BETWEEN.match(text, place)) and (place := between.end()) < len(text):
        found = _UNIT.match(text, place)
        if found is None:
            line, column = text.count("\n", 0, place) + 1, place - text.rfind("\n", 0, place)
            raise SourceError(f"this {text[place]} is never closed", file, line, column)
        place = found.end()
        form, *fields = _FIELD.findall(f"/{found[1]}")
        known = [field for field in fields if not field.startswith("*")]
        yield _unescape(form), [_read_reading(field, angled) for field in known]


def _render_reading(reading: Reading) -> str:
    if reading.words:
        words = "+".join([_lemma(word.lemma) + _render_tag(word.tag) for word in reading.words])
    else:
        words = _lemma(reading.lemma) + _render_tag(reading.tag)
    return f"{words}<{_GUESS}>" if reading.source == "guess" else words


def _lemma(lemma: str) -> str:
    return lemma if lemma.isalpha() else _RESERVED_IN_LEMMA.sub(r"\\\g<0>", lemma)


@lru_cache(maxsize=8192)
def _render_tag(tag: str) -> str:
    return joined_tag([_RESERVED.sub(r"\\\g<0>", part) for part in tag_parts(tag)], angled=True)


def _unescape(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text, flags=re.DOTALL)


def _read_reading(field: str, angled: bool) -> Reading:
    source = "guess" if field.endswith(f"<{_GUESS}>") else "lexicon"
    pieces: list[tuple[list[str], list[str]]] = [([], [])]
    for part, plus, letters in _PIECE.findall(field.removesuffix(f"<{_GUESS}>")):
        if plus:
            pieces.append(([], []))
        else:
            pieces[-1][0 if letters else 1].append(_unescape(letters or part))
    words = [("", "".join(lemma), joined_tag(parts, angled)) for lemma, parts in pieces]
    return reading_of(words, 0.0, source, angled)
