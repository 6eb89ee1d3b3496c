from morpho.automaton._graph import Graph
from morpho.automaton._search import Searcher

class TransducerSearcher(Searcher):
    def __init__(self, content: bytes | memoryview, most_answers: int, most_bytes: int) -> None: ...
    @property
    def graph(self) -> Graph: ...
