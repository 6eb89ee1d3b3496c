"""Read the affixes of a Hunspell dictionary."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Affix(NamedTuple):
    """`flags` are those that the new word gets, and `fields` what the dictionary says of it."""

    strip: str
    add: str
    flags: str
    condition: re.Pattern[str]
    fields: str


class Affixes:
    def __init__(self, path: Path) -> None:
        self.prefixes: dict[str, list[Affix]] = defaultdict(list)
        self._suffixes: dict[str, list[Affix]] = defaultdict(list)
        self._applicable: dict[tuple[str, str], list[Affix]] = {}
        for line in path.read_text(encoding="utf-8").splitlines():
            match line.split():
                case ["PFX" | "SFX" as kind, flag, strip, addition, condition, *fields]:
                    add, _, flags = addition.partition("/")
                    pattern = re.compile(condition if kind == "PFX" else condition + "$")
                    affix = Affix(
                        strip.strip("0"), add.strip("0"), flags, pattern, " ".join(fields)
                    )
                    (self.prefixes if kind == "PFX" else self._suffixes)[flag].append(affix)

    def suffixed(self, word: str, flag: str) -> Iterator[tuple[str, Affix]]:
        # No rule looks further back than this, and many words share an ending.
        key = (flag, word[-9:])
        if key not in self._applicable:
            self._applicable[key] = [
                affix
                for affix in self._suffixes[flag]
                if word.endswith(affix.strip) and affix.condition.search(word)
            ]
        for affix in self._applicable[key]:
            yield word.removesuffix(affix.strip) + affix.add, affix

    def prefixed(self, word: str, flag: str) -> Iterator[str]:
        for affix in self.prefixes.get(flag, ()):
            if word.startswith(affix.strip) and affix.condition.match(word):
                yield affix.add + word.removeprefix(affix.strip)
