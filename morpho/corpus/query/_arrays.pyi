from array import array

def line_starts(text: bytes) -> bytes:
    """As u64: 0, then the place after each LF."""

class Numbers:
    """An array of unsigned numbers of 1, 2 or 4 bytes, all of them below `bound`."""

    view: memoryview
    bound: int
    def __init__(self, content: bytes | memoryview | array[int]) -> None: ...
    def rises_from_zero(self) -> bool: ...

class Lookup:
    """`table[rows[codes[i]]]` for word i, or for sentence i. ValueError if they do not fit."""

    def __init__(
        self, codes: Numbers, rows: Numbers, table: Numbers, by_sentence: bool
    ) -> None: ...
    def read(self, places: array[int], ends: array[int] | None = None) -> list[tuple[int, ...]]:
        """The numbers from each place to its end, or at the place alone; none at -1."""
