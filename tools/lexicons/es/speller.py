"""Read the RLA-ES spelling dictionaries (Hunspell format) as headwords and their forms.

The dictionaries have no parts of speech, but their affix flags say how a word inflects:
`bueno/GS` has a feminine and a plural, and `contar/IRD` is conjugated. Other flags add prefixes
and derivational suffixes (`posible/kS` stands for imposible too); those words become headwords.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from tools.lexicons.es.spelling import unaccented

FEMININE, PLURAL = "G", "S"
CONJUGATION = frozenset("REIX")
DERIVATION = frozenset("ABCFHJKLMNOPQTU")


class Affix(NamedTuple):
    strip: str
    add: str
    flags: str
    condition: re.Pattern[str]


class Speller:
    """`headwords` maps each word to its flags; `verbs` maps each infinitive to its forms."""

    def __init__(self, folders: Iterable[Path]) -> None:
        self.headwords: dict[str, set[frozenset[str]]] = defaultdict(set)
        self.verbs: dict[str, set[str]] = defaultdict(set)
        self.forms: set[str] = set()
        self._prefixes: dict[str, list[Affix]] = defaultdict(list)
        self._suffixes: dict[str, list[Affix]] = defaultdict(list)
        self._applicable: dict[tuple[str, str], list[Affix]] = {}
        for folder in folders:
            self._read_affixes(folder / "index.aff")
            for line in (folder / "index.dic").read_text(encoding="utf-8").splitlines()[1:]:
                word, _, flags = line.strip().partition("/")
                if word.isalpha():
                    self._add(word, frozenset(flags))
        self.unaccented_forms = {unaccented(form) for form in self.forms}

    def has_feminine(self, word: str) -> bool:
        return any(FEMININE in flags for flags in self.headwords.get(word, ()))

    def _read_affixes(self, path: Path) -> None:
        for table in (self._prefixes, self._suffixes, self._applicable):
            table.clear()
        for line in path.read_text(encoding="utf-8").splitlines():
            match line.split():
                case ["PFX" | "SFX" as kind, flag, strip, addition, condition]:
                    add, _, flags = addition.partition("/")
                    pattern = re.compile(condition if kind == "PFX" else condition + "$")
                    table = self._prefixes if kind == "PFX" else self._suffixes
                    table[flag].append(Affix(strip.strip("0"), add.strip("0"), flags, pattern))

    def _suffixed(self, word: str, flag: str) -> Iterator[tuple[str, str]]:
        # No rule looks further back than this, and many words share an ending.
        key = (flag, word[-9:])
        if key not in self._applicable:
            self._applicable[key] = [
                affix
                for affix in self._suffixes[flag]
                if word.endswith(affix.strip) and affix.condition.search(word)
            ]
        for affix in self._applicable[key]:
            yield word.removesuffix(affix.strip) + affix.add, affix.flags

    def _add(self, word: str, flags: frozenset[str]) -> None:
        own = frozenset(flag for flag in flags if flag not in self._prefixes)
        if own in self.headwords[word] and own == flags:
            return
        self.headwords[word].add(own)
        forms = {word}
        for flag in own:
            for form, inherited in self._suffixed(word, flag):
                if flag in DERIVATION:
                    self._add(form, frozenset(inherited))
                else:
                    forms.add(form)
        self.forms |= forms
        if own & CONJUGATION:
            self.verbs[word] |= forms
        for flag in flags - own:
            for affix in self._prefixes[flag]:
                if word.startswith(affix.strip) and affix.condition.match(word):
                    self._add(affix.add + word.removeprefix(affix.strip), own - DERIVATION)
