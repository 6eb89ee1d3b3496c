"""How a form differs from its lemma: `sagen` to `gesagt` adds `ge`, and puts `t` for `en`."""

from functools import lru_cache
from os.path import commonprefix
from typing import NamedTuple


class Edit(NamedTuple):
    """A lemma's beginning and ending, and those of a form."""

    head: str
    tail: str
    new_head: str
    new_tail: str

    def fits(self, lemma: str) -> bool:
        is_long = len(lemma) > len(self.head) + len(self.tail)
        return is_long and lemma.startswith(self.head) and lemma.endswith(self.tail)

    def apply(self, lemma: str) -> str:
        return self.new_head + lemma[len(self.head) : len(lemma) - len(self.tail)] + self.new_tail

    def inverse(self) -> "Edit":
        return Edit(self.new_head, self.new_tail, self.head, self.tail)


@lru_cache(1 << 16)
def edit_of(lemma: str, form: str) -> Edit:
    start = at = 0
    size = len(commonprefix([lemma, form]))
    # Only a form that is longer before the match can change the result.
    if size < len(lemma) - 3 and any(
        lemma[n : n + size + 1] in form[n + 2 :] for n in range(len(lemma) - size)
    ):
        from difflib import SequenceMatcher

        match = SequenceMatcher(None, lemma, form, autojunk=False).find_longest_match()
        # A changed stem vowel leaves a match too, but the form is no longer before it.
        if match.size > size and match.b > match.a + 1:
            start, at, size = match
    return Edit(lemma[:start], lemma[start + size :], form[:at], form[at + size :])
