"""A trained perceptron as bytes.

    0  length   u32, little-endian, of the parts
    4  parts    compressed JSON: the name and number of each part of a tag
       weights  compressed: see weights.pxi

`Stored.from_bytes` reads what `Stored.to_bytes` writes.
"""

from collections.abc import Mapping
from typing import NamedTuple

from morpho.disambiguation.perceptron._kernel import PART_LIMITS
from morpho.files.packing import checked_rows, deflate, inflate, pack, unpack

#: Stored weights are whole numbers, this many to the margin of training.
SCALE = 200.0


class Stored(NamedTuple):
    part_numbers: Mapping[str, int]
    weights: bytes

    def to_bytes(self) -> bytes:
        parts = pack(sorted(self.part_numbers.items()))
        return len(parts).to_bytes(4, "little") + parts + deflate(self.weights)

    @classmethod
    def from_bytes(cls, data: bytes) -> "Stored":
        end = 4 + int.from_bytes(data[:4], "little")
        part_numbers = dict(checked_rows(unpack(data[4:end]), str, int))
        if not all(0 < number < PART_LIMITS[1] for number in part_numbers.values()):
            raise ValueError("not a part")
        return cls(part_numbers, inflate(data[end:]))
