"""Whether the options of a packed dictionary are of the types that packer.py writes.

The kernel refuses by itself what it cannot use. This is for suggestions and further dictionaries.
"""

from collections.abc import Mapping
from typing import Any

from morpho.hunspell._kernel import Trait
from morpho.hunspell.text import codec_of

# A list holds any number of its item, and a tuple just its items.
_SHAPES: dict[str, object] = {
    **dict.fromkeys(Trait.__members__, int),
    **dict.fromkeys(("SET", "FLAG", "IGNORE", "LANG", "KEY", "TRY"), str),
    **{"AF": [[int]], "AM": [str], "MAP": [str], "REP": [(str, str)]},
}


def are_sound(options: Mapping[str, Any]) -> bool:
    return (
        "FORBIDDENWORD" in options
        and all(_fits(options[name], _SHAPES[name]) for name in options.keys() & _SHAPES.keys())
        and codec_of(codec := options.get("SET", "utf-8")) == codec
    )


def _fits(value: object, shape: object) -> bool:
    if isinstance(shape, list):
        return isinstance(value, list) and all(_fits(item, shape[0]) for item in value)
    if isinstance(shape, tuple):
        return (
            isinstance(value, list) and len(value) == len(shape) and all(map(_fits, value, shape))
        )
    return type(value) is shape and not (isinstance(value, int) and value >> 16)
