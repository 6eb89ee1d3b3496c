"""What a lexicon says of many words, kept in little room until a tagger asks."""

from array import array
from collections.abc import Sequence

from morpho.analysis.learnt.analysis import as_opinion
from morpho.analysis.learnt.reader import Choice
from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.disambiguation.candidates.evidence import Lookup

_KEPT_WHOLE = 4_000


class Opinions:
    def __init__(self) -> None:
        self._packed: dict[str, tuple[array[float], tuple[str, ...], bool]] = {}
        self._readings = Memo(self._unpacked, _KEPT_WHOLE)

    def add(self, form: str, choices: list[Choice]) -> None:
        chances = array("f", [choice.chance for choice in choices])
        texts = tuple([text for choice in choices for text in choice[1:3]])
        self._packed[form] = chances, texts, any(choice.is_listed for choice in choices)

    def get(self, form: str) -> list[Reading] | None:
        return self._readings[form] if form in self._packed else None

    def _unpacked(self, form: str) -> list[Reading]:
        chances, texts, is_listed = self._packed[form]
        return as_opinion(form, zip(chances, texts[::2], texts[1::2], strict=True), is_listed)


def lookup_in(heard: Sequence[Opinions], otherwise: Lookup) -> Lookup:
    def lookup(form: str, guess: bool) -> list[Reading]:
        for opinions in heard if guess else ():
            if (found := opinions.get(form)) is not None:
                return found
        return otherwise(form, guess)

    return lookup
