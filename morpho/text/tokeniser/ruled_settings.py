"""The keys of a `[tokeniser]` table that work by patterns, checked."""

from collections.abc import Callable, Mapping

from morpho.errors import MorphoError
from morpho.folding import fold
from morpho.text.tokeniser.atoms import Names, is_sign, names_of
from morpho.text.tokeniser.rules import Rules
from morpho.text.tokeniser.settings import Settings
from morpho.text.tokeniser.spaced import Spaced


class RuledSettings(Settings):
    def __init__(self, table: Mapping[str, object], known: Callable[[str], bool] | None) -> None:
        super().__init__(table)
        self.cuts = Rules(table, "cuts", "joins")
        self.ends = Rules(table, "ends", "continues")
        lasts = self.ends.last_names
        self.ends_at_commas = not lasts.isdisjoint(("", ",", "<sign>"))
        self.ends_at_words = any(not is_sign(name) for name in lasts)
        self.full_stops = table.get("full_stops", "keep")
        if self.full_stops not in ("keep", "split"):
            raise MorphoError("[tokeniser] full_stops must be one of keep, split")
        numbers = table.get("spaced_numbers", False)
        if not isinstance(numbers, bool):
            raise MorphoError("[tokeniser] spaced_numbers must be true or false")
        self.spaced = Spaced(_texts(table, "spaced"), numbers)
        self._starters = frozenset(map(fold, _texts(table, "starters")))
        self._abbreviated = self.abbreviations | self.titles
        self._known = known

    def names(self, atom: str) -> Names:
        return names_of(atom, self._abbreviated, self._starters, self._known)


def _texts(table: Mapping[str, object], key: str) -> list[str]:
    texts = table.get(key, [])
    if not isinstance(texts, list | tuple) or not all(
        isinstance(text, str) and text.strip() for text in texts
    ):
        raise MorphoError(f"[tokeniser] {key} must be a list of words")
    return list(texts)
