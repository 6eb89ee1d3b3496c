from array import array

def number_labels(
    uppers: array[int], lowers: array[int], weights: array[float]
) -> tuple[list[tuple[int, int, float]], array[int]]: ...
def pack_arcs(
    state_count: int,
    sources: array[int],
    pairs: array[int],
    targets: array[int],
    first_letters: array[int],
) -> tuple[array[int], bytes, bytes]: ...
def renumber(
    numbers: array[int], table: array[int], noted: bytes
) -> tuple[list[int], list[tuple[int, int]]]: ...
