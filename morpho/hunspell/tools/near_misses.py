"""Finds the entry that was meant, by taking affixes off whatever their flags and conditions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice, product

from morpho.hunspell.rules import HIDING, Rule
from morpho.hunspell.tools.parts import Book, Objection, Part
from morpho.hunspell.tools.wording import class_name, condition_text, flag_name

_MOST_TRIED = 20_000
_MOST_STEMS = 100_000
_Layers = tuple[list[Rule], ...]


class NearMisses:
    def __init__(self, book: Book) -> None:
        self._book = book
        # By side and what they add, then by what they strip.
        self._rules = defaultdict[tuple[bool, str], dict[str, list[Rule]]](dict)
        for rule in book.affixes.rules:
            self._rules[rule.is_prefix, rule.append].setdefault(rule.strip, []).append(rule)
        self._continues = any(rule.continuation for rule in book.affixes.rules)

    def of(self, texts: Iterable[str]) -> list[tuple[Part, Objection]]:
        """Those with one fault, the likeliest first, and one for each entry and cause."""
        found = []
        for text in texts:
            for part in islice(self._parts(self._book.held(text)), _MOST_TRIED):
                if len(faults := list(islice(self.faults(part), 2))) == 1:
                    found.append((part, faults[0]))
        found.sort(key=lambda p: (len(p[0].rules), -len(p[0].entry.stem), p[1].kind == "flag"))
        firsts = {(part.entry, fault.kind): (part, fault) for part, fault in reversed(found)}
        return [pair for pair in found if firsts[pair[0].entry, pair[1].kind] == pair]

    def faults(self, part: Part) -> Iterator[Objection]:
        """Why the rules do not apply to the entry, or not together."""
        book, (entry, prefix, suffixes) = self._book, part
        affixes, text = book.affixes, entry.stem
        for rule in part.rules:
            name, flag = class_name(affixes, rule), flag_name(affixes, rule.flag)
            others = suffixes if rule is prefix else [prefix] if prefix else []
            if suffixes[1:] and rule is suffixes[1]:
                if rule.flag not in suffixes[0].continuation:
                    message = f"this rule lacks the flag {flag}, so {name} may not follow it"
                    yield Objection("flag", flag, message, suffixes[0])
            elif rule.flag not in entry.flags and not any(
                rule.flag in other.continuation for other in others
            ):
                message = f"the entry {book.held(entry.stem)} lacks the flag {flag} of {name}"
                yield Objection("flag", flag, message, entry)
            if not rule.fits(text, True):
                condition = condition_text(affixes, rule)
                message = f"{book.held(text)} does not meet the condition {condition} of {name}"
                yield Objection("rule", name, message, rule)
            elif not rule.fits(text, book.dictionary.fullstrip):
                message = f"{name} would strip all of {book.held(text)}, which needs FULLSTRIP"
                yield Objection("rule", name, message, rule)
            text = rule.applied(text)
        lone = next((r for r in part.rules if not r.crosses), None) if prefix and suffixes else None
        if lone:
            name = class_name(affixes, lone)
            message = f"{name} has N for its cross product, so a prefix and a suffix do not combine"
            yield Objection("rule", name, message, lone)

    def _parts(self, text: str) -> Iterator[Part]:
        """Those with fewer affixes come first."""
        homonyms, found = self._book.source.homonyms, []
        for stem, prefixes, layers in islice(self._stems(text), _MOST_STEMS):
            if stem in homonyms and (prefixes or layers):
                found.append((stem, prefixes, layers))
        for stem, prefixes, layers in sorted(found, key=lambda f: bool(f[1]) + len(f[2])):
            for entry in homonyms[stem]:
                if HIDING in entry.flags or self._book.has(entry, "FORBIDDENWORD"):
                    continue
                chosen = layers
                if layers[1:]:
                    # Nearly any ending is two suffixes of some classes, so the first must be sound.
                    inner = [r for r in layers[0] if r.flag in entry.flags and r.fits(stem, True)]
                    chosen = inner, layers[1]
                starts: list[Rule | None] = [*prefixes] or [None]
                for prefix, suffixes in product(starts, product(*chosen)):
                    yield Part(entry, prefix, suffixes)

    def _stems(self, text: str) -> Iterator[tuple[str, list[Rule], _Layers]]:
        for base, prefixes in (text, list[Rule]()), *self._stripped(text, True):
            yield base, prefixes, ()
            for middle, outer in self._stripped(base, False):
                yield middle, prefixes, (outer,)
                for stem, inner in self._stripped(middle, False) if self._continues else ():
                    yield stem, prefixes, (inner, outer)

    def _stripped(self, text: str, is_prefix: bool) -> Iterator[tuple[str, list[Rule]]]:
        for at in range(len(text) + 1):
            added, rest = (text[:at], text[at:]) if is_prefix else (text[at:], text[:at])
            for strip, rules in self._rules.get((is_prefix, added), {}).items():
                yield strip + rest if is_prefix else rest + strip, rules
