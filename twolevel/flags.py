"""What flag diacritics do to the features of a path."""

from functools import lru_cache

from twolevel.network import MARKS
from twolevel.symbols import FLAG, FOMA_FLAG

# Sorted (feature, value) pairs. A value set by N starts with "!", any other with "=".
Features = tuple[tuple[str, str], ...]


@lru_cache(maxsize=1 << 16)
def after_symbol(features: Features, symbol: str) -> Features | None:
    """The features after any symbol, or None if it is a flag that fails."""
    flag = FLAG.fullmatch(symbol)
    if flag is None:
        return features
    operation, feature, value = flag[1], flag[2], flag[3] or ""
    if symbol in MARKS:
        # A path holds in any direction that has not been ruled out.
        operation = operation.replace("R", "U")
    values = dict(features)
    current = values.pop(feature, "")
    if operation in "RD":
        holds = current == f"={value}" if value else bool(current)
        return features if holds == (operation == "R") else None
    differs = current not in ("", f"={value}")
    if operation == "U" and differs and (current[0] == "=" or current == f"!{value}"):
        return None
    if operation != "C":
        values[feature] = f"!{value}" if operation == "N" else f"={value}"
    return tuple(sorted(values.items()))


def after_foma_symbol(features: Features, symbol: str) -> Features | None:
    """foma has E flags too, and its `@D.F.v@` fails where F is "anything but" another value."""
    flag, values = FOMA_FLAG.fullmatch(symbol), dict(features)
    if flag and flag[3]:
        current = values.get(flag[2], "")
        if flag[1] == "E":
            return features if current == values.get(flag[3], "") else None
        if flag[1] == "D" and current[:1] == "!" and current[1:] != flag[3]:
            return None
    return after_symbol(features, symbol)
