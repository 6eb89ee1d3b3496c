from collections.abc import Callable, Iterable, Mapping, Sequence

from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates._kernel import Evidence, Witnesses
from morpho.text.token import Token

#: The number of parts that the context can score, and of all parts.
PART_LIMITS: tuple[int, int]

class Weights:
    def load(self, stored: bytes, scale: float, to_learn: bool = False) -> None: ...

class Links:
    def add_tag(
        self,
        name: str,
        pos: str,
        features: Sequence[tuple[str, str]],
        parts: Sequence[int],
        role: int,
    ) -> int: ...

class Word:
    @property
    def tags(self) -> list[int]: ...

class Decoder:
    weights: Weights
    links: Links
    def __init__(
        self, templates: Iterable[tuple[str, Sequence[tuple[int, int]]]], width: int, slack: float
    ) -> None: ...

class Learner(Decoder):
    def add_word(self, word: Word) -> int: ...
    def add_sentence(self, words: list[tuple[int, int]]) -> int: ...
    def begin(
        self, margin: float, dropout: float, shortlist: int, hopeless: float, least_count: int
    ) -> None: ...
    def wake(self) -> None: ...
    def learn(self, sentence: int, share: float) -> None: ...
    def dump(self, scale: float, least: float) -> bytes: ...

class Extractor:
    def __init__(
        self,
        source: Witnesses,
        decoder: Decoder,
        inventory: Mapping[str, int],
        difference: Callable[[str, str], str],
    ) -> None: ...
    def word(self, evidence: Evidence, only: Iterable[str] = (), corpus: str = "") -> Word: ...

class Choices:
    kept: list[tuple[Reading]]
    def tokens(self) -> list[Token]: ...

class Chooser:
    def __init__(self, extractor: Extractor, slack: float) -> None: ...
    def decide(self, words: list[Evidence]) -> Choices: ...
    def narrow(self, tokens: list[Token]) -> Choices: ...
