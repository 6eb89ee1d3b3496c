"""The words of a corpus, counted under their folded forms."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from morpho.notation import part_of_speech

#: Folded form, tag, lemma, variant, count.
Entry = tuple[str, str, str, int, int]

LOWER, CAPITAL, UPPER, NUMERIC, OTHER = SHAPES = range(5)
NO_LEMMA = "_"


def shared_length(first: str, second: str) -> int:
    """How many letters two words have in common at their start."""
    length = min(len(first), len(second))
    return next((i for i in range(length) if first[i] != second[i]), length)


def shape_of(form: str) -> int:
    if not form.isalpha() and any(map(str.isdigit, form)):
        return NUMERIC
    first = form[:1]
    if first.isupper():
        return UPPER if len(form) > 1 and form.isupper() else CAPITAL
    return LOWER if first.isalpha() else OTHER


def variant_of(shape: int, place: int) -> int:
    """Tells apart the uses of one folded form: by shape, and alone, first or later in a token."""
    return shape + len(SHAPES) * min(place, 2)


class Vocabulary:
    def __init__(self, entries: Iterable[Entry]) -> None:
        self.entries = list(entries)
        #: The entries of each folded form.
        self.forms: dict[str, list[Entry]] = {}
        for entry in self.entries:
            self.forms.setdefault(entry[0], []).append(entry)

    @cached_property
    def lemmas(self) -> Counter[tuple[str, str]]:
        """How many entries each lemma and part of speech has."""
        return Counter((lemma, part_of_speech(tag)) for _, tag, lemma, _, _ in self.entries)

    @cached_property
    def parts_of_speech(self) -> set[str]:
        return set(map(part_of_speech, {entry[1] for entry in self.entries}))

    def commonest_tag(self, key: str) -> str:
        """The tag of a folded form's commonest entry; empty for an unseen form."""
        entries = self.forms.get(key)
        return max(entries, key=lambda entry: entry[4])[1] if entries else ""
