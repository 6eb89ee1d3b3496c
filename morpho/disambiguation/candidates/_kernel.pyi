from collections.abc import Iterable
from typing import Any

from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates.evidence import Language
from morpho.disambiguation.candidates.ranker import Ranker
from morpho.disambiguation.candidates.tag_mapping import TagMapping

NO_LEMMA: str

def variant_of(form: str, place: int) -> int: ...

class Vocabulary:
    columns: tuple[list[str], list[str], list[str], list[int], list[int]]
    def __contains__(self, key: str) -> bool: ...

class Pairs:
    columns: tuple[list[str], list[str], list[str], list[str], list[int]]

class Evidence:
    written: str
    form: str
    key: str
    within: str
    place: int

class Lemmatiser:
    ranker: Ranker

class Splitter:
    splits: list[tuple[str, str, int]]
    ranker: Ranker
    def divides(self, key: str) -> bool: ...
    def options(self, token: Evidence) -> dict[tuple[str, ...], list[str]]: ...
    def context(self, tokens: list[Evidence], index: int) -> list[str]: ...

class Decisions:
    def __init__(self, weights: dict[str, float]) -> None: ...
    def __len__(self) -> int: ...
    def add(self, options: list[list[str]], right: int) -> None: ...
    def add_lemma(self, lemmatiser: Lemmatiser, word: Evidence, tag: str, lemma: str) -> None: ...
    def with_rivals(self, indices: Iterable[int]) -> list[int]: ...
    def learn(self, order: list[int]) -> None: ...
    def weights(self) -> dict[str, float]: ...

class Witnesses:
    vocabulary: Vocabulary
    pairs: Pairs
    lemmatiser: Lemmatiser
    splitter: Splitter
    tag_mapping: TagMapping
    version: int
    def __init__(
        self,
        words: tuple[list[Any], ...],
        pairs: tuple[list[Any], ...],
        splits: Iterable[tuple[str, str, int]],
        tag_mapping: TagMapping,
        language: Language,
        rankers: tuple[Ranker, Ranker],
    ) -> None: ...
    def evidence(
        self, form: str, within: str = "", place: int = 0, spelling: str = ""
    ) -> Evidence: ...
    def spellings(self, forms: list[str]) -> list[str]: ...
    def readings(self, word: Evidence) -> tuple[Reading, ...]: ...
