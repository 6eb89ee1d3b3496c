"""What the rules make of an entry. The lookup says whether Hunspell accepts such a form."""

from collections.abc import Iterator
from typing import NamedTuple

from morpho.hunspell.rules import Flags
from morpho.hunspell.tables import Affix, Stem, Tables
from morpho.hunspell.tags import joined


class Form(NamedTuple):
    text: str
    prefix: Affix | None
    suffixes: tuple[Affix, ...]

    def tag(self, stem: Stem) -> str:
        affixes = (self.prefix, *self.suffixes)
        return joined([stem.tag, *(affix.tag for affix in affixes if affix)])


class Inflector:
    def __init__(self, tables: Tables, fullstrip: bool) -> None:
        self._tables, self._fullstrip = tables, fullstrip

    def forms(self, stem: Stem, tag: str | None = None) -> Iterator[Form]:
        """With no suffix, then one, then two. With a `tag`, only those that may have it."""
        word, flags = stem.entry[:2]
        prefixes = self._affixes(flags, True, tag)
        # A prefix may call for suffixes that the stem does not have.
        called = {flag for prefix in prefixes for flag in prefix.rule.continuation}
        forms = [Form(word, None, ())]
        for count in range(3):
            for form in forms:
                if not form.suffixes or form.suffixes[0].rule.flag in flags:
                    yield form
                if all(suffix.rule.crosses for suffix in form.suffixes[-1:]):
                    yield from self._prefixed(form, prefixes, tag)
            if count < 2:
                first = tuple(sorted({*flags, *called}))
                forms = [each for form in forms for each in self._suffixed(form, first, tag)]

    def _suffixed(self, form: Form, first: Flags, tag: str | None) -> Iterator[Form]:
        flags = form.suffixes[-1].rule.continuation if form.suffixes else first
        for suffix in self._affixes(flags, False, tag):
            if suffix.rule.fits(form.text, self._fullstrip):
                yield Form(suffix.rule.applied(form.text), None, (*form.suffixes, suffix))

    def _prefixed(self, form: Form, own: list[Affix], tag: str | None) -> Iterator[Form]:
        called = (self._affixes(suffix.rule.continuation, True, tag) for suffix in form.suffixes)
        for prefix in [*own, *(prefix for each in called for prefix in each)]:
            if (prefix.rule.crosses or not form.suffixes) and prefix.rule.fits(
                form.text, self._fullstrip
            ):
                yield Form(prefix.rule.applied(form.text), prefix, form.suffixes)

    def _affixes(self, flags: Flags, is_prefix: bool, tag: str | None) -> list[Affix]:
        found = (affix for flag in flags for affix in self._tables.of_flag(flag, is_prefix))
        return [affix for affix in found if tag is None or affix.tag in tag]
