"""The spelling under which tagset induction and sense disambiguation file a word."""

from functools import lru_cache
from unicodedata import normalize


@lru_cache(maxsize=1 << 16)
def lookup_key(word: str) -> str:
    """Lower case, with composed accents and the straight apostrophe."""
    return normalize("NFC", word.lower()).replace("\u2019", "'")
