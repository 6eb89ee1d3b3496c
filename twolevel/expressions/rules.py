"""The parts of a replace rule. Their numbers index the operands of the rule's node."""

from typing import NamedTuple


class Arrow(NamedTuple):
    """`down` replaces what it finds on the upper side, and `up` what it finds on the lower."""

    down: bool
    up: bool
    longest: bool = False
    shortest: bool = False
    from_right: bool = False
    optional: bool = False


_PLAIN = {
    "->": Arrow(True, False),
    "<-": Arrow(False, True),
    "<->": Arrow(True, True),
    "@->": Arrow(True, False, longest=True),
    "@>": Arrow(True, False, shortest=True),
    "->@": Arrow(True, False, longest=True, from_right=True),
    ">@": Arrow(True, False, shortest=True, from_right=True),
    "<-@": Arrow(False, True, longest=True),
    "<@": Arrow(False, True, shortest=True),
    "@<-": Arrow(False, True, longest=True, from_right=True),
    "@<": Arrow(False, True, shortest=True, from_right=True),
}
ARROWS = _PLAIN | {f"({text})": arrow._replace(optional=True) for text, arrow in _PLAIN.items()}
# The side, upper (0) or lower (1), on which the left and the right context must hold.
SIDES = {"||": (0, 0), "//": (1, 0), "\\\\": (0, 1), "\\/": (1, 1), "|||": (0, 0)}


class Mapping(NamedTuple):
    """One `A -> B`. Two operands in `lower` go around the match; with none, A is a transducer."""

    upper: int
    lower: tuple[int, ...]
    arrow: Arrow
    dotted: bool = False


class Group(NamedTuple):
    """Mappings that share their contexts."""

    mappings: tuple[Mapping, ...]
    contexts: tuple[tuple[int, int], ...] = ()
    sides: str = "||"

    def sides_of(self, is_right: int) -> tuple[int, ...]:
        return (0, 1) if self.sides == "|||" else (SIDES[self.sides][is_right],)


class Rule(NamedTuple):
    """`faithful` keeps three faults of foma's, so that a script gives what it always gave."""

    groups: tuple[Group, ...]
    hfst: bool
    faithful: bool = False

    def mirrored(self) -> "Rule":
        """The rule that does to reversed strings from the left what this does from the right."""
        groups = (
            Group(
                tuple(
                    m._replace(lower=m.lower[::-1], arrow=m.arrow._replace(from_right=False))
                    for m in group.mappings
                ),
                tuple((right, left) for left, right in group.contexts),
                {"//": "\\\\", "\\\\": "//"}.get(group.sides, group.sides),
            )
            for group in self.groups
        )
        return Rule(tuple(groups), self.hfst)

    def inverted(self) -> "Rule":
        """`B -> A` for `A <- B`."""

        def turned(mapping: Mapping) -> Mapping:
            arrow = mapping.arrow._replace(down=True, up=False)
            if len(mapping.lower) != 1:
                return mapping._replace(arrow=arrow)
            return Mapping(mapping.lower[0], (mapping.upper,), arrow, mapping.dotted)

        groups = (g._replace(mappings=tuple(map(turned, g.mappings))) for g in self.groups)
        return Rule(tuple(groups), self.hfst)

    def relaxed(self) -> "Rule":
        """The rule that may make any of these replacements anywhere."""
        mappings = tuple(
            m._replace(arrow=Arrow(m.arrow.down, m.arrow.up, optional=True))
            for group in self.groups
            for m in group.mappings
        )
        return Rule((Group(mappings),), self.hfst)
