"""A cache of bounded size that is read at the speed of a dictionary. Text repeats itself."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_LETTERS_PER_ENTRY = 64
_TEXT = (str, bytes)


class Memo(dict[Key, Value]):
    """`memo[key]` is `make(key)`. After `size` entries, what has not been used of late is dropped.

    Where keys hold a user's words, `letters` measures them. A long word then counts for several
    entries, and so does a long text that is made of it.
    """

    __slots__ = ("_letters", "_make", "_older", "_room", "_size")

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
        self._room -= 1
        if letters := self._letters:
            made = len(value) if isinstance(value, _TEXT) else 0
            self._room -= (letters(key) + made) // _LETTERS_PER_ENTRY
        self[key] = value
        return value
