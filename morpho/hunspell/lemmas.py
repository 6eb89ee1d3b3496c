"""The lemma of a derivation whose fields make it another word than the stem.

A `sp:` field is a prefix of the lemma. With a `ds:` field, the lemma is the derived word without
its inflection: that form of the stem, or of an allomorph, with the suffix fields before `is:`.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from morpho.hunspell._kernel import Trait
from morpho.hunspell.rules import Flags, Rule, field
from morpho.hunspell.tables import Stem, Tables

_KEPT = 1 << 16
_Values = tuple[str, ...]


class _Suffixes(NamedTuple):
    """The values of `ds:`, of `is:` after those, and of `ts:` after those."""

    derivations: _Values = ()
    inflections: _Values = ()
    terminals: _Values = ()

    @property
    def values(self) -> _Values:
        return self.derivations + self.inflections + self.terminals

    @property
    def rank(self) -> int:
        """Added to a word, these replace its suffixes of the kinds after this one."""
        return 0 if self.derivations else 1 if self.inflections else 2

    def then(self, more: "_Suffixes") -> "_Suffixes":
        at = more.rank
        return _Suffixes._make([*self[:at], self[at] + more[at], *more[at + 1 :]])


@lru_cache(_KEPT)
def _suffixes(fields: str) -> _Suffixes:
    parts, found = fields.split(), []
    for kind in "ds:", "is:", "ts:":
        places = [at for at, part in enumerate(parts) if part.startswith(kind)]
        found.append(tuple(parts[at][3:] for at in places))
        parts = parts[places[-1] :] if places else parts
    return _Suffixes(*found)


class Lemmas:
    def __init__(self, tables: Tables, is_mirrored: bool, fullstrip: bool) -> None:
        self._tables, self._step, self._fullstrip = tables, -1 if is_mirrored else 1, fullstrip
        self.of = lru_cache(_KEPT)(self._of)
        self._derived = lru_cache(_KEPT)(self._derived_anew)
        self._steps = lru_cache(_KEPT)(self._steps_anew)
        self._index = lru_cache(_KEPT)(self._index_anew)

    def _of(self, stem: str, is_users: bool, entry: int, *rules: int) -> list[str]:
        """The rules are the prefix and the two suffixes, or 0."""
        tables = self._tables
        prefix, *suffixes = (tables.rule_fields(place) if place else "" for place in rules)
        fields = " ".join([prefix, tables.entry_fields(is_users, entry), *suffixes])
        lemma = field(fields, "st:") or stem[:: self._step]
        if "ds:" not in fields:
            return [field(fields, "sp:") + lemma]
        fields = fields.partition("is:")[0]
        wanted = " ".join(part for part in fields.split() if part[:3] in ("ds:", "ts:"))
        return [field(fields, "sp:") + word for word in self._derived(lemma, wanted)]

    def _derived_anew(self, lemma: str, wanted: str) -> list[str]:
        derivations = " ".join(part for part in wanted.split() if part.startswith("ds:"))
        roots = self._tables.homonyms(lemma[:: self._step])
        # A derivation may stand in the rules as a terminal suffix.
        for target in wanted, wanted.replace("ds:", "ts:"):
            found: list[str] = []
            for root in roots:
                found += self._forms(root, f"{derivations} {target}") or self._forms(root, target)
            if found:
                return [word[:: self._step] for word in dict.fromkeys(found)]
        return []

    def _forms(self, root: Stem, target: str) -> list[str]:
        """The first such form of the entry, and of each of its allomorphs."""
        wanted, (word, _, fields, *_) = _suffixes(target).values, root.entry
        if not fields or len(_suffixes(fields).values) > len(wanted):
            return []
        stems = [root]
        for allomorph in (part[3:] for part in fields.split() if part.startswith("al:")):
            for other in self._tables.homonyms(allomorph):
                if (named := field(other.entry.fields, "st:")) and word.startswith(named):
                    stems.append(other)
        return [form for stem in stems if (form := self._first(stem, wanted))]

    def _first(self, stem: Stem, wanted: _Values) -> str:
        word, flags, fields = stem.entry[:3]
        if stem.traits & Trait.SUBSTANDARD:
            return ""
        if wanted and _suffixes(fields).values == wanted:
            return word
        for form in self._suffixed(word, flags, _suffixes(fields), wanted, False):
            listed = self._tables.homonyms(form)[:1]
            if not any(each.traits & (Trait.FORBIDDENWORD | Trait.HIDDEN) for each in listed):
                return form
        return ""

    def _suffixed(
        self, word: str, flags: Flags, before: _Suffixes, wanted: _Values, is_second: bool
    ) -> Iterator[str]:
        before = before if before.rank < 2 else _Suffixes()
        for rule, so_far in self._steps(flags, before, wanted, is_second):
            if rule.fits(word, self._fullstrip) and (form := rule.applied(word)):
                if so_far.values == wanted:
                    yield form
                else:
                    yield from self._suffixed(form, rule.continuation, so_far, wanted, True)

    def _steps_anew(
        self, flags: Flags, before: _Suffixes, wanted: _Values, is_second: bool
    ) -> list[tuple[Rule, _Suffixes]]:
        """The rules that lead to these suffixes, or may with a second, in Hunspell's order."""
        keys = []
        for rank in range(3):
            kept = sum(before[: rank + 1], ())
            if wanted[: len(kept)] == kept:
                keys += [
                    (rank, wanted[len(kept) : end]) for end in range(len(kept), len(wanted) + 1)
                ]
        found = []
        for flag in flags:
            index, steps = self._index(flag), list[tuple[Rule, _Suffixes]]()
            for added, rules in (
                pair for key in index.keys() & keys for pair in index[key].items()
            ):
                is_last = (so_far := before.then(added)).values == wanted
                if is_last or not is_second:
                    steps += [(rule, so_far) for rule in rules if is_last or rule.continuation]
            found += sorted(steps, key=lambda step: -step[0].line)
        return found

    def _index_anew(self, flag: int) -> dict[tuple[int, _Values], dict[_Suffixes, list[Rule]]]:
        """By what a second rule cannot replace."""
        index = defaultdict[tuple[int, _Values], dict[_Suffixes, list[Rule]]](dict)
        for rule, traits, _ in self._tables.of_flag(flag, False):
            if rule.fields and not traits & Trait.SUBSTANDARD:
                added = _suffixes(rule.fields)
                key = added.rank, added.derivations + added.inflections
                index[key].setdefault(added, []).append(rule)
        return index
