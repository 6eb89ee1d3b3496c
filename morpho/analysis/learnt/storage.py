"""The sections of a learnt language. `open_parts` and `lexicons_in` read what `sections` writes.

learnt                 JSON: version and labels
learnt/tags, learnt/translations, learnt/lemmas      the classifiers
learnt/keys            a key automaton: a key of the memory -> where its value starts
learnt/values          JSON, a value on each line
learnt/0/..., 1/...    the sections of each lexicon
"""

import json
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from morpho.analysis.learnt._classifier import Classifier
from morpho.analysis.learnt.inventory import Inventory
from morpho.analysis.learnt.memory import Memory
from morpho.analysis.learnt.reader import Reader
from morpho.analysis.lexicon import LEARNT
from morpho.automaton._keys import Keys
from morpho.cache import Memo
from morpho.errors import ModelError
from morpho.files.container import Bytes, Container, json_section

VERSION = 1
# Of a section's name. It bounds how deep learnt languages may lie within one another.
_LONGEST_NAME = 200
_KEYS, _VALUES = f"{LEARNT}/keys", f"{LEARNT}/values"


class Weights(NamedTuple):
    tags: Bytes
    translations: Bytes
    lemmas: Bytes

    def reader(self, inventory: Inventory) -> Reader:
        return Reader(inventory, *map(Classifier, self, inventory.labels))


def sections(
    labels: Sequence[str],
    weights: Weights,
    memory: Mapping[str, Any],
    lexicons: Sequence[Container],
) -> dict[str, Bytes | None]:
    from morpho.automaton._key_builder import build_keys

    values, starts, keys = bytearray(), dict[str, int](), []
    encoded = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
    for key in sorted(memory):
        if (shown := repr(memory[key])) not in starts:
            starts[shown] = len(values)
            values += encoded(memory[key]).encode() + b"\n"
        keys.append((key.encode(), starts[shown]))
    return {
        LEARNT: json_section({"version": VERSION, "labels": labels}),
        _KEYS: build_keys(keys),
        _VALUES: values,
        **{f"{LEARNT}/{name}": each for name, each in weights._asdict().items()},
        **{
            f"{LEARNT}/{number}/{name}": lexicon.get(name)
            for number, lexicon in enumerate(lexicons)
            for name in lexicon.names
        },
    }


def open_parts(container: Container) -> tuple[Reader, Memory]:
    """Damage raises one of `packing.DAMAGE`, now or when the memory is asked."""
    index = container.json(LEARNT)
    if index["version"] != VERSION:
        raise ModelError(f"{container.origin}: its learnt lexicon needs a newer morpho")
    weights = Weights(*(container.get(f"{LEARNT}/{name}") or b"" for name in Weights._fields))
    keys, values = Keys(container.get(_KEYS) or b""), bytes(container.get(_VALUES) or b"")
    decoded = Memo[int, Any](lambda start: json.loads(values[start : values.index(b"\n", start)]))

    def get(key: str) -> Any:
        return None if (start := keys.get(key)) < 0 else decoded[start]

    memory = Memory(get, lambda: (key.decode() for key in keys))
    return weights.reader(Inventory(index["labels"])), memory


def lexicons_in(container: Container) -> list[Container]:
    found = defaultdict[str, dict[str, Bytes]](dict)
    for name in container.names:
        if place := re.fullmatch(rf"{LEARNT}/(\d\d?)/(.{{1,{_LONGEST_NAME}}})", name):
            found[place[1]][place[2]] = container.get(name) or b""
    return [Container(found[number], container.origin) for number in sorted(found, key=int)]
