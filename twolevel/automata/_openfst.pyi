from array import array

def decode(
    body: memoryview, size: int, start: int
) -> tuple[tuple[int, array[int], array[int]], list[tuple[int, int, float]], int]: ...
def encode(
    size: int, arcs: array[int], finals: array[int], labels: list[tuple[int, int, float]]
) -> bytes: ...
