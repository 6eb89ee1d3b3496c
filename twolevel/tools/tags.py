"""Finds the tag of an analysis that the grammar does not have, so that no lexicon is blamed."""

import re
from collections.abc import Iterable

from twolevel.diagnostics import Diagnostic
from twolevel.errors import suggestion
from twolevel.tools.results import Route, Stop, Trace

# The ways in which grammars write their tags.
_STYLES = (r"<[^<>]+>", r"\[[^\[\]]+\]", r"\+[^+<\[#@]+")


def unknown_tags(analysis: str, symbols: Iterable[str]) -> list[tuple[str, str]]:
    """What is written like the grammar's tags but is none of them, each with a hint."""
    known, found = set(symbols), []
    for style in _STYLES:
        if tags := sorted(symbol for symbol in known if re.fullmatch(style, symbol)):
            written = dict.fromkeys(re.findall(style, analysis))
            found += [(tag, suggestion(tag, tags, 0.65)) for tag in written if tag not in known]
    return found


def blame_tags(analysis: str, unknown: list[tuple[str, str]], alone: Trace) -> Trace | None:
    """`alone` is the trace of the analysis without a word.

    A tag that was never declared may still be spelled out in an entry. It is blamed only if the
    lexicon did not get past it.
    """
    if alone or any(stop.kind not in ("lexicon", "alphabet") for stop in alone.stops):
        return None
    route = alone.stops[0].route if alone.stops else Route("", "", "", 0.0, ())
    passed = route.analysis if route.analysis != analysis else ""
    stops = tuple(
        Stop("alphabet", tag, "", route, Diagnostic(f"the grammar has no tag {tag}{hint}"))
        for tag, hint in unknown
        if tag not in passed
    )
    return Trace((), stops) if stops else None
