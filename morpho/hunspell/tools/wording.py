"""Entries, rules and flags as their files have them, but with aliases written out."""

from morpho.hunspell.affixes import Affixes
from morpho.hunspell.rules import FORBIDDING, Entry, Flags, Rule

_MOST_FLAGS = 12


def written(affixes: Affixes, held: str) -> str:
    return held[::-1] if "COMPLEXPREFIXES" in affixes.options else held


def flag_name(affixes: Affixes, flag: int) -> str:
    name = affixes.shown(flag)
    return name if name.isprintable() and name.isalnum() else repr(name)


def class_name(affixes: Affixes, rule: Rule) -> str:
    return f"{'PFX' if _is_at_start(affixes, rule) else 'SFX'} {affixes.shown(rule.flag)}"


def entry_text(affixes: Affixes, entry: Entry) -> str:
    return written(affixes, entry.stem) + _flags_text(affixes, entry.flags)


def rule_text(affixes: Affixes, rule: Rule) -> str:
    strip, append = (written(affixes, text) or "0" for text in (rule.strip, rule.append))
    append += _flags_text(affixes, rule.continuation)
    return f"{class_name(affixes, rule)} {strip} {append} {condition_text(affixes, rule)}"


def condition_text(affixes: Affixes, rule: Rule) -> str:
    places = rule.condition if _is_at_start(affixes, rule) else rule.condition[::-1]
    return "".join(map(_place_text, places)) or "."


def _place_text(place: str) -> str:
    if place[0] == "+":
        return place[1] if len(place) == 2 else f"[{place[1:]}]"
    return f"[^{place[1:]}]" if place[1:] else "."


def _is_at_start(affixes: Affixes, rule: Rule) -> bool:
    return rule.is_prefix != ("COMPLEXPREFIXES" in affixes.options)


def _flags_text(affixes: Affixes, flags: Flags) -> str:
    own = [flag for flag in flags if flag < FORBIDDING]
    shown = "".join(c if c.isprintable() else "\ufffd" for c in affixes.shown(*own[:_MOST_FLAGS]))
    return f"/{shown}{'…' * (len(own) > _MOST_FLAGS)}" if own else ""
