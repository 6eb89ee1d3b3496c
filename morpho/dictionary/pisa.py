r"""The Pisa text format: a line per form, with its lemmas, parts of speech and codes.

    sogni#sognare\V[S2IP,S1CP$sogno\SM[MP

gives (sogni, sognare, V+S2IP), (sogni, sognare, V+S1CP) and (sogni, sogno, SM+MP). A code may end
in a use counter, `MP{12}`. A word that holds a separator spells it as a URL does (`C%23`); any
other `%` is itself, so `100%` needs no care. docs/sources.md cites the format's description.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from morpho.dictionary.entry import Batch, Row, by_form, field_fault, parse_count
from morpho.dictionary.options import ListOptions
from morpho.errors import SourceError
from morpho.files.decoding import StrPath, read_lines

_BATCH_ROWS = 20_000
_REMEMBERED_TAGS = 1 << 13
_COUNTER = re.compile(r"\{([0-9]+)\}\s*\Z")
_INVISIBLE = (
    " \x0b\x0c\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff"
    + "".join(map(chr, range(0x2000, 0x200B)))
)


class _Fault(Exception):
    def __init__(self, cause: str, offset: int) -> None:
        self.cause, self.offset = cause, offset


class PisaSyntax:
    """Reads and writes lines with one choice of separators."""

    def __init__(self, options: ListOptions) -> None:
        self._after_form, self._next_lemma, self._pos, self._codes, self._next_code = tuple(
            options.separators
        )
        self._keep_spaces = options.keep_spaces
        self._signs = {_escape(sign): sign for sign in options.separators + "%{" + _INVISIBLE}
        escapes = "|".join(self._signs)
        self._escaped = re.compile(escapes)
        self._special = re.compile(
            rf"[{re.escape(options.separators)}]|(?={escapes})%|\{{(?=[0-9]+\}}\Z)"
            rf"|\A[{_INVISIBLE}]|[{_INVISIBLE}]\Z"
        )
        self._misplaced = re.compile(f"[{re.escape(self._pos + self._codes)}]")
        # Words that inflect alike have the same codes, so most lines need only their words cut.
        self._known_tags = lru_cache(_REMEMBERED_TAGS)(self._parse_tags)
        self._spelled_tag = lru_cache(_REMEMBERED_TAGS)(self._spell_tag)

    def parse(self, line: str, rows: list[Row], counts: list[int]) -> None:
        """Append the rows and counters of a line that is not blank."""
        raw_form, found, rest = line.partition(self._after_form)
        if not found:
            raise _Fault(f"expected '{self._after_form}' after the form", len(line))
        form = self._field("form", raw_form, 0)
        offset = len(raw_form) + 1
        if (again := rest.find(self._after_form)) >= 0:
            raise self._stray(self._after_form, offset + again)
        for group in rest.split(self._next_lemma):
            raw_lemma, found, raw_tags = group.partition(self._pos)
            if not found:
                cause = f"expected '{self._pos}' and a part of speech after the lemma"
                raise _Fault(cause, offset + len(group))
            lemma = self._field("lemma", raw_lemma, offset)
            try:
                tags, uses = self._known_tags(raw_tags)
            except _Fault as fault:
                raise _Fault(fault.cause, offset + len(raw_lemma) + 1 + fault.offset) from None
            for tag in tags:
                rows.append((form, lemma, tag))
            counts += uses
            offset += len(group) + 1

    def _parse_tags(self, text: str) -> tuple[list[str], list[int]]:
        """The tags and counters of `POS[code,code`."""
        raw_pos, found, codes = text.partition(self._codes)
        if not found:
            cause = f"expected '{self._codes}' after the part of speech, even with no code"
            raise _Fault(cause, len(text))
        if stray := self._misplaced.search(f"{raw_pos} {codes}"):
            raise self._stray(stray[0], stray.start())
        pos = self._field("part of speech", raw_pos, 0)
        offset = len(raw_pos) + 1
        tags, counts = [], []
        for raw_code in codes.split(self._next_code):
            counter = _COUNTER.search(raw_code)
            count = parse_count(counter[1]) if counter else 0
            if count is None:
                raise _Fault("the counter is too large", offset)
            code = self._field("code", raw_code[: counter.start()] if counter else raw_code, offset)
            if code and not pos:
                raise _Fault("the part of speech is empty", 0)
            tags.append(f"{pos}+{code}" if code else pos)
            counts.append(count)
            if fault := field_fault("tag", tags[-1]):
                raise _Fault(fault, offset)
            offset += len(raw_code) + 1
        return tags, counts

    def _field(self, role: str, raw: str, offset: int) -> str:
        text = raw if self._keep_spaces else raw.strip()
        if "%" in text:
            text = self._escaped.sub(lambda match: self._signs[match[0]], text)
        if fault := field_fault(role, text):
            raise _Fault(fault, offset)
        return text

    def _stray(self, sign: str, offset: int) -> _Fault:
        return _Fault(f"unexpected '{sign}'; inside a word, write it {_escape(sign)}", offset)

    def format(self, rows: Sequence[Row], uses: Mapping[Row, int]) -> str:
        """The line for the rows of one form."""
        parts = [self._spell(rows[0][0])]
        last = None
        for row in rows:
            pos, code = self._spelled_tag(row[2])
            if (row[1], pos) == last:
                parts.append(self._next_code)
            else:
                sign = self._next_lemma if last else self._after_form
                parts += sign, self._spell(row[1]), self._pos, pos, self._codes
                last = row[1], pos
            parts.append(f"{code}{{{uses[row]}}}" if uses[row] else code)
        return "".join(parts)

    def _spell_tag(self, tag: str) -> tuple[str, str]:
        pos, code = pos_and_code(tag)
        return self._spell(pos), self._spell(code)

    def _spell(self, text: str) -> str:
        return text if text.isalnum() else self._special.sub(lambda sign: _escape(sign[0]), text)


def _escape(sign: str) -> str:
    return "".join(f"%{byte:02X}" for byte in sign.encode())


def pos_and_code(tag: str) -> tuple[str, str]:
    """The part of speech and the code, such that joining them with `+` gives the tag again."""
    pos, _, code = tag.partition("+")
    return (pos, code) if pos and code else (tag, "")


def read_pisa(path: StrPath, options: ListOptions) -> Iterator[Batch]:
    """The rows of a Pisa file."""
    syntax = PisaSyntax(options)
    rows: list[Row] = []
    counts: list[int] = []
    for number, line in enumerate(read_lines(path, options.encoding), 1):
        try:
            if line.strip():
                syntax.parse(line, rows, counts)
        except _Fault as fault:
            raise SourceError(fault.cause, path, number, fault.offset + 1, line) from None
        if len(rows) >= _BATCH_ROWS:
            yield Batch(rows, counts if any(counts) else None)
            rows, counts = [], []
    if rows:
        yield Batch(rows, counts if any(counts) else None)


def pisa_lines(uses: Mapping[Row, int], options: ListOptions) -> Iterator[str]:
    """A line for each form."""
    syntax = PisaSyntax(options)
    return (syntax.format(rows, uses) for rows in by_form(uses).values())
