r"""The stream format of VISL CG-3.

    "<nel>"
        "il" DET Definite=Def "<il>"
                "in" ADP "<in>"

The last word of a multiword token, or the last segment of a compound, is the main reading, and the
earlier ones are sub-readings, as `cg-conv` writes them. Words that a model's word boundary joins
also have their forms, for `cg-mwesplit`. `<W:1.5>` is a weight; `<guess>` and `<user>` name a
source; an unknown word has the one tag `?`. What CG-3 would misread is escaped: with a backslash
between quotes, and as `%XX` in a tag.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from morpho.analysis.reading import Reading, SubReading, sub_readings
from morpho.errors import SourceError

_UNSAFE_QUOTED = re.compile(r"\\|^<|[^\S ]|[\x00-\x1f\uffff]|(?<= ) ")
_UNSAFE_TAG = re.compile(r"[\s\x00-\x1f\uffff%\\\"]|^[@<#]|^\?$|^[*>]+$")
_COHORT = re.compile(r'"<(.*?)>"(?:\s|$)')
_READING = re.compile(r'(\s+)"((?:\\.|[^\\])*?)"(?=\s|$)(.*)')
_ITEM = re.compile(r'"<((?:\\.|[^\\])*?)>"(?=\s|$)|(\S+)')
_WEIGHT = re.compile(r"<W:(-?(?:\d+\.?\d*(?:e[-+]?\d+)?|inf))>")
_SOURCES = ("<guess>", "<user>")


class Parsed(NamedTuple):
    """A reading as the stream has it."""

    sub_readings: list[SubReading]
    weight: float
    source: str


def render(
    form: str,
    readings: Sequence[Reading],
    apart: Callable[[Reading], list[SubReading]] = sub_readings,
) -> str:
    if not form and not readings:
        return "\n"
    body = "".join([_render_reading(reading, apart) for reading in readings])
    return f'"<{_quote(form)}>"\n' + (body or f'\t"{_quote(form)}" ?\n')


def read(lines: Iterable[str], file: str = "<text>") -> Iterator[tuple[str, list[Parsed]]]:
    """Each cohort's form and readings. Other text and removed readings are passed over."""
    form: str | None = None
    groups: list[list[tuple[str, str]]] = []
    indent = 0
    for number, line in enumerate(lines, 1):
        if cohort := _COHORT.match(line):
            if form is not None:
                yield form, _read_readings(groups)
            form, groups = _unquote(cohort[1]), []
        elif reading := _READING.match(line):
            if form is None:
                raise SourceError("a reading before any cohort", file, number, text=line)
            if not groups or len(reading[1]) <= indent:
                groups.append([])
                indent = len(reading[1])
            groups[-1].append((_unquote(reading[2]), reading[3]))
        elif line.lstrip().startswith('"<') or (line[:1].isspace() and line.lstrip()[:1] == '"'):
            raise SourceError("a closing quotation mark is missing", file, number, text=line)
    if form is not None:
        yield form, _read_readings(groups)


def _render_reading(reading: Reading, apart: Callable[[Reading], list[SubReading]]) -> str:
    lemma, tag, _, weight, source, words, _ = reading
    marks = f" <W:{weight!r}>" if weight else ""
    if source != "lexicon":
        marks += f" <{source}>"
    if words or "#" in lemma or "#" in tag or apart is not sub_readings:
        return _lines(apart(reading), marks)
    before, after = _around_lemma(tag, marks)
    return f"{before}{lemma if lemma.isalpha() else _quote(lemma)}{after}"


@lru_cache(maxsize=8192)
def _around_lemma(tag: str, marks: str) -> tuple[str, str]:
    """The lines of a reading, which are the same for any lemma. It stands in the last of them."""
    lines = _lines(sub_readings(Reading("", tag, "")), marks)
    at = lines.rindex('\t""') + 2
    return lines[:at], lines[at:]


def _lines(segments: list[SubReading], marks: str) -> str:
    lines = indent = ""
    for lemma, parts, form in reversed(segments):
        indent += "\t"
        named = f' "<{_quote(form)}>"' if form else ""
        lines += f'{indent}"{_quote(lemma)}"{_render_tag(parts)}{marks}{named}\n'
        marks = ""
    return lines


@lru_cache(maxsize=8192)
def _render_tag(parts: tuple[str, ...]) -> str:
    def percent(match: re.Match[str]) -> str:
        return "".join(f"%{byte:02X}" for byte in match[0].encode())

    return "".join(f" {_UNSAFE_TAG.sub(percent, part) or '%'}" for part in parts)


def _read_part(part: str) -> str:
    def plain(match: re.Match[str]) -> str:
        return bytes.fromhex(match[0].replace("%", "")).decode(errors="replace")

    return "" if part == "%" else re.sub(r"(?:%[0-9A-F]{2})+", plain, part)


def _quote(text: str) -> str:
    def escaped(match: re.Match[str]) -> str:
        return f"\\{match[0]}" if match[0] in "\\<" else f"\\u{ord(match[0]):04x}"

    if text.isalpha():
        return text
    text = _UNSAFE_QUOTED.sub(escaped, text)
    # Grammars expect the lemma " as three quotes; only a later space makes that ambiguous.
    return text.replace('"', r"\u0022") if " " in text else text


def _unquote(text: str) -> str:
    return re.sub(r"\\(?:u([0-9a-f]{4})|(.))", lambda m: m[2] or chr(int(m[1], 16)), text)


def _read_readings(groups: list[list[tuple[str, str]]]) -> list[Parsed]:
    return [_read_reading(group) for group in groups if group[0][1].strip() != "?"]


def _read_reading(lines: list[tuple[str, str]]) -> Parsed:
    segments = []
    weight, source = 0.0, "lexicon"
    for lemma, rest in reversed(lines):
        form, parts = "", []
        for quoted, item in _ITEM.findall(rest):
            if not item:
                form = _unquote(quoted)
            elif weighted := _WEIGHT.fullmatch(item):
                weight = float(weighted[1])
            elif item in _SOURCES:
                source = item[1:-1]
            else:
                parts.append(_read_part(item))
        segments.append(SubReading(lemma, tuple(parts), form))
    return Parsed(segments, weight, source)
