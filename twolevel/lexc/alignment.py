"""foma's `lexc-align`: the two sides of an entry pair off wherever they have the same symbol."""


def aligned(uppers: list[int], lowers: list[int]) -> tuple[list[int], list[int]]:
    """By their longest common subsequence. All other symbols are paired with epsilon."""
    uppers, lowers = (list(filter(None, side)) for side in (uppers, lowers))
    shared = [[0] * (len(lowers) + 1)]
    for upper in uppers:
        row, above = [0], shared[-1]
        for at, lower in enumerate(lowers):
            row.append(above[at] + 1 if upper == lower else max(above[at + 1], row[at]))
        shared.append(row)
    pairs, i, j = [], len(uppers), len(lowers)
    while i or j:
        same = bool(i and j and uppers[i - 1] == lowers[j - 1])
        takes_upper = same or bool(i and (not j or shared[i - 1][j] >= shared[i][j - 1]))
        takes_lower = same or not takes_upper
        pairs.append((uppers[i - 1] if takes_upper else 0, lowers[j - 1] if takes_lower else 0))
        i, j = i - takes_upper, j - takes_lower
    return [upper for upper, _ in reversed(pairs)], [lower for _, lower in reversed(pairs)]
