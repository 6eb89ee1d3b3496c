"""What flag diacritics do to the features of a path."""

from functools import lru_cache

from twolevel.symbols import FLAG

# Sorted (feature, value) pairs. A value set by N starts with "!", any other with "=".
Features = tuple[tuple[str, str], ...]


@lru_cache(maxsize=1 << 16)
def after_symbol(features: Features, symbol: str) -> Features | None:
    """The features after any symbol, or None if it is a flag that fails."""
    flag = FLAG.fullmatch(symbol)
    if flag is None:
        return features
    operation, feature, value = flag[1], flag[2], flag[3] or ""
    values = dict(features)
    current = values.pop(feature, "")
    if operation in "RD":
        holds = current == f"={value}" if value else bool(current)
        return features if holds == (operation == "R") else None
    if (
        operation == "U"
        and current not in ("", f"={value}")
        and (current[0] == "=" or current == f"!{value}")
    ):
        return None
    if operation != "C":
        values[feature] = f"!{value}" if operation == "N" else f"={value}"
    return tuple(sorted(values.items()))
