"""A packed dictionary as entries and rules again, for all that is not the lookup of a word."""

import struct
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from morpho.automaton._keys import Keys
from morpho.cache.locks import lazy
from morpho.files.container import Bytes
from morpho.hunspell._kernel import RULE_SIZE, Trait
from morpho.hunspell.rules import HIDING, USERS, Entry, Rule, field


def traits_by_flag(options: Mapping[str, Any]) -> dict[int, int]:
    traits = defaultdict(int, {HIDING: int(Trait.HIDDEN), USERS: int(Trait.USERS)})
    for name, trait in Trait.__members__.items():
        if name in options:
            traits[options[name]] |= int(trait)
    if not options.keys() >= {"NEEDAFFIX", "ONLYINCOMPOUND"}:
        traits[0] |= int(Trait.ZERO)
    return dict(traits)


class Stem(NamedTuple):
    """An entry, with what was worked out for it."""

    entry: Entry
    traits: int
    tag: str


class Affix(NamedTuple):
    """A rule, likewise. The traits are those of its continuation."""

    rule: Rule
    traits: int
    tag: str


class Section:
    """What packer.py describes. The kernel has checked that its parts fit. Damage reads as 0."""

    def __init__(self, content: Bytes) -> None:
        view, parts = memoryview(content)[16:], []
        for size in struct.unpack_from("<4I", content):
            parts.append(view[:size])
            view = view[size:]
        self._numbers, self._texts, self.first, self.second = parts
        self.keys = Keys(self.first), Keys(self.second)
        # Many entries and rules share their flags and fields.
        self.listed, self.text = lru_cache(1 << 16)(self._listed), lru_cache(1 << 16)(self._text)

    def all_keys(self, automaton: int) -> Iterator[bytes]:
        with suppress(ValueError):
            yield from self.keys[automaton]

    def numbers(self, at: int, count: int) -> tuple[int, ...]:
        if 4 * (at + count) > len(self._numbers):
            return (0,) * min(count, RULE_SIZE)
        return struct.unpack_from(f"<{count}I", self._numbers, 4 * at)

    def _listed(self, at: int) -> tuple[int, ...]:
        return self.numbers(at + 1, self.numbers(at, 1)[0]) if at > 0 else ()

    def _text(self, at: int) -> str:
        size = 0
        for shift, byte in enumerate(self._texts[at : at + 5]):
            size |= (byte & 127) << 7 * shift
            if byte < 128:
                return str(self._texts[at + shift + 1 : at + shift + 1 + size], "utf-8", "replace")
        return ""


class Tables:
    """Stems are spelled as they are held. `users` stand in for the dictionary's own."""

    def __init__(self, affixes: Bytes, stems: Bytes, users: Bytes | None) -> None:
        self.affixes, self.stems = Section(affixes), Section(stems)
        self.layers = [self.stems] if users is None else [self.stems, Section(users)]
        self._rules: dict[int, Affix] = {}
        self._classes: dict[tuple[int, bool], list[Affix]] = {}

    def homonyms(self, stem: str) -> list[Stem]:
        for is_users in reversed(range(len(self.layers))):
            layer = self.layers[is_users]
            if places := layer.listed(layer.keys[0].get(stem)):
                return [self.stem(stem, bool(is_users), place) for place in places]
        return []

    def stem(self, stem: str, is_users: bool, place: int) -> Stem:
        layer = self.layers[is_users]
        traits, flags, tag, _, fields = layer.numbers(place, 5)
        return Stem(Entry(stem, layer.listed(flags), layer.text(fields)), traits, layer.text(tag))

    def entry_fields(self, is_users: bool, place: int) -> str:
        return self.layers[is_users].text(self.layers[is_users].numbers(place + 4, 1)[0])

    def rule_fields(self, place: int) -> str:
        return self.affixes.text(self.affixes.numbers(place + RULE_SIZE - 1, 1)[0])

    def naming(self, lemma: str) -> Iterator[str]:
        """The stems that have an entry with this `st:` field."""
        for layer in self.layers:
            yield from map(layer.text, layer.listed(layer.keys[1].get(lemma)))

    def all_stems(self) -> Iterator[str]:
        keys = (key for layer in self.layers for key in layer.all_keys(0))
        return iter(dict.fromkeys(key.decode("utf-8", "replace") for key in keys))

    def affix(self, place: int) -> Affix:
        if place not in self._rules:
            section = self.affixes
            traits, continuation, tag, flag, line, *texts = section.numbers(place, RULE_SIZE)
            condition, strip, append, fields = map(section.text, texts)
            kind = bool(traits & Trait.PREFIX), flag, bool(traits & Trait.CROSSES)
            places = tuple(filter(None, condition.split("\t")))
            rule = Rule(*kind, strip, append, places, section.listed(continuation), fields, line)
            self._rules[place] = Affix(rule, traits, section.text(tag))
        return self._rules[place]

    def of_flag(self, flag: int, is_prefix: bool) -> list[Affix]:
        """In the order of their file."""
        if (key := (flag, is_prefix)) not in self._classes:
            found = map(self.affix, self._places.get(key, ()))
            self._classes[key] = sorted(found, key=lambda affix: affix.rule.line)
        return self._classes[key]

    def _rule_numbers(self) -> tuple[int, ...]:
        return self.affixes.numbers(1, RULE_SIZE * self.affixes.numbers(0, 1)[0])

    @property
    def has_twofold_suffixes(self) -> bool:
        both = int(Trait.PREFIX | Trait.FOLLOWS)
        return any(traits & both == Trait.FOLLOWS for traits in self._rule_numbers()[::RULE_SIZE])

    @lazy
    def lemma_prefixes(self) -> list[str]:
        """The values of the prefixes' `sp:` fields."""
        places = (at for (_, is_prefix), each in self._places.items() if is_prefix for at in each)
        return sorted(
            {field(fields, "sp:") for fields in set(map(self.rule_fields, places))} - {""}
        )

    @lazy
    def _places(self) -> dict[tuple[int, bool], list[int]]:
        found, prefix = defaultdict(list), int(Trait.PREFIX)
        numbers = self._rule_numbers()
        columns = zip(numbers[::RULE_SIZE], numbers[3::RULE_SIZE], strict=True)
        for at, (traits, flag) in enumerate(columns):
            found[flag, bool(traits & prefix)].append(1 + RULE_SIZE * at)
        return found
