"""Find the entries for a token of running text, under the spellings that the analyser tries."""

from collections.abc import Callable, Sequence

from morpho.analysis._spelling import spellings
from morpho.dictionary.entry import Entry
from morpho.dictionary.search import AnyDictionary, consult


def entries_by_spelling(dictionaries: Sequence[AnyDictionary], token: str) -> list[list[Entry]]:
    """The entries of each spelling that the token may stand for, the closest first."""
    for group in spellings(token):
        if found := [entries for text in group if (entries := consult(dictionaries, text))]:
            return found
    return []


def knows(*dictionaries: AnyDictionary) -> Callable[[str], bool]:
    """A test of whether any of these dictionaries has an entry for a token."""
    return lambda token: any(entries_by_spelling(dictionaries, token))
