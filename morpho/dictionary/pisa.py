r"""The Pisa text format: a line per form, with its lemmas, parts of speech and codes.

    abbagli#abbagliare\VTIP[S2IP,S1CP$abbaglio\SM[MP

gives (abbagli, abbagliare, VTIP+S2IP), (abbagli, abbagliare, VTIP+S1CP) and (abbagli, abbaglio,
SM+MP). A code may end in a use counter, `MP{12}`. A word that holds a separator spells it as a
URL does (`C%23`); any other `%` is itself, so `100%` needs no care.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from morpho.dictionary.entry import Batch, Entry, field_fault, parse_count
from morpho.dictionary.options import ListOptions
from morpho.errors import SourceError
from morpho.files.decoding import StrPath, read_lines

_BATCH_ROWS = 20_000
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

    def parse(self, line: str) -> Iterator[Entry]:
        """The entries of a line that is not blank."""
        raw_form, found, rest = line.partition(self._after_form)
        if not found:
            raise _Fault(f"expected '{self._after_form}' after the form", len(line))
        form = self._field("form", raw_form, 0)
        offset = len(raw_form) + 1
        if (again := rest.find(self._after_form)) >= 0:
            raise self._stray(self._after_form, offset + again)
        for group in rest.split(self._next_lemma):
            yield from self._parse_lemma(form, group, offset)
            offset += len(group) + 1

    def _parse_lemma(self, form: str, group: str, offset: int) -> Iterator[Entry]:
        raw_lemma, found, rest = group.partition(self._pos)
        if not found:
            cause = f"expected '{self._pos}' and a part of speech after the lemma"
            raise _Fault(cause, offset + len(group))
        lemma = self._field("lemma", raw_lemma, offset)
        offset += len(raw_lemma) + 1
        raw_pos, found, codes = rest.partition(self._codes)
        if not found:
            cause = f"expected '{self._codes}' after the part of speech, even with no code"
            raise _Fault(cause, offset + len(rest))
        if stray := self._misplaced.search(f"{raw_pos} {codes}"):
            raise self._stray(stray[0], offset + stray.start())
        pos = self._field("part of speech", raw_pos, offset)
        pos_offset, offset = offset, offset + len(raw_pos) + 1
        for raw_code in codes.split(self._next_code):
            counter = _COUNTER.search(raw_code)
            count = parse_count(counter[1]) if counter else 0
            if count is None:
                raise _Fault("the counter is too large", offset)
            code = self._field("code", raw_code[: counter.start()] if counter else raw_code, offset)
            if code and not pos:
                raise _Fault("the part of speech is empty", pos_offset)
            tag = f"{pos}+{code}" if code else pos
            if fault := field_fault("tag", tag):
                raise _Fault(fault, offset)
            yield Entry(form, lemma, tag, count)
            offset += len(raw_code) + 1

    def _field(self, role: str, raw: str, offset: int) -> str:
        text = raw if self._keep_spaces else raw.strip()
        if "%" in text:
            text = self._escaped.sub(lambda match: self._signs[match[0]], text)
        if fault := field_fault(role, text):
            raise _Fault(fault, offset)
        return text

    def _stray(self, sign: str, offset: int) -> _Fault:
        return _Fault(f"unexpected '{sign}'; inside a word, write it {_escape(sign)}", offset)

    def format(self, entries: list[Entry]) -> str:
        """The line for the entries of one form."""
        groups = []
        for (lemma, pos), run in groupby(entries, lambda e: (e.lemma, split_tag(e.tag)[0])):
            codes = self._next_code.join(
                self._spell(split_tag(entry.tag)[1]) + (f"{{{entry.uses}}}" if entry.uses else "")
                for entry in run
            )
            groups.append(f"{self._spell(lemma)}{self._pos}{self._spell(pos)}{self._codes}{codes}")
        return self._spell(entries[0].form) + self._after_form + self._next_lemma.join(groups)

    def _spell(self, text: str) -> str:
        return self._special.sub(lambda match: _escape(match[0]), text)


def _escape(sign: str) -> str:
    return "".join(f"%{byte:02X}" for byte in sign.encode())


def split_tag(tag: str) -> tuple[str, str]:
    """The part of speech and the code, such that joining them with `+` gives the tag again."""
    pos, _, code = tag.partition("+")
    return (pos, code) if pos and code else (tag, "")


def read_pisa(path: StrPath, options: ListOptions) -> Iterator[Batch]:
    """The rows of a Pisa file."""
    syntax = PisaSyntax(options)
    entries: list[Entry] = []
    for number, line in enumerate(read_lines(path, options.encoding), 1):
        try:
            entries += syntax.parse(line) if line.strip() else ()
        except _Fault as fault:
            raise SourceError(fault.cause, path, number, fault.offset + 1, line) from None
        if len(entries) >= _BATCH_ROWS:
            yield _batch(entries)
            entries = []
    if entries:
        yield _batch(entries)


def _batch(entries: list[Entry]) -> Batch:
    counts = [entry.uses for entry in entries]
    return Batch([entry[:3] for entry in entries], counts if any(counts) else None)


def pisa_lines(entries: Iterable[Entry], options: ListOptions) -> Iterator[str]:
    """A line for each run of entries with the same form."""
    syntax = PisaSyntax(options)
    for _, run in groupby(entries, lambda entry: entry.form):
        yield syntax.format(list(run))
