from morpho.automaton._search import Searcher

LEMMA_MARK: bytes

class ListSearcher(Searcher):
    def __init__(self, content: bytes | memoryview) -> None: ...
    def lemmas(self) -> list[str]: ...
