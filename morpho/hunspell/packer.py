"""Writes the sections of a Hunspell dictionary, which tables.py and tables.pxi read.

    section  = 4 x u32 sizes, then: numbers (u32), texts, and two key automata
    text     = the place among the texts of a varint size and that many bytes of UTF-8
    list     = the place among the numbers of a count and that many numbers

    stems:     stem -> list of entries             lemma -> list of texts, the stems that name it
    entry    = traits, list of flags, tag, lemma if it is not the stem, fields

    affixes:   what a prefix adds -> strips        what a suffix adds, backwards -> strips
    strips   = list, with for each text that is stripped: it, its first rule, its rules, any traits
    rule     = traits, continuation, tag, flag, line, condition, strip, append, fields

The numbers of the affixes start with the count of rules, and the rules. No list is at place 0.
"""

import struct
import sys
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache, reduce
from itertools import groupby
from operator import or_
from typing import Any

from morpho.automaton._key_builder import build_keys
from morpho.files.container import json_section
from morpho.hunspell._kernel import RULE_SIZE, Trait
from morpho.hunspell.affixes import Affixes
from morpho.hunspell.entries import Homonyms, is_turkic
from morpho.hunspell.rules import HIDING, USERS, Entry, Flags, Rule, field
from morpho.hunspell.sections import AFFIXES, OPTIONS, STEMS, SUGGESTIONS, VERSION
from morpho.hunspell.tables import traits_by_flag
from morpho.hunspell.tags import entry_tag, rule_tag

_FOR_SUGGESTIONS = ("REP", "MAP", "KEY", "TRY", "MAXCPDSUGS", "NOSPLITSUGS")


class _Pool:
    """Equal texts, lists and records are stored once."""

    def __init__(self, affixes: Affixes, reserved: int = 1) -> None:
        self.numbers, self._texts = array("I", bytes(4 * reserved)), bytearray(1)
        self._places: dict[object, int] = {"": 0}
        self._traits = traits_by_flag(affixes.options)

    def text(self, text: str) -> int:
        if text not in self._places:
            self._places[text], content = len(self._texts), text.encode()
            size = len(content)
            while size >= 128:
                self._texts.append(size & 127 | 128)
                size >>= 7
            self._texts += bytes([size]) + content
        return self._places[text]

    def record(self, numbers: tuple[int, ...]) -> int:
        if numbers not in self._places:
            self._places[numbers] = len(self.numbers)
            self.numbers.extend(numbers)
        return self._places[numbers]

    def list(self, numbers: Iterable[int]) -> int:
        listed = tuple(numbers)
        return self.record((len(listed), *listed))

    def traits(self, flags: Flags, fields: str) -> int:
        found = reduce(or_, map(self._traits.__getitem__, self._traits.keys() & flags), 0)
        return found | Trait.DERIVES * ("ds:" in fields or "sp:" in fields)

    def section(self, first: Mapping[bytes, int], second: Mapping[bytes, int]) -> bytes:
        if sys.byteorder == "big":
            self.numbers.byteswap()
        automata = (
            build_keys((key, keys[key]) for key in sorted(keys)) for keys in (first, second)
        )
        parts = [self.numbers.tobytes(), bytes(self._texts), *automata]
        return struct.pack("<4I", *map(len, parts)) + b"".join(parts)


