"""What the rules make of an entry. The lookup says whether Hunspell accepts such a form."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from morpho.hunspell.rules import Flags, field, values
from morpho.hunspell.tables import Affix, Stem, Tables
from morpho.hunspell.tags import joined

_KEPT = 1 << 10


class Form(NamedTuple):
    text: str
    prefix: Affix | None
    suffixes: tuple[Affix, ...]

    def tag(self, stem: Stem) -> str:
        affixes = (self.prefix, *self.suffixes)
        return joined([stem.tag, *(affix.tag for affix in affixes if affix)])


class Lemma(NamedTuple):
    """`derivations` are the values of `ds:` that may have made it."""

    text: str
    derivations: set[str]


class Inflector:
    """With a `lemma`, it leaves out what `sp:` and `ds:` fields make a form of another word.

    Those are nine in ten of what the rules make of a Hungarian noun.
    """

    def __init__(self, tables: Tables, fullstrip: bool, lemma: Lemma | None = None) -> None:
        self._tables, self._fullstrip, self._lemma = tables, fullstrip, lemma
        self._affixes = lru_cache(_KEPT)(self._affixes_anew)

    def forms(self, stem: Stem, tag: str | None = None) -> Iterator[Form]:
        """With no suffix, then one, then two. With a `tag`, only those that may have it."""
        word, flags = stem.entry[:2]
        bare = Form(word, None, ())
        yield bare
        yield from self._prefixed(bare, flags, tag)
        # A prefix may call for suffixes that the stem does not have.
        called = {f for prefix in self._affixes(flags, True, tag) for f in prefix.rule.continuation}
        once = list(self._suffixed(bare, tuple(sorted({*flags, *called})), tag))
        # An entry without fields is the lemma of its derived words too.
        takes_all = tag is not None or not stem.entry.fields
        twice = (
            each
            for form in once
            if takes_all or not self._leads_away(form)
            for each in self._suffixed(form, form.suffixes[0].rule.continuation, tag)
        )
        own = set(flags)
        for form in chain(once, twice):
            first, last = form.suffixes[0].rule, form.suffixes[-1].rule
            if first.flag in own:
                yield form
            if last.crosses:
                calling = flags + first.continuation + last.continuation * (last is not first)
                yield from self._prefixed(form, calling, tag, first.flag in own)

    def _leads_away(self, form: Form) -> bool:
        made = values(form.suffixes[0].rule.fields, "ds:")
        return self._lemma is not None and not self._lemma.derivations.issuperset(made)

    def _suffixed(self, form: Form, flags: Flags, tag: str | None) -> Iterator[Form]:
        for suffix in self._affixes(flags, False, tag):
            if suffix.rule.fits(form.text, self._fullstrip):
                yield Form(suffix.rule.applied(form.text), None, (*form.suffixes, suffix))

    def _prefixed(
        self, form: Form, flags: Flags, tag: str | None, stands_alone: bool = True
    ) -> Iterator[Form]:
        """A form that does not stand alone needs a prefix that calls for its first suffix."""
        for prefix in self._affixes(flags, True, tag):
            rule = prefix.rule
            if (
                (rule.crosses or not form.suffixes)
                and (stands_alone or form.suffixes[0].rule.flag in rule.continuation)
                and rule.fits(form.text, self._fullstrip)
            ):
                yield Form(rule.applied(form.text), prefix, form.suffixes)

    def _affixes_anew(self, flags: Flags, is_prefix: bool, tag: str | None) -> list[Affix]:
        found = [a for flag in dict.fromkeys(flags) for a in self._tables.of_flag(flag, is_prefix)]
        if is_prefix and tag is None and self._lemma is not None:
            found = [a for a in found if self._lemma.text.startswith(field(a.rule.fields, "sp:"))]
        return [affix for affix in found if tag is None or affix.tag in tag]
