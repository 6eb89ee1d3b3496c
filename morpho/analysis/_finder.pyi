from collections.abc import Callable

from morpho.analysis.reading import Reading

class Finder:
    def __init__(
        self,
        find: Callable[[str], list[Reading]],
        guess: Callable[[str], list[Reading]],
        with_words: Callable[[str, Reading], Reading],
        boundary: str,
        fallback_weight: float,
    ) -> None: ...
    def analyse(self, word: str, *, exact: bool = False, guess: bool = True) -> list[Reading]: ...
    def complete(
        self, word: str, found: list[Reading], exact: bool, guess: bool
    ) -> list[Reading]: ...
    def without_fallbacks(self, found: list[Reading]) -> list[Reading]: ...

def merged(groups: list[list[Reading]]) -> list[Reading]: ...
