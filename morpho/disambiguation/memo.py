"""A cache of bounded size that is read at the speed of a dictionary."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_LETTERS_PER_ENTRY = 64


class Memo(dict[Key, Value]):
    """`memo[key]` is `make(key)`. When it is full, what has not been used of late is dropped.

    Where keys hold a user's words, `letters` measures them, and a long word counts for several.
    """

    def __init__(
        self,
        make: Callable[[Key], Value],
        size: int = 20_000,
        letters: Callable[[Key], int] | None = None,
    ) -> None:
        self._make = make
        self._size = self._room = size
        self._letters = letters
        self._older: dict[Key, Value] = {}

    def __missing__(self, key: Key) -> Value:
        value = self._older.pop(key, None)
        if value is None:
            value = self._make(key)
        if self._room <= 0:
            self._older, self._room = self.copy(), self._size
            self.clear()
        self._room -= 1 + self._letters(key) // _LETTERS_PER_ENTRY if self._letters else 1
        self[key] = value
        return value
