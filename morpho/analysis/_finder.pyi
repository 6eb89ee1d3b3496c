from collections.abc import Callable, Iterable, Mapping
from typing import Any

from morpho.analysis.learnt.lexicon import LearntLexicon
from morpho.analysis.lexicon import Lexicon
from morpho.analysis.reading import Reading
from morpho.automaton._lookup import Maker, Speller

class Guesser:
    def __init__(
        self,
        endings: memoryview,
        choices: memoryview,
        rules: Mapping[int, object],
        name_tag: str,
        damaged: Callable[[], Exception],
    ) -> None: ...

class Finder:
    def __init__(
        self,
        users: Iterable[Lexicon],
        lexicon: Lexicon | None,
        spellers: Iterable[Speller],
        learnt: LearntLexicon | None,
        maker: Maker[Reading],
        settings: Mapping[str, Any],
        open_guesser: Callable[[], Guesser | None],
        report_cut: Callable[[str], None],
        with_words: Callable[[str, Reading], Reading],
        boundary: str,
        angled: bool,
    ) -> None: ...
    def analyse(self, word: str, *, exact: bool = False, guess: bool = True) -> list[Reading]: ...
    def analyse_many(self, words: list[str], exact: bool, guess: bool) -> list[list[Reading]]: ...
    def split(self, token: str, reading: Reading) -> Reading: ...

class Analysing:
    def __init__(self, finder: Finder) -> None: ...
    def analyse(self, word: str, *, exact: bool = False, guess: bool = True) -> list[Reading]: ...
