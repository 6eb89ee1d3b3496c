"""Universal Dependencies tags, between one string and the UPOS and FEATS columns.

`NOUN+Case=Dat+Number=Plur` is UPOS `NOUN` with FEATS `Case=Dat|Number=Plur`.
"""

from functools import lru_cache

UPOS = frozenset(
    {
        "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM",
        "PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X",
    }
)  # fmt: skip


def join_tag(upos: str, feats: str) -> str:
    """The tag that a UPOS and a FEATS column make together."""
    return upos if feats in ("_", "") else f"{upos}+{feats.replace('|', '+')}"


@lru_cache(maxsize=8192)
def split_tag(tag: str) -> tuple[str, str]:
    """The UPOS and FEATS columns of a tag. Only `Name=Value` parts are features."""
    pos, *parts = tag.split("+")
    features = sorted((p for p in parts if "=" in p), key=lambda p: p.partition("=")[0].lower())
    return pos or "_", "|".join(features) or "_"


def is_ud_tag(tag: str) -> bool:
    """Whether UPOS and FEATS can hold the whole of a tag."""
    pos, *parts = tag.split("+")
    return pos in UPOS and all("=" in part for part in parts)


def parse_pairs(column: str) -> dict[str, str]:
    """The `Name=Value` pairs of a FEATS or MISC column."""
    if column in ("_", ""):
        return {}
    return {name: value for name, _, value in (p.partition("=") for p in column.split("|"))}
