"""foma's confusion matrices: what each edit costs in a search for the nearest words."""

import re
from dataclasses import dataclass, field

from twolevel.diagnostics import Source

_ITEM = re.compile(
    r"^#.*|(Insert|Delete|Substitute|Cost)\s+([0-9]{1,9})(?!\S)|([^\s:]*):([^\s:]*)(?!\S)|(\S+)",
    re.MULTILINE,
)


@dataclass
class Costs:
    """A pair is a symbol of the network and one of the input. The empty string is no symbol."""

    pairs: dict[tuple[str, str], int] = field(default_factory=dict)
    defaults: dict[str, int] = field(default_factory=dict)

    def of(self, known: str, given: str) -> int:
        kind = "Insert" if not known else "Delete" if not given else "Substitute"
        return self.pairs.get((known, given), 0 if known == given else self.defaults.get(kind, 1))


def read_costs(source: Source) -> Costs:
    costs, cost = Costs(), 1
    for item in _ITEM.finditer(source.text):
        if item[5]:
            message = "expected Insert, Delete, Substitute or Cost with a number, or a pair a:b"
            raise source.error(item.start(), message)
        if item[1] == "Cost":
            cost = int(item[2])
        elif item[1]:
            costs.defaults[item[1]] = int(item[2])
        elif item[3] or item[4]:
            costs.pairs[item[3], item[4]] = cost
    return costs
