"""Numbers for tags and for the parts that they are made of.

The set of tags is open: a tag that training never saw is scored by the parts that it shares with
others. Broad parts (a part of speech, a feature) are weighed against the context; narrow ones (a
feature of one part of speech, a whole tag) only against the word itself.
"""

import threading
from collections.abc import Mapping

from morpho.disambiguation.candidates.tag_mapping import FeaturesOf
from morpho.disambiguation.perceptron._kernel import PART_LIMITS, Links
from morpho.disambiguation.perceptron.features import ROLES
from morpho.notation import part_of_speech

_BROAD, _ALL = PART_LIMITS
_UNKNOWN_POS = 1


class Inventory(dict[str, int]):
    """`inventory[tag]` is the tag's number. If it `learns`, new parts get numbers too."""

    def __init__(
        self, links: Links, features_of: FeaturesOf, part_numbers: Mapping[str, int], learns: bool
    ) -> None:
        self.tags = [""]
        self.part_numbers = dict(part_numbers)
        self._links, self._features_of = links, features_of
        self._free = [range(0), range(0)]
        if learns:
            self._free = [
                range(
                    max((n + 1 for n in part_numbers.values() if n in span), default=span[0]),
                    span.stop,
                )
                for span in (range(_UNKNOWN_POS + 1, _BROAD), range(_BROAD, _ALL))
            ]
        self._lock = threading.Lock()

    def __missing__(self, tag: str) -> int:
        pos, features = part_of_speech(tag), self._features_of(tag)
        broad = [f"{name}={value}" for name, value in features]
        narrow = [f"{pos} {feature}" for feature in broad] + [f"tag {tag}"]
        if not features and pos not in ROLES and not pos.isupper():
            broad = [f"begins {tag[:1]}", f"begins {tag[:2]}", f"ends {tag[-1:]}"]
        with self._lock:
            numbers = [self._number(f"pos {pos}", 0) or _UNKNOWN_POS]
            numbers += filter(None, [self._number(part, 0) for part in broad])
            numbers += filter(None, [self._number(part, 1) for part in narrow])
            self.tags.append(tag)
            self[tag] = self._links.add_tag(tag, pos, features, numbers, ROLES.get(pos, -1))
            return self[tag]

    def _number(self, part: str, breadth: int) -> int | None:
        if part not in self.part_numbers:
            breadth = breadth if self._free[breadth] else 1
            if not self._free[breadth]:
                return None
            self.part_numbers[part] = self._free[breadth][0]
            self._free[breadth] = self._free[breadth][1:]
        return self.part_numbers[part]
