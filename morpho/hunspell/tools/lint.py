"""Finds what in a dictionary is almost surely not as its author meant."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from morpho.hunspell.affixes import FLAG_OPTIONS, UNSUPPORTED, Affixes
from morpho.hunspell.rules import FORBIDDING, HIDING, Entry, Flags, Rule
from morpho.hunspell.sources import Source
from morpho.hunspell.tools.wording import class_name, condition_text, flag_name, written
from twolevel.diagnostics import Diagnostic

# Of one kind in one file. The rest are counted.
_MOST_SHOWN = 20
# Hunspell knows these flags by name, if the language is Hungarian.
_HUNGARIAN = b"FGHIJcx%"


class _Finding(NamedTuple):
    file: str
    line: int
    message: str
    kind: str


def lint(source: Source, every: bool = False) -> list[Diagnostic]:
    """In the order of the files. Without `every`, a fault that repeats is counted, not listed."""
    affixes = source.affixes
    entries = [e for each in source.homonyms.values() for e in each if HIDING not in e.flags]
    entries.sort(key=lambda entry: (entry.file, entry.line))
    listed = {flag for flags in {entry.flags for entry in entries} for flag in flags}
    found = [
        *_tolerated(source, True),
        *_undefined_flags(source, entries, every),
        *_unused_classes(affixes, listed),
        *_idle_rules(affixes),
        *_repeated_entries(source, entries),
    ]
    return _listed(source, found, every)


def warnings(source: Source) -> list[Diagnostic]:
    """What compiling warns of."""
    return _listed(source, _tolerated(source, False), False)


def _listed(source: Source, findings: Iterable[_Finding], every: bool) -> list[Diagnostic]:
    files = [source.affixes.name, *source.files]
    ordered = sorted(dict.fromkeys(findings), key=lambda each: (files.index(each.file), each.line))
    totals = Counter((each.file, each.kind) for each in ordered)
    seen, result = Counter[tuple[str, str]](), []
    for file, line, message, kind in ordered:
        seen[file, kind] += 1
        if not every and seen[file, kind] == _MOST_SHOWN < totals[file, kind]:
            message += f" (and {totals[file, kind] - _MOST_SHOWN:,} more like it; --all lists them)"
        if every or seen[file, kind] <= _MOST_SHOWN:
            result.append(Diagnostic(message, file, line))
    return result


def _tolerated(source: Source, harmless_too: bool) -> Iterator[_Finding]:
    affixes = source.affixes
    for name in sorted(UNSUPPORTED.keys() & affixes.lines.keys()):
        message = f"{name} is not supported, so {UNSUPPORTED[name]}"
        yield _Finding(affixes.name, affixes.lines[name], message, name)
    for file, line, cause, is_harmless in source.faults:
        if harmless_too or not is_harmless:
            # The first words of a cause come before any name in it.
            yield _Finding(file, line, cause, " ".join(re.sub(r"\d+", "", cause).split()[:4]))


def _meaningful_flags(affixes: Affixes) -> set[int]:
    options = affixes.options
    flags = {rule.flag for rule in affixes.rules}
    flags |= {options[name] for name in FLAG_OPTIONS if name in options}
    flags |= {flag for rule in options.get("COMPOUNDRULE", ()) for flag, _ in rule}
    flags |= {flag for row in options.get("CHECKCOMPOUNDPATTERN", ()) for flag in row[3:]}
    # The reader has reported a flag that is no number.
    return {0, *flags, *_HUNGARIAN * (options.get("LANG") in ("hu", "hu_HU"))}


def _undefined_flags(source: Source, entries: list[Entry], every: bool) -> Iterator[_Finding]:
    affixes, known = source.affixes, _meaningful_flags(source.affixes)
    holders = [(affixes.name, rule.line, rule.continuation) for rule in affixes.rules]
    holders += [(source.files[entry.file], entry.line, entry.flags) for entry in entries]
    unknown: dict[Flags, list[int]] = {}
    lines = defaultdict[tuple[str, int], list[int]](list)
    for file, line, flags in holders:
        if flags not in unknown:
            unknown[flags] = [flag for flag in flags if flag not in known and flag < FORBIDDING]
        for flag in unknown[flags]:
            lines[file, flag].append(line)
    for (file, flag), places in lines.items():
        message = f"flag {flag_name(affixes, flag)} is not defined, so it does nothing"
        if not every and len(places) > 3:
            message, places = f"{message} (and in {len(places) - 1:,} more places)", places[:1]
        yield from (_Finding(file, line, message, "undefined") for line in places)


def _unused_classes(affixes: Affixes, listed: set[int]) -> Iterator[_Finding]:
    """Those that no entry leads to, by its own flags or through continuations."""
    following = defaultdict[int, set[int]](set)
    for flag, continuation in {(rule.flag, rule.continuation) for rule in affixes.rules}:
        following[flag].update(continuation)
    reached, pending = set(listed), list(listed)
    while pending:
        new = following.get(pending.pop(), set()) - reached
        reached |= new
        pending += new
    named = set[int]().union(*following.values())
    firsts = {(rule.is_prefix, rule.flag): rule for rule in reversed(affixes.rules)}
    for rule in firsts.values():
        if rule.flag not in reached:
            cause = (
                "only unused classes lead to it" if rule.flag in named else "nothing has its flag"
            )
            message = f"{class_name(affixes, rule)} is never used: {cause}"
            yield _Finding(affixes.name, rule.line, message, "unused")


def _idle_rules(affixes: Affixes) -> Iterator[_Finding]:
    firsts: dict[tuple[object, ...], int] = {}
    for rule in affixes.rules:
        if _contradicts_itself(rule):
            message = (
                f"this rule never applies: it strips {written(affixes, rule.strip)}, "
                f"which its condition {condition_text(affixes, rule)} rules out"
            )
            yield _Finding(affixes.name, rule.line, message, "idle")
        elif (first := firsts.setdefault(rule[:-1], rule.line)) != rule.line:
            yield _Finding(affixes.name, rule.line, f"this rule repeats line {first}", "repeated")


def _contradicts_itself(rule: Rule) -> bool:
    # A dot may take two letters, and then the places after it are not those of the strip.
    sure = rule.condition
    if "." in sure and not rule.strip.isascii():
        sure = sure[: sure.index(".")]
    return not rule._replace(condition=sure[: len(rule.strip)]).fits(rule.strip, True)


def _repeated_entries(source: Source, entries: list[Entry]) -> Iterator[_Finding]:
    firsts: dict[tuple[object, ...], Entry] = {}
    for entry in entries:
        if (first := firsts.setdefault(entry[:3], entry)) is not entry:
            place = f"line {first.line}" + f" of {source.files[first.file]}" * (
                first.file != entry.file
            )
            message = f"the entry {written(source.affixes, entry.stem)} repeats {place}"
            yield _Finding(source.files[entry.file], entry.line, message, "repeated")
