from collections.abc import Callable
from typing import Any

class Form:
    word: Any
    occurrence: tuple[str, str, int]
    evidence: Any
    def __init__(
        self, text: bytes, word: object, occurrence: tuple[str, str, int], evidence: object
    ) -> None: ...

class Lines:
    def __init__(
        self,
        choose: Callable[[list[Any]], list[int]],
        make_cells: Callable[[Form, int], bytes],
    ) -> None: ...
    def raw(
        self,
        tokens: list[str],
        spaces: bytes,
        known: dict[str, Any],
        split: Callable[[Any, list[str], int], Form | list[Form]],
    ) -> bytes: ...
    def given(self, content: bytes, words: dict[Any, Form]) -> bytes | None: ...
