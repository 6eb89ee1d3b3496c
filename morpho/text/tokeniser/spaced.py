"""Tokens with a space inside: `10 000`, and listed ones such as `t ex`."""

import re
from collections.abc import Iterable

from morpho.folding import fold
from morpho.limits import MAX_ENTRY_TOKENS
from morpho.text.tokeniser.atoms import atoms_of
from morpho.text.tokeniser.span import Span

GROUPED_NUMBER = re.compile(r"[-+]?\d{1,3}(?: \d{3})+(?:[.,]\d+)?")
_SPACES = (" ", "\u00a0", "\u202f", "\u2009")


class Spaced:
    def __init__(self, words: Iterable[str], numbers: bool) -> None:
        self._words = {" ".join(fold(word).split()) for word in words}
        self._numbers = numbers
        self._firsts = {word.split()[0].partition(".")[0] for word in self._words}
        self._atoms = {a for word in self._words for part in word.split() for a in atoms_of(part)}

    def may_go_on(self, form: str) -> bool:
        """Whether a token may be a part of a longer one."""
        if self._numbers and form[-1].isdigit():
            return True
        return bool(self._words) and self._atoms.issuperset(atoms_of(fold(form)))

    def join(self, span: Span) -> None:
        if not (self._words or self._numbers):
            return
        forms, gaps = span.forms, span.gaps
        start = 0
        while start < len(forms) - 1:
            form = forms[start]
            numeric = self._numbers and form[-1].isdigit()
            if numeric or (self._firsts and fold(form).partition(".")[0] in self._firsts):
                stop = self._stop(forms, gaps, start)
                rest = zip(gaps[start + 1 : stop], forms[start + 1 : stop], strict=True)
                forms[start:stop] = [form + "".join(gap + part for gap, part in rest)]
                del gaps[start + 1 : stop]
            start += 1

    def _stop(self, forms: list[str], gaps: list[str], start: int) -> int:
        """Where the longest token that begins at `start` stops."""
        text, stop = fold(forms[start]), start + 1
        for place in range(start + 1, min(start + MAX_ENTRY_TOKENS, len(forms))):
            if gaps[place] and gaps[place] not in _SPACES:
                break
            text += " " * len(gaps[place]) + fold(forms[place])
            if text in self._words or (self._numbers and GROUPED_NUMBER.fullmatch(text)):
                stop = place + 1
        return stop
