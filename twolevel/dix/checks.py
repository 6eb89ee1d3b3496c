"""Faults that leave a dictionary compilable, but almost surely not as its author meant."""

from collections.abc import Iterator

from twolevel.diagnostics import Diagnostic, elsewhere
from twolevel.dix.syntax import Dix, Entry, Pair, Part, Regex
from twolevel.network import GENERATION_ONLY

# How a word may begin.
_EMPTY, _SPACE = 1, 2


def unreadable_entries(dix: Dix) -> Iterator[Diagnostic]:
    """Entries that no text can match. lt-comp refuses a dictionary that has one."""
    starts: dict[Part, int] = {}

    def start(entry: Entry) -> int:
        found = 0
        for piece in () if GENERATION_ONLY in entry.marks else entry.pieces:
            if isinstance(piece, Pair):
                own = (piece.surface[0] == " ") * _SPACE if piece.surface else _EMPTY
            else:
                own = starts[piece] if isinstance(piece, Part) else 0
            found |= own & _SPACE
            if not own & _EMPTY:
                return found
        return found | _EMPTY * (GENERATION_ONLY not in entry.marks)

    for paradigm in dix.paradigms:
        starts[paradigm] = 0
        for entry in paradigm.entries:
            starts[paradigm] |= start(entry)
    faulty = [(e, fault) for part in dix.sections for e in part.entries if (fault := start(e))]
    for kind, cause in ((_EMPTY, "can be empty"), (_SPACE, "can begin with a space")):
        if entries := [entry for entry, fault in faulty if fault & kind]:
            message = f"the surface side of this entry {cause}{elsewhere(len(entries) - 1)}"
            yield dix.source.diagnostic(dix.offset(entries[0]), message)


def lint(dix: Dix) -> Iterator[Diagnostic]:
    lines: dict[str, int] = {}
    for paradigm in dix.paradigms:
        name, place = paradigm.name, paradigm.place
        if name in lines:
            message = f"paradigm {name} is also defined on line {lines[name]}; both hold from here"
            yield place.diagnostic(message)
        elif name not in dix.used:
            yield place.diagnostic(f"paradigm {name} is never used")
        lines[name] = place.line
    reported: set[tuple[int, int]] = set()
    for part in (*dix.paradigms, *dix.sections):
        seen: dict[object, Entry] = {}
        for entry in part.entries:
            earlier = seen.setdefault((*map(_key, entry.pieces), entry.marks, entry.weight), entry)
            if entry[3:] not in reported and (message := _fault(entry, earlier)):
                reported.add((entry.line, entry.column))
                yield dix.source.diagnostic(dix.offset(entry), message)


def _key(piece: Pair | Regex | Part) -> object:
    if isinstance(piece, Pair):
        return "".join(piece.surface), "".join(piece.analysis)
    return piece.text if isinstance(piece, Regex) else piece


def _fault(entry: Entry, earlier: Entry) -> str:
    if earlier is not entry:
        return f"this entry repeats that of line {earlier.line}"
    pairs = [piece for piece in entry.pieces if isinstance(piece, Pair) and any(piece)]
    if entry.weight and len(pairs) != 1:
        times = f"{len(pairs)} times" if pairs else "not at all"
        return f"as in lttoolbox, a weight counts once for each <i> or <p>, so here {times}"
    if any(symbol in ("\n", "\t") for pair in pairs for side in pair for symbol in side):
        return "a line break or a tab is part of this entry's text"
    return ""
