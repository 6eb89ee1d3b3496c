from array import array
from enum import IntEnum

_Graph = tuple[int, array[int], array[int]]

class Role(IntEnum):
    SKIPPED = 1
    FOREIGN = 2

class Index:
    def __init__(self, graph: _Graph, is_upper: bool, roles: bytearray) -> None: ...

def compose(
    driver: _Graph, index: Index, roles: bytearray, tristate: bool, rejoining: bool, limit: int
) -> _Graph | None: ...
