from collections.abc import Callable
from typing import Any

from morpho.disambiguation.candidates.evidence import Evidence
from morpho.disambiguation.perceptron._kernel import Word

class Form:
    word: Word
    spot: tuple[str, str, int]
    evidence: Evidence | None
    def __init__(
        self, text: bytes, word: Word, spot: tuple[str, str, int], evidence: Evidence
    ) -> None: ...

class Lines:
    def __init__(
        self,
        choose: Callable[[list[Word]], list[int]],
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
