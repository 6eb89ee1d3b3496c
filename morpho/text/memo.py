"""A bounded cache of results per string. Running text repeats itself."""

from collections.abc import Callable
from typing import AnyStr, TypeVar

_Value = TypeVar("_Value")
_BUDGET = 24_000_000
_ENTRY_COST = 150
_TEXT = (str, bytes)


class Memo(dict[AnyStr, _Value]):
    """`memo[key]` is `compute(key)`; a hit costs no more than in a plain dict.

    It starts afresh once its keys, and its values where they are text, pass a budget of bytes.
    """

    def __init__(self, compute: Callable[[AnyStr], _Value]) -> None:
        self._compute: Callable[[AnyStr], _Value] = compute
        self._spent = 0

    def __missing__(self, key: AnyStr) -> _Value:
        if self._spent > _BUDGET:
            self.clear()
            self._spent = 0
        value = self[key] = self._compute(key)
        size = len(value) if isinstance(value, _TEXT) else _ENTRY_COST + 8 * len(key)
        self._spent += _ENTRY_COST + len(key) + size
        return value
