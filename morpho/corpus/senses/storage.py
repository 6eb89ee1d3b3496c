"""A sense model as sections of a container, which may hold a lexicon and a tagger too.

    senses/meta       JSON: version; numeric, the weights of the numeric features
    senses/entries    JSON: [lemma, part of speech, [[class, count], ...]], sorted
    senses/pairs      u32 counts: a square table over the classes in alphabetical order
    senses/places     u32: the places of the symbolic weights
    senses/weights    f16: those weights

Numbers are little-endian. `unpack` reads what `pack` writes.
"""

from typing import Any

import numpy as np

from morpho.corpus.senses.features import NUMERIC_FEATURES, TABLE_BITS
from morpho.corpus.senses.inventory import Inventory
from morpho.corpus.senses.weights import Weights
from morpho.errors import ModelError
from morpho.files.container import Container, json_section

VERSION = 1
_LARGEST_WEIGHT = 1e4


def pack(inventory: Inventory, weights: Weights) -> dict[str, bytes]:
    entries = [[*key, list(counts.items())] for key, counts in inventory.counts.items()]
    numeric = weights.numeric.round(4).tolist()
    return {
        "senses/meta": json_section({"version": VERSION, "numeric": numeric}),
        "senses/entries": json_section(entries),
        "senses/pairs": inventory.pairs.astype("<u4").tobytes(),
        "senses/places": weights.places.astype("<u4").tobytes(),
        "senses/weights": weights.symbolic.astype("<f2").tobytes(),
    }


def unpack(container: Container) -> tuple[Inventory, Weights]:
    meta = container.json("senses/meta")
    if not isinstance(meta, dict):
        raise ModelError(
            f"{container.origin}: no sense model here; `morpho senses train` makes one"
        )
    if meta.get("version") != VERSION:
        raise ModelError(f"{container.origin}: a sense model of another version of morpho")

    def numbers(name: str, kind: str) -> Any:
        return np.frombuffer(container.get(f"senses/{name}") or b"", kind)

    try:
        counts = {
            (lemma, pos): dict(found) for lemma, pos, found in container.json("senses/entries")
        }
        weights = Weights(
            numbers("places", "<u4"), numbers("weights", "<f2"), np.array(meta["numeric"], float)
        )
        if counts and all(map(_is_entry, counts.items())) and _are_sound(weights):
            return Inventory(counts, numbers("pairs", "<u4").astype(np.int64)), weights
    except (KeyError, TypeError, ValueError, OverflowError):
        pass
    raise container.damaged("senses")


def _is_entry(entry: tuple[tuple[Any, Any], dict[Any, Any]]) -> bool:
    key, counts = entry
    "".join((*key, *counts)).encode()  # Raises unless they are all sound strings.
    return bool(counts) and all(type(n) is int and 0 <= n < 1 << 40 for n in counts.values())


def _are_sound(weights: Weights) -> bool:
    return bool(
        weights.places.shape == weights.symbolic.shape
        and weights.numeric.shape == (NUMERIC_FEATURES,)
        and (weights.places < 1 << TABLE_BITS).all()
        and (abs(weights.symbolic) < _LARGEST_WEIGHT).all()
        and (abs(weights.numeric) < _LARGEST_WEIGHT).all()
    )
