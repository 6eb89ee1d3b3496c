"""Read the RLA-ES spelling dictionaries (Hunspell format) as headwords and their forms.

The dictionaries have no parts of speech, but their affix flags say how a word inflects:
`bueno/GS` has a feminine and a plural, and `contar/IRD` is conjugated. Other flags add prefixes
and derivational suffixes (`posible/kS` stands for imposible too); those words become headwords.
"""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from tools.lexicons.es.spelling import unaccented
from tools.lexicons.hunspell import Affixes

FEMININE, PLURAL = "G", "S"
CONJUGATION = frozenset("REIX")
DERIVATION = frozenset("ABCFHJKLMNOPQTU")


class Speller:
    """`headwords` maps each word to its flags; `verbs` maps each infinitive to its forms."""

    def __init__(self, folders: Iterable[Path]) -> None:
        self.headwords: dict[str, set[frozenset[str]]] = defaultdict(set)
        self.verbs: dict[str, set[str]] = defaultdict(set)
        self.forms: set[str] = set()
        for folder in folders:
            self._affixes = Affixes(folder / "index.aff")
            for line in (folder / "index.dic").read_text(encoding="utf-8").splitlines()[1:]:
                word, _, flags = line.strip().partition("/")
                if word.isalpha():
                    self._add(word, frozenset(flags))
        self.unaccented_forms = {unaccented(form) for form in self.forms}

    def has_feminine(self, word: str) -> bool:
        return any(FEMININE in flags for flags in self.headwords.get(word, ()))

    def _add(self, word: str, flags: frozenset[str]) -> None:
        own = frozenset(flag for flag in flags if flag not in self._affixes.prefixes)
        if own in self.headwords[word] and own == flags:
            return
        self.headwords[word].add(own)
        forms = {word}
        for flag in own:
            for form, affix in self._affixes.suffixed(word, flag):
                if flag in DERIVATION:
                    self._add(form, frozenset(affix.flags))
                else:
                    forms.add(form)
        self.forms |= forms
        if own & CONJUGATION:
            self.verbs[word] |= forms
        for flag in flags - own:
            for form in self._affixes.prefixed(word, flag):
                self._add(form, own - DERIVATION)
