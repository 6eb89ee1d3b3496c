"""Faults that leave a lexicon compilable, but almost surely not as its author meant."""

import re
from collections import Counter
from itertools import islice

from twolevel.diagnostics import Diagnostic, Warn, elsewhere
from twolevel.errors import suggestion
from twolevel.expressions.tree import Node, fold
from twolevel.lexc.parser import END_OF_WORD, Lexc
from twolevel.lexicon import Entry
from twolevel.symbols import FLAG, is_flag, unescape

# Each suggestion compares with every lexicon, so a flood of faults gets only this many.
_SUGGESTIONS = 50
# +Pl, Cl7+, <n>, [N], {A}, ^UUML and @P.Case.Nom@
_MARKED = re.compile(r"[+<\[{^@].*\w|\w.*\+$")


def check_lexc(lexc: Lexc, warn: Warn) -> None:
    entries = lexc.entries()
    _check_continuations(lexc, entries, warn)
    flagged = [e for e in entries if ("@" in e.upper or "@" in e.lower) and e.regex is None]
    _check_flags(set(lexc.symbols), flagged, warn)
    for name, entry in undeclared_in_regexes(lexc).items():
        if hint := nearest_symbol(name, lexc):
            warn(regex_slip(name, entry, hint))


def undeclared_in_regexes(lexc: Lexc) -> dict[str, Entry]:
    """The symbols of regular expressions that look like tags or flags, each with its first entry.

    Quotes make a symbol of any text, so a slip in one is simply another symbol.
    """
    nodes: dict[Node, None] = {}
    found: dict[str, Entry] = {}
    declared = set(lexc.symbols)
    unmarked = {bare for name in declared if len(bare := name.strip("+<>[]")) > 2}
    for entry in lexc.entries():
        if entry.regex is not None and not lexc.foma and len(found) < _SUGGESTIONS:
            seen = len(nodes)
            fold(entry.regex, lambda *_: None, nodes)
            for node in islice(reversed(nodes), len(nodes) - seen):
                name = node.value if node.operator == "symbol" else ""
                if name not in declared and (_MARKED.match(name) or name in unmarked):
                    found.setdefault(name, entry)
    return found


def nearest_symbol(name: str, lexc: Lexc) -> str:
    """Tags are short: one wrong letter in `+Sg` is still near."""
    return suggestion(name, lexc.symbols, 0.65)


def regex_slip(name: str, entry: Entry, hint: str) -> Diagnostic:
    message = (
        f"the {'flag' if is_flag(name) else 'symbol'} {name} is not in Multichar_Symbols{hint}"
    )
    return entry.source.diagnostic(entry.offset + max(entry.upper.find(name), 0), message)


def _check_continuations(lexc: Lexc, entries: list[Entry], warn: Warn) -> None:
    known = {END_OF_WORD, *lexc.lexicons}
    dangling = [entry for entry in entries if entry.continuation not in known]
    counts = Counter(entry.continuation for entry in dangling)
    suggested = set(list(counts)[:_SUGGESTIONS])
    for entry in dangling:
        if count := counts.pop(name := entry.continuation, 0):
            shown = "".join(c if c.isprintable() else f"<U+{ord(c):04X}>" for c in name)
            message = f"lexicon {shown} is not defined{elsewhere(count - 1)}"
            message += ", so as in foma the word ends here" * lexc.foma
            message += suggestion(name, lexc.lexicons, 0.7) if name in suggested else ""
            text = entry.source.text
            offset = text.rfind(name, entry.offset, text.find(";", entry.offset + len(entry.upper)))
            warn(entry.source.diagnostic(max(offset, entry.offset), message))


def _check_flags(declared: set[str], entries: list[Entry], warn: Warn) -> None:
    lopsided, known = [], list(declared)
    # Without its declaration, a flag in a text would seem to end at an @ in its value.
    odd = sorted((name for name in declared if is_flag(name) and "@" in name[1:-1]), key=len)
    flags = re.compile("|".join([*map(re.escape, reversed(odd)), FLAG.pattern]))
    for entry in entries:
        upper, lower = (
            [match[0] for match in flags.finditer(unescape(side))]
            for side in (entry.upper, entry.lower)
        )
        if upper != lower:
            lopsided.append(entry)
        for flag in (*upper, *lower):
            if flag not in declared:
                message = f"the flag {flag} is not in Multichar_Symbols, so it is read as letters"
                if len(declared) < len(known) + _SUGGESTIONS:
                    message += suggestion(flag, known, 0.7)
                declared.add(flag)
                warn(entry.diagnostic(message))
    if lopsided:
        message = "a flag stands on one side only, so it works in one direction only"
        warn(lopsided[0].diagnostic(message + elsewhere(len(lopsided) - 1)))
