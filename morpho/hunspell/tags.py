"""The tag of an entry or an affix: its morphological fields or, if it has none, its flags.

`po:noun is:pl` is written `po=noun+is=pl`, since a colon would part the name from the value.
"""

import re
from collections.abc import Iterable

from morpho.hunspell.affixes import Affixes
from morpho.hunspell.rules import FORBIDDING, Entry, Rule

# The stem is the lemma. Allomorphs and misspellings describe other words.
_NOT_TAGS = ("st:", "al:", "ph:")
# An entry of a Turkish dictionary may have thousands.
_MOST_FLAGS = 32
_SIGN = re.compile(r"[+:;|<>\[\]#%\s\x00-\x1f\x7f-\x9f]")


def entry_tag(entry: Entry, affixes: Affixes) -> str:
    flags = [flag for flag in entry.flags if flag < FORBIDDING]
    # A space at the end of a line is read as a flag, but no rule can have it.
    shown = _escaped(affixes.shown(*flags[:_MOST_FLAGS]).strip(" "))
    shown += "…" * (len(flags) > _MOST_FLAGS)
    return _described(entry.fields) or (shown and f"fl={shown}")


def rule_tag(rule: Rule, affixes: Affixes) -> str:
    is_prefix = rule.is_prefix != ("COMPLEXPREFIXES" in affixes.options)
    name = "pfx" if is_prefix else "sfx"
    return _described(rule.fields) or f"{name}={_escaped(affixes.shown(rule.flag))}"


def joined(tags: Iterable[str]) -> str:
    """Those of the entry, the prefix and the suffixes, in that order."""
    return "+".join(filter(None, tags))


def _described(fields: str) -> str:
    parts = []
    for part in fields.split():
        if part.startswith("#"):
            break
        if part[2:3] != ":":
            parts.append(_escaped(part.strip("+:;|<>[]")))
        elif not part.startswith(_NOT_TAGS):
            parts.append(f"{_escaped(part[:2])}={_escaped(part[3:])}")
    return joined(parts)


def _escaped(text: str) -> str:
    return _SIGN.sub(lambda sign: f"%{ord(sign[0]):02X}", text)
