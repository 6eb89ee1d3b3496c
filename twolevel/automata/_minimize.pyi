from array import array

def merge(
    size: int, arcs: array[int], finals: array[int]
) -> tuple[int, array[int], array[int]]: ...
