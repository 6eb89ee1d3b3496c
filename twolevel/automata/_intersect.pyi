from array import array

_Graph = tuple[int, array[int], array[int]]

def intersect(
    first: _Graph, second: _Graph, subtract: bool, shift: int, limit: int
) -> _Graph | None: ...
def cross(first: _Graph, second: _Graph, in_step: bool, limit: int) -> _Graph | None: ...
