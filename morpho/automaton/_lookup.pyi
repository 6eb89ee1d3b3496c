from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from morpho.automaton._search import Run, Searcher

_Reading = TypeVar("_Reading")

class Lookup(Generic[_Reading]):
    def __init__(
        self,
        searchers: Iterable[Searcher],
        reading_type: type[_Reading],
        part_of_speech: Callable[[str], str],
        lemma_and_tag: Callable[[str, str, str], tuple[str, str]] | None,
        source: str,
        report_cut: Callable[[str], None],
        damaged: Callable[[], Exception],
    ) -> None: ...
    @property
    def searchers(self) -> tuple[Searcher, ...]: ...
    @property
    def may_hold_spaces(self) -> bool: ...
    def begins(self, text: str) -> bool: ...
    def analyse(self, form: str) -> list[_Reading]: ...
    def analyse_many(self, forms: Iterable[str]) -> list[list[_Reading]]: ...
    def forms(self, run: Run, query: str) -> list[tuple[str, _Reading]]: ...
