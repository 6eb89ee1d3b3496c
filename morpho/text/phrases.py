"""Joins the tokens of running text that a lexicon lists as one entry, such as `sin embargo`.

The longest entry wins. It may hold what the tokeniser took for the end of a sentence, as `p. ej.`
does, and any run of spaces counts as one. It never crosses a line break, so that the answer to a
line need not wait for the next.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.limits import MAX_ENTRY_TOKENS
from morpho.text.tokeniser import Span

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_KEPT_TEXTS = 120_000
_BREAKS = frozenset("\n\r\v\f\x85\u2028\u2029")


class Phrases:
    def __init__(self, analyser: "Analyser", exact: bool) -> None:
        self._analyser, self._exact = analyser, exact
        self._begins = Memo[str, bool](
            lambda text: analyser.begins(text, exact), _KEPT_TEXTS, len
        ).__getitem__
        self._is_entry = Memo[str, bool](
            lambda text: bool(self.readings(text)), _KEPT_TEXTS, len
        ).__getitem__
        self._held: list[Span] = []

    def joined(self, spans: list[Span], line_ends: bool) -> list[Span]:
        """Unless the line ends with these spans, the last of them wait for those that follow."""
        spans, self._held = self._held + spans, []
        forms = [form for span in spans for form in span.forms]
        gaps = [gap for span in spans for gap in span.gaps]
        entries = self._entries(forms, gaps)
        groups = (
            list(_regrouped(spans, forms, gaps, entries)) if entries else [(s, [s]) for s in spans]
        )
        while groups and not line_ends and sum(len(s.forms) for s in self._held) < MAX_ENTRY_TOKENS:
            self._held[:0] = groups.pop()[1]
        return [span for span, _ in groups]

    def readings(self, form: str) -> list[Reading]:
        return self._analyser.analyse(" ".join(form.split()), exact=self._exact, guess=False)

    def _entries(self, forms: list[str], gaps: list[str]) -> dict[int, int]:
        """The first and the last token of each entry."""
        begins, found, done = self._begins, {}, -1
        for first in [
            n for n in range(len(forms) - 1) if not gaps[n + 1] or begins(forms[n] + " ")
        ]:
            if first <= done:
                continue
            text, is_spaced = forms[first], False
            for last in range(first + 1, min(len(forms), first + MAX_ENTRY_TOKENS)):
                text += " " * bool(gaps[last]) + forms[last]
                is_spaced |= bool(gaps[last])
                if not (_BREAKS.isdisjoint(gaps[last]) and begins(text)):
                    break
                if is_spaced and self._is_entry(text):
                    found[first] = done = last
        return found


def _regrouped(
    spans: list[Span], forms: list[str], gaps: list[str], entries: dict[int, int]
) -> Iterator[tuple[Span, list[Span]]]:
    """Each new span, with those that it is made of. Spans that an entry crosses become one."""
    at = end = 0
    parts: list[Span] = []
    for span in spans:
        if not parts:
            merged = Span([], [], span.start, span.paragraph)
        parts.append(span)
        end += len(span.forms)
        while at < end:
            form, last = forms[at], entries.get(at, at)
            if last > at:
                form += "".join(gaps[n] + forms[n] for n in range(at + 1, last + 1))
            merged.forms.append(form)
            merged.gaps.append(gaps[at])
            at = last + 1
        if at == end:
            merged.complete = span.complete
            yield merged, parts
            parts = []
