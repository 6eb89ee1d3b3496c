"""Find the entries for a token of running text, which may be capitalised or have a ’."""

from collections.abc import Callable, Iterator, Sequence

from morpho.dictionary.entry import Entry
from morpho.dictionary.search import AnyDictionary, consult


def entries_by_spelling(dictionaries: Sequence[AnyDictionary], token: str) -> Iterator[list[Entry]]:
    """The entries of each spelling that the token may stand for, the closest first."""
    cases = [token]
    if token.isupper():
        cases.append(token.capitalize())
    if token[:1].isupper():
        cases += token[0].lower() + token[1:], token.lower()
    spellings = (
        spelling
        for text in cases
        for spelling in (text, text.replace("’", "'"), text.replace("'", "’"))
    )
    return filter(None, (consult(dictionaries, text) for text in dict.fromkeys(spellings)))


def knows(*dictionaries: AnyDictionary) -> Callable[[str], bool]:
    """A test of whether any of these dictionaries has an entry for a token."""
    return lambda token: any(entries_by_spelling(dictionaries, token))
