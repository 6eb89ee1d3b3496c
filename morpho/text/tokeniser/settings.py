"""The `[tokeniser]` table of a language, checked."""

from collections.abc import Mapping

from morpho.errors import MorphoError
from morpho.folding import fold

_LISTS = ("abbreviations", "titles", "before_numbers", "aphaeresis", "clitics", "words", "endings")
_RULED = (
    "cuts",
    "joins",
    "ends",
    "continues",
    "starters",
    "full_stops",
    "spaced",
    "spaced_numbers",
)
_KEYS = (*_LISTS, "elision", "apocope", "hyphens", "ordinals", *_RULED)
_HYPHENS = ("keep", "split", "unknown")


class Settings:
    """A language's habits of writing. `elision` and `apocope` hold for all words or a list."""

    def __init__(self, table: Mapping[str, object]) -> None:
        if not isinstance(table, Mapping):
            raise MorphoError("[tokeniser] must be a table")
        for key in table:
            if key not in _KEYS:
                raise MorphoError(f"[tokeniser] has no key {key!r}; it has {', '.join(_KEYS)}")
        self.abbreviations = _words(table, "abbreviations", ".")
        self.titles = _words(table, "titles", ".")
        self.before_numbers = _words(table, "before_numbers", ".")
        self.aphaeresis = _words(table, "aphaeresis")
        clitics = sorted(_words(table, "clitics"), key=lambda clitic: (-len(clitic), clitic))
        self.clitics = tuple(clitic for clitic in clitics if clitic[0] != "-")
        self.hyphenated_clitics = tuple(clitic for clitic in clitics if clitic[0] == "-")
        # An abbreviation such as dott.ssa has its stop inside, and none to decide about.
        contracted = {w for key in ("abbreviations", "titles") for w in _words(table, key)}
        inner = {word for word in contracted if "." in word and not word.endswith(".")}
        self.words = _words(table, "words") | inner
        self.abbreviations -= {f"{word}." for word in inner}
        self.titles -= {f"{word}." for word in inner}
        self.endings = tuple(sorted(_words(table, "endings"), key=lambda e: (-len(e), e)))
        self.always_elision, self.elision = _switch_or_words(table, "elision")
        self.always_apocope, self.apocope = _switch_or_words(table, "apocope")
        self.hyphens = table.get("hyphens", "keep")
        if self.hyphens not in _HYPHENS:
            raise MorphoError(f"[tokeniser] hyphens must be one of {', '.join(_HYPHENS)}")
        self.ordinals = table.get("ordinals", False)
        if not isinstance(self.ordinals, bool):
            raise MorphoError("[tokeniser] ordinals must be true or false")
        self.ruled = any(key in table for key in _RULED)


def _words(table: Mapping[str, object], key: str, ending: str = "") -> frozenset[str]:
    words = table.get(key, [])
    if not isinstance(words, list | tuple) or not all(isinstance(w, str) and w for w in words):
        raise MorphoError(f"[tokeniser] {key} must be a list of words")
    # A token holds no space, so "z. B." lists both of its parts, and "z.B." as well.
    parts = [part for word in words for part in (*word.split(), "".join(word.split())) if part]
    return frozenset(fold(part).removesuffix(ending) + ending for part in parts)


def _switch_or_words(table: Mapping[str, object], key: str) -> tuple[bool, frozenset[str]]:
    value = table.get(key, False)
    return (value, frozenset()) if isinstance(value, bool) else (False, _words(table, key, "'"))
