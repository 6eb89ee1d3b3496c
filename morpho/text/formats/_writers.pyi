from collections.abc import Callable, Iterable, Sequence

from morpho.analysis._finder import Finder
from morpho.analysis.reading import Reading
from morpho.text.token import Token

class Format:
    def render(self, form: str, readings: Iterable[Reading]) -> str: ...
    def render_forms(self, query: str, forms: Iterable[tuple[str, Reading]]) -> str: ...

class InPython(Format):
    def __init__(
        self,
        render: Callable[[str, list[Reading]], str] | None,
        render_forms: Callable[[str, list[tuple[str, Reading]]], str] | None,
    ) -> None: ...

class Tsv(Format): ...
class Lemmas(Format): ...

class Xerox(Format):
    def __init__(self, weights: bool = False) -> None: ...

class Jsonl(Format):
    def sentence(self, text: str, tokens: Sequence[Token]) -> bytes: ...

class Answerer:
    def __init__(
        self,
        finder: Finder,
        format: Format,
        write: Callable[[memoryview], object],
        exact: bool,
        guess: bool = True,
        forms: Callable[[str], list[tuple[str, Reading]]] | None = None,
        convert: Callable[[list[Reading]], list[Reading]] | None = None,
    ) -> None: ...
    def answer_one(self, text: bytes) -> None: ...
    def feed(self, block: bytes) -> None: ...
