from morpho.automaton._graph import Graph

EDIT: int

class Nearby:
    def words(self, text: str, allowance: int, heaviest: float) -> dict[str, tuple[int, float]]: ...

class NearbyInGraph(Nearby):
    def __init__(self, graph: Graph) -> None: ...

class NearbyInKeys(Nearby):
    def __init__(self, *contents: bytes | memoryview) -> None: ...
