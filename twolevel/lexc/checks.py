"""Faults that leave a lexicon compilable, but almost surely not as its author meant."""

from collections import Counter

from twolevel.diagnostics import Warn, elsewhere, suggestion
from twolevel.lexc.parser import END_OF_WORD, Entry, Lexc
from twolevel.symbols import FLAG, unescape

# Each suggestion compares with every lexicon, so a flood of faults gets only this many.
_SUGGESTIONS = 50


def check_lexc(lexc: Lexc, warn: Warn) -> None:
    entries = lexc.entries()
    _check_continuations(lexc, entries, warn)
    flagged = [e for e in entries if ("@" in e.upper or "@" in e.lower) and e.regex is None]
    _check_flags(set(lexc.symbols), flagged, warn)


def _check_continuations(lexc: Lexc, entries: list[Entry], warn: Warn) -> None:
    known = {END_OF_WORD, *lexc.lexicons}
    dangling = [entry for entry in entries if entry.continuation not in known]
    counts = Counter(entry.continuation for entry in dangling)
    suggested = set(list(counts)[:_SUGGESTIONS])
    for entry in dangling:
        if count := counts.pop(name := entry.continuation, 0):
            shown = "".join(c if c.isprintable() else f"<U+{ord(c):04X}>" for c in name)
            message = f"lexicon {shown} is not defined{elsewhere(count - 1)}"
            message += suggestion(name, lexc.lexicons) if name in suggested else ""
            text = entry.source.text
            offset = text.rfind(name, entry.offset, text.find(";", entry.offset + len(entry.upper)))
            warn(entry.source.diagnostic(max(offset, entry.offset), message))


def _check_flags(declared: set[str], entries: list[Entry], warn: Warn) -> None:
    lopsided = []
    for entry in entries:
        upper, lower = (
            [match[0] for match in FLAG.finditer(unescape(side))]
            for side in (entry.upper, entry.lower)
        )
        if upper != lower:
            lopsided.append(entry)
        for flag in (*upper, *lower):
            if flag not in declared:
                declared.add(flag)
                message = f"the flag {flag} is not in Multichar_Symbols, so it is read as letters"
                warn(entry.diagnostic(message))
    if lopsided:
        message = "a flag stands on one side only, so it works in one direction only"
        warn(lopsided[0].diagnostic(message + elsewhere(len(lopsided) - 1)))
