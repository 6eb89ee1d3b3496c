"""Why a word is no compound.

The checks of a seam depend on each other and on the order of the search. So one is blamed only if
the lookup accepts the word when that check is left out.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

from morpho.hunspell.rules import HIDING
from morpho.hunspell.tools.objections import in_compound
from morpho.hunspell.tools.parts import Book, Objection
from morpho.hunspell.tools.routes import Parts, place_of

_MOST_PARTS = 6
_CHECKS = {
    "CHECKCOMPOUNDDUP": "refuses a part that is repeated",
    "CHECKCOMPOUNDCASE": "refuses a capital at a seam",
    "CHECKCOMPOUNDTRIPLE": "refuses three equal letters at a seam",
    "CHECKCOMPOUNDPATTERN": "has a row that refuses a seam of this compound",
    "COMPOUNDWORDMAX": "allows fewer parts than this compound has",
}


def relaxations(options: dict[str, Any]) -> Iterator[tuple[Objection, dict[str, Any]]]:
    """Each restriction among the packed options, and the change that lifts it. None unsets one."""

    def blamed(name: str, effect: str) -> Objection:
        return Objection("rule", name, f"{name} {effect}", name)

    if not options.keys() & {"COMPOUNDFLAG", "COMPOUNDBEGIN", "COMPOUNDRULE"}:
        return
    for name, effect in _CHECKS.items():
        if name in options:
            yield blamed(name, effect), {name: None}
    if "REP" in options:
        effect = "refuses a compound that a row of REP turns into a listed word"
        yield blamed("CHECKCOMPOUNDREP", effect), {"REP": None}
    if options["spaces"]:
        message = "the dictionary lists these parts with a space between them"
        yield Objection("lexicon", "space", message, ""), {"spaces": False}
    if rules := options.get("COMPOUNDRULE"):
        steps = [(flag, "*") for flag in sorted({flag for rule in rules for flag, _ in rule})]
        effect = "has no row that allows these parts in this order"
        yield blamed("COMPOUNDRULE", effect), {"COMPOUNDRULE": [steps * _MOST_PARTS]}
    if (least := options.get("COMPOUNDMIN", 3)) > 1:
        effect = f"asks for {least} letters in each part"
        yield blamed("COMPOUNDMIN", effect), {"COMPOUNDMIN": 1}


def nearest_compound(book: Book, text: str, has_capital: bool) -> tuple[Parts, list[Objection]]:
    """The cut into parts that their flags say least against; no parts if there is none."""
    least = max(book.options.get("COMPOUNDMIN", 3), 1)

    @cache
    def best(start: int) -> tuple[Parts, list[Objection]]:
        found = []
        for end in range(start + least, len(text) + bool(start)):
            parts = [p for p in book.parts(text[start:end]) if HIDING not in p.entry.flags]
            is_last = end == len(text)
            rest, later = best(end) if parts and not is_last else ((), [])
            place = place_of(book, not start, is_last)
            # The first entry of a text bars it, whatever else it may be derived from.
            if rest and not parts[0].rules and book.has(parts[0].entry, "COMPOUNDFORBIDFLAG"):
                parts = parts[:1]
            for part in parts if rest or is_last else ():
                found.append(
                    ((part, *rest), [*in_compound(book, part, place, has_capital), *later])
                )
        # Short entries can spell almost anything, so a part more counts as much as an objection.
        return min(found, key=lambda f: (len(f[0]) + len(f[1]), len(f[0])), default=((), []))

    return best(0) if book.options.keys() & {"COMPOUNDFLAG", "COMPOUNDBEGIN"} else ((), [])
