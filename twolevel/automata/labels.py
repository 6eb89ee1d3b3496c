"""A label of the calculus holds a pair of symbols, as in _labels.pxd, or else is silent."""

BITS, SILENT = 15, 1 << 30
UNKNOWN, IDENTITY, BOUNDARY = 1, 2, 3
MASK = (1 << BITS) - 1


def pair(upper: int, lower: int) -> int:
    return upper << BITS | lower


def sides(label: int) -> tuple[int, int]:
    return (label >> BITS, label & MASK) if label < SILENT else (0, 0)


COPY_OTHER = pair(IDENTITY, IDENTITY)
