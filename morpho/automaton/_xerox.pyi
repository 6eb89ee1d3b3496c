from collections.abc import Callable
from typing import Any

from morpho.automaton._lookup import Lookup
from morpho.automaton._search import Run

class XeroxWriter:
    def __init__(
        self,
        lookup: Lookup[Any],
        run: Run,
        write: Callable[[memoryview], object],
        answer_untidy: Callable[[bytes], bytes],
    ) -> None: ...
    def feed(self, block: bytes) -> None: ...
