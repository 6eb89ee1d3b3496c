from collections.abc import Callable

from morpho.analysis.reading import Reading

class WordSplitter:
    def __init__(self, boundary: str, generate: Callable[[str], list[str]]) -> None: ...
    def with_words(self, token: str, reading: Reading) -> Reading: ...
