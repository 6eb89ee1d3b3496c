"""The spellings under which words are compared. Stored taggers and indexes have their keys so."""

import re
import unicodedata

_ACCENTS = re.compile("[\u0300-\u036f]")


def composed(text: str) -> str:
    """With each accent joined to its letter, and the straight apostrophe."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("’", "'")


def fold(text: str) -> str:
    """Composed, and in lower case."""
    return (text if text.isascii() else composed(text)).lower()


def unaccented(text: str) -> str:
    """Composed, without the accents of Latin, Greek and Cyrillic letters."""
    return (
        text if text.isascii() else composed(_ACCENTS.sub("", unicodedata.normalize("NFD", text)))
    )
