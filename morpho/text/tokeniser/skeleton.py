"""A copy of a text, of the same length, on which patterns work alike for any script.

Both apostrophes are `'`, and every combining or invisible mark is U+0300.
"""

import unicodedata


class _Skeleton(dict[int, int]):
    def __missing__(self, code: int) -> int:
        mark = unicodedata.category(chr(code)) in ("Mn", "Mc", "Me", "Cf")
        self[code] = 0x300 if mark or 0x1F3FB <= code <= 0x1F3FF else code
        return self[code]


SKELETON = _Skeleton({0x2019: ord("'"), 0x2010: ord("-"), 0x2011: ord("-")})
SKELETON.update(str.maketrans("¹²³", "†††"))  # exponents and note marks stand apart