def pack(affixes: Affixes, homonyms: Homonyms) -> dict[str, bytes]:
    options = {key: value for key, value in affixes.options.items() if key != "PHONE"}
    hints = {key: options.pop(key) for key in _FOR_SUGGESTIONS if key in options}
    hints["REP"] = [*hints.get("REP", ()), *_misspellings(homonyms, affixes)]
    stems = "".join(homonyms)
    if "TRY" not in hints:
        hints["TRY"] = "".join(dict(Counter(stems[:: len(stems) // 100_000 + 1]).most_common(100)))
    if "CHECKCOMPOUNDREP" in options:
        options["REP"] = [row for row in hints["REP"] if row[0][0] != "^" and row[0][-1] != "$"]
    # Only a further dictionary needs the aliases, and those of the fields can be many.
    hints |= {key: options.pop(key) for key in ("AF", "AM") if key in options}
    options |= {"version": VERSION, "turkic": is_turkic(affixes), "spaces": " " in stems}
    return {
        OPTIONS: json_section(options),
        SUGGESTIONS: json_section(hints),
        AFFIXES: _pack_rules(affixes),
        STEMS: pack_stems(affixes, homonyms),
    }


def _misspellings(homonyms: Homonyms, affixes: Affixes) -> list[list[str]]:
    """The rows of REP that `ph:` fields stand for."""
    rows, step = [], -1 if "COMPLEXPREFIXES" in affixes.options else 1
    for entry in (e for each in homonyms.values() for e in each if "ph:" in e.fields):
        for part in entry.fields.split() if HIDING not in entry.flags else ():
            wrong, _, right = part[3:].partition("->")
            right = right or entry.stem[::step]
            if wrong.endswith("*") and len(wrong) > 2 and len(right) > 1:
                wrong, right = wrong[:-2], right[:-1]
            if part.startswith("ph:") and wrong:
                rows.append([wrong, right])
                rows += [[wrong.capitalize(), right]] * (right.istitle() and wrong.islower())
    return rows


def pack_stems(affixes: Affixes, homonyms: Homonyms, users: range = range(0)) -> bytes:
    """`users` are the numbers of the files that are the user's own."""
    pool, lemmas = _Pool(affixes), dict[str, dict[str, None]]()

    @cache
    def record(flags: Flags, fields: str, is_users: bool) -> int:
        flags = (*flags, USERS) if is_users and USERS not in flags else flags
        texts = entry_tag(Entry("", flags, fields), affixes), field(fields, "st:"), fields
        return pool.record((pool.traits(flags, fields), pool.list(flags), *map(pool.text, texts)))

    alone = cache(lambda *kind: pool.list([record(*kind)]))
    stems = {}
    for stem, entries in homonyms.items():
        if len(entries) == 1:
            _, flags, fields, file, _ = entries[0]
            stems[stem.encode()] = alone(flags, fields, file in users)
        else:
            stems[stem.encode()] = pool.list(
                record(e.flags, e.fields, e.file in users) for e in entries
            )
        for entry in entries:
            if "st:" in entry.fields:
                lemmas.setdefault(field(entry.fields, "st:"), {})[stem] = None
    named = {lemma.encode(): pool.list(map(pool.text, each)) for lemma, each in lemmas.items()}
    return pool.section(stems, named)


def _pack_rules(affixes: Affixes) -> bytes:
    def key(rule: Rule) -> tuple[bool, bytes]:
        return rule.is_prefix, rule.append.encode()[:: 1 if rule.is_prefix else -1]

    def record(rule: Rule) -> tuple[int, ...]:
        traits, continuation = continued(rule.continuation, rule.fields)
        traits |= Trait.PREFIX * rule.is_prefix | Trait.CROSSES * rule.crosses
        traits |= Trait.FOLLOWS * (rule.flag in following) | Trait.CONTINUES * bool(
            rule.continuation
        )
        tag = tags(rule.is_prefix, rule.flag, rule.fields)
        texts = (
            "".join(f"{place}\t" for place in rule.condition),
            rule.strip,
            rule.append,
            rule.fields,
        )
        return traits, continuation, tag, rule.flag, rule.line, *map(pool.text, texts)

    pool = _Pool(affixes, 1 + RULE_SIZE * len(affixes.rules))
    continued = cache(lambda flags, fields: (pool.traits(flags, fields), pool.list(flags)))
    blank = Rule(False, 0, False, "", "", (), (), "")
    tags = cache(
        lambda is_prefix, flag, fields: pool.text(
            rule_tag(blank._replace(is_prefix=is_prefix, flag=flag, fields=fields), affixes)
        )
    )
    following = {flag for flags in {rule.continuation for rule in affixes.rules} for flag in flags}
    ranked = sorted(affixes.rules, key=lambda rule: (key(rule), rule.strip))
    records: list[Any] = [len(ranked)]
    automata: tuple[dict[bytes, int], dict[bytes, int]] = {}, {}
    for (is_prefix, added), alike in groupby(ranked, key):
        strips: list[int] = []
        for strip, group in groupby(alike, lambda rule: rule.strip):
            rows = list(map(record, group))
            strips += pool.text(strip), len(records), len(rows), reduce(or_, (r[0] for r in rows))
            records += (number for row in rows for number in row)
        automata[not is_prefix][added] = pool.list(strips)
    pool.numbers[: len(records)] = array("I", records)
    return pool.section(*automata)
