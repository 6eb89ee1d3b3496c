"""Matches a quoted value of a query against the distinct values of an attribute.

A value is a regular expression over the whole string. Composed and decomposed accents are the
same, and so are the straight and the curly apostrophe: both sides are `composed`.
"""

import re
import warnings
from typing import cast

from morpho.corpus.query.syntax import Value
from morpho.folding import composed, unaccented

_PROPERTY = re.compile(r"\\[pP]")
_SPECIAL = frozenset(".^$*+?{}[]\\|()")


def matcher(value: Value) -> re.Pattern[str]:
    text = unaccented(value.text) if value.ignore_accents else composed(value.text)
    if not value.literal and _PROPERTY.search(text):
        return _with_properties(text, value.ignore_case)
    with warnings.catch_warnings():
        # Python reads `[[:alpha:]]` as something else, and only warns.
        warnings.simplefilter("error")
        try:
            flags = re.IGNORECASE if value.ignore_case else 0
            return re.compile(re.escape(text) if value.literal else text, flags)
        except Warning as warning:
            raise re.error(str(warning).lower()) from None


def _with_properties(text: str, ignore_case: bool) -> re.Pattern[str]:
    """Python's own expressions have no `\\p{Lu}`."""
    import regex

    try:
        return cast("re.Pattern[str]", regex.compile(text, regex.IGNORECASE if ignore_case else 0))
    except regex.error as error:
        raise re.error(str(error)) from None


def is_plain(value: Value) -> bool:
    """Whether the value matches nothing but its own text."""
    return not value.ignore_case and (value.literal or _SPECIAL.isdisjoint(value.text))


def matching(value: Value, folded: list[str]) -> bytes:
    """A byte for each of some folded strings: 1 where it matches."""
    return bytes(map(bool, map(matcher(value).fullmatch, folded)))
