from collections.abc import Iterable, Sequence

#: The number of parts that the context can score, and of all parts.
PART_LIMITS: tuple[int, int]

class Weights:
    def restart(self) -> None: ...
    def dump(self, scale: float, least: float) -> bytes: ...
    def load(self, stored: bytes, scale: float) -> None: ...

class Links:
    def add_tag(
        self,
        name: str,
        pos: str,
        features: Sequence[tuple[str, str]],
        parts: Sequence[int],
        role: int,
    ) -> int: ...

class Proposals:
    def __init__(
        self,
        source: int,
        proposals: Iterable[tuple[int, int, str, float, bool]],
        traits: Iterable[str],
    ) -> None: ...

class Word:
    @property
    def tags(self) -> list[int]: ...

class Decoder:
    weights: Weights
    links: Links
    def __init__(
        self, templates: Iterable[tuple[str, Sequence[tuple[int, int]]]], width: int, slack: float
    ) -> None: ...
    def word(
        self,
        attributes: tuple[str, ...],
        sources: list[Proposals],
        only: Sequence[int] = (),
        slack: float = -1,
    ) -> Word: ...
    def choose(self, words: list[Word]) -> list[int]: ...
    def weigh(self, words: list[Word]) -> list[tuple[int, list[float]]]: ...

class Learner(Decoder):
    def learn(
        self, words: list[Word], right: list[int], margin: float, dropout: float, share: float
    ) -> None: ...
