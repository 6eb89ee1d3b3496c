"""The spaces of a treebank at which a sentence might end."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from morpho.learning.tokenising.gold_text import Written
from morpho.limits import MAX_TOKENISER_REACH
from morpho.text.tokeniser.atoms import atoms_of, ends_in_sign


class Gap(NamedTuple):
    """The space after `size` of a sentence's `forms`. `alone`: one follows the next token too."""

    forms: list[str]
    size: int
    after: list[str]
    alone: bool

    @property
    def ends(self) -> bool:
        return self.size == len(self.forms)

    @property
    def last(self) -> str:
        return self.forms[self.size - 1]

    @property
    def stopped(self) -> str:
        return stopped_atom(self.forms, self.size - 1)


def stopped_atom(forms: list[str], place: int) -> str:
    """The atom before the full stop that ends a token, or nothing."""
    form = forms[place]
    if form[-1] != "." or (form == "." and not place):
        return ""
    return atoms_of(form[:-1] or forms[place - 1])[-1]


def gaps_of(sentences: Sequence[Written]) -> Iterator[Gap]:
    """Those after a sign or before a capital."""
    for (forms, spaces), following in pairwise([*sentences, Written([], [])]):
        both = forms + following.forms[:MAX_TOKENISER_REACH]
        spaced = spaces + following.spaces[:1]
        for size, (form, space, after) in enumerate(zip(forms, spaces, both[1:], strict=False), 1):
            if space and (after[0].isupper() or ends_in_sign(form)):
                yield Gap(forms, size, both[size : size + MAX_TOKENISER_REACH], spaced[size])
