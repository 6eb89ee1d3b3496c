"""Choose Huffman code lengths, and store two of them in a byte."""

import heapq


def code_lengths(frequencies: list[int], limit: int) -> bytes:
    """A length for each symbol, 0 for one that never occurs, and none above `limit`."""
    while True:
        lengths = _optimal_lengths(frequencies)
        if max(lengths) <= limit:
            return bytes(lengths)
        # Flatter frequencies give a shallower tree.
        frequencies = [(frequency + 1) // 2 for frequency in frequencies]


def _optimal_lengths(frequencies: list[int]) -> list[int]:
    lengths = [0] * len(frequencies)
    trees = sorted((count, [symbol]) for symbol, count in enumerate(frequencies) if count)
    if len(trees) == 1:
        lengths[trees[0][1][0]] = 1
    while len(trees) > 1:
        (one, left), (other, right) = heapq.heappop(trees), heapq.heappop(trees)
        for symbol in left + right:
            lengths[symbol] += 1
        heapq.heappush(trees, (one + other, left + right))
    return lengths


def to_nibbles(lengths: bytes) -> bytes:
    return bytes(high << 4 | low for high, low in zip(lengths[::2], lengths[1::2], strict=True))


def from_nibbles(packed: bytes) -> bytes:
    return bytes(nibble for byte in packed for nibble in divmod(byte, 16))
