"""Taking a tag of any tagset apart, so that tags can share what is learned about their parts."""

import re
from functools import lru_cache

from morpho.analysis.reading import part_of_speech

Features = tuple[tuple[str, str], ...]

_SEPARATORS = re.compile(r"[+:;|<>\[\] ]+")
_POSITIONAL = re.compile(r"(?=.*--)\S{7,}")


@lru_cache(maxsize=1 << 14)
def parts(tag: str) -> tuple[str, Features]:
    """The part of speech and the (name, value) features.

    `NOUN+Case=Dat` has (Case, Dat); `VER:ind` has (ind, ""); `NNFS1-----A----` has (4, 1).
    """
    if _POSITIONAL.fullmatch(tag) and "=" not in tag[2:]:
        return tag[0], tuple((str(i), c) for i, c in enumerate(tag) if i and c != "-")
    pos = part_of_speech(tag)
    pieces = _SEPARATORS.split(tag.partition(pos)[2]) if pos else []
    pairs = (piece.partition("=") for piece in pieces if piece)
    return pos, tuple((name, value) for name, _, value in pairs)


@lru_cache(maxsize=1 << 14)
def pos_of(tag: str) -> str:
    return parts(tag)[0]


@lru_cache(maxsize=1 << 16)
def likeness(first: str, second: str) -> float:
    """Higher for tags that share more; a contradiction counts against them."""
    (pos, features), (other_pos, other_features) = parts(first), parts(second)
    values = dict(features)
    shared = [values[name] == value for name, value in other_features if name in values]
    unshared = len(features) + len(other_features) - 2 * len(shared)
    return 3.0 * (pos == other_pos) + 2 * sum(shared) - len(shared) - 0.1 * unshared
