from array import array
from collections.abc import Callable

_Graph = tuple[int, array[int], array[int]]

def fuse(
    graph: _Graph, opening: int, closing: int, letters: bytes, number: Callable[[list[int]], int]
) -> _Graph: ...
