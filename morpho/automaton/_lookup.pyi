from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from morpho.automaton._search import Run, Searcher

_Reading = TypeVar("_Reading")

class Maker(Generic[_Reading]):
    def __init__(
        self,
        reading_type: type[_Reading],
        part_of_speech: Callable[[str], str],
        damaged: Callable[[], Exception],
    ) -> None: ...

class Lookup(Generic[_Reading]):
    def __init__(
        self,
        searchers: Iterable[Searcher],
        maker: Maker[_Reading],
        lemma_and_tag: Callable[[str, str, str], tuple[str, str]] | None,
        source: str,
        report_cut: Callable[[str], None],
    ) -> None: ...
    @property
    def searchers(self) -> tuple[Searcher, ...]: ...
    @property
    def may_hold_spaces(self) -> bool: ...
    def begins(self, text: str) -> bool: ...
    def analyse(self, form: str) -> list[_Reading]: ...
    def forms(self, run: Run, query: str) -> list[tuple[str, _Reading]]: ...

class Speller:
    def readings(self, word: str, exact: bool, maker: Maker[_Reading]) -> list[_Reading]: ...
