"""Composition, of two machines and of a cascade.

The product of a grammar's rules alone is often thousands of times the size of the grammar, because
it provides for every string. So a `Cascade` of rules is kept as a list until a lexicon meets it.
Walking a large lexicon once for each rule is slow too, so neighbouring rules are joined for as
long as that has cost less than one such walk.
"""

from collections.abc import Sequence

from twolevel.automata._compose import Index, Role, compose
from twolevel.automata.graph import TooLarge
from twolevel.automata.labels import BOUNDARY, COPY_OTHER
from twolevel.automata.regular import within_limit
from twolevel.calculus.machine import Machine
from twolevel.expressions.scope import Mode
from twolevel.limits import MAX_ARCS

# The arcs that an operation could handle in the time that it takes to start one.
_OVERHEAD = 300


PLAIN = Mode()


class Unbuilt(Machine):
    """A relation that is never built by itself. Its graph allows more than it does."""

    def below(self, upper: Machine) -> Machine:
        """Its composition with a machine above it."""
        raise NotImplementedError


def composition(
    upper: Machine, lower: Machine, mode: Mode = PLAIN, limit: int = MAX_ARCS
) -> Machine:
    if isinstance(lower, Unbuilt):
        is_built = not isinstance(upper, Unbuilt)
        return lower.below(upper if is_built else composition(upper.calculus.everything, upper))
    if isinstance(upper, Unbuilt):
        return composition(lower.inverse(), upper.inverse()).inverse()
    calculus, sigma = upper.calculus, upper.sigma | lower.sigma
    skipped = calculus.flags & sigma if mode.skip_flags else set()
    if mode.skip_unnamed:
        skipped |= calculus.flags & (upper.sigma - lower.sigma)
    # The machine with fewer arcs to a state has fewer to look up.
    flipped = _density(upper, sigma) > _density(lower, sigma)
    driver, indexed = (lower, upper) if flipped else (upper, lower)
    roles = bytearray(len(calculus.names))
    if indexed.open_labels:
        for symbol in sigma - indexed.sigma - {BOUNDARY}:
            roles[symbol] = Role.FOREIGN
    for symbol in skipped:
        roles[symbol] = Role.SKIPPED
    driver = driver.knowing(skipped).widened(sigma, flags=True)
    # The kernel itself lets a copying `?` of the indexed machine match the foreign symbols.
    indexed = indexed.knowing(skipped).widened(sigma, flags=True, only=COPY_OTHER.__ne__)
    index = Index(indexed.graph, flipped, roles)
    graph = compose(driver.graph, index, roles, mode.tristate, calculus.hfst, limit)
    return driver.having(calculus.minimal(within_limit(graph)))


def _density(machine: Machine, sigma: frozenset[int]) -> float:
    added = len(sigma) - len(machine.sigma) if is_rule(machine) else 0
    return machine.arc_count / machine.graph.size + added


def image(language: Machine, relation: Machine, mode: Mode = PLAIN) -> Machine:
    return composition(language, relation, mode).lower()


def is_rule(machine: Machine) -> bool:
    """Whether it lets any string begin, as rules and filters do and lexicons do not."""
    arcs = machine.graph.arcs
    for at in range(0, len(arcs), 3):
        if arcs[at] or arcs[at + 1] >= COPY_OTHER:
            return not arcs[at] and arcs[at + 1] == COPY_OTHER
    return False


class Cascade:
    """Machines to be composed in order."""

    def __init__(self, parts: Sequence[Machine], mode: Mode) -> None:
        self.parts, self.mode = parts, mode
        self._result: Machine | None = None

    @classmethod
    def of(cls, values: "Sequence[Machine | Cascade]", mode: Mode) -> "Machine | Cascade":
        """Composed at once if there is a lexicon among the values."""
        parts: list[Machine] = []
        for value in values:
            if isinstance(value, Machine):
                parts.append(value)
            elif value.mode == mode or not value._flagged():
                parts += value.parts
            else:
                parts.append(value.machine())
        cascade = cls(parts, mode)
        # A definition that repeats the one before it doubles the list each time.
        is_lazy = all(map(is_rule, parts)) and len(parts) < 5000
        return cascade if is_lazy else cascade.machine()

    def inverse(self) -> "Cascade":
        return Cascade([part.inverse() for part in reversed(self.parts)], self.mode)

    def machine(self) -> Machine:
        if self._result is None:
            self._result = self._composed()
        return self._result

    def _flagged(self) -> int:
        return sum(not part.calculus.flags.isdisjoint(part.sigma) for part in self.parts)

    def _composed(self) -> Machine:
        parts = self.parts
        skips_flags = (self.mode.skip_flags or self.mode.skip_unnamed) and self._flagged() > 1
        if skips_flags or any(isinstance(part, Unbuilt) for part in parts):
            # Which machine sees a flag depends on the order, so it is kept as written.
            result = parts[0]
            for part in parts[1:]:
                result = composition(result, part, self.mode)
            return result
        at = max(range(len(parts)), key=lambda n: (not is_rule(parts[n]), parts[n].arc_count))
        above = _Walk(parts[at], self.mode, upward=True).through(parts[:at][::-1])
        return _Walk(above, self.mode, upward=False).through(parts[at + 1 :])


class _Walk:
    """A lexicon on its way through rules. Those that wait are in groups, the largest first."""

    def __init__(self, lexicon: Machine, mode: Mode, upward: bool) -> None:
        self._mode, self._upward = mode, upward
        self._groups = [lexicon]
        self._costs = [0]

    def through(self, rules: Sequence[Machine]) -> Machine:
        groups, costs = self._groups, self._costs
        for rule in rules:
            groups.append(rule)
            costs.append(rule.arc_count + _OVERHEAD)
            while len(groups) > 1 and costs[-1] >= groups[-2].arc_count:
                self._join_last()
        while len(groups) > 1:
            self._join(0, MAX_ARCS)
        return groups[0]

    def _join_last(self) -> None:
        while len(self._groups) > 2:
            lexicon = self._groups[0]
            try:
                with lexicon.calculus.limited(min(lexicon.arc_count, lexicon.calculus.limit)):
                    return self._join(len(self._groups) - 2, lexicon.arc_count)
            except TooLarge:
                self._join(0, MAX_ARCS)
        return self._join(0, MAX_ARCS)

    def _join(self, at: int, limit: int) -> None:
        near, far = self._groups[at : at + 2]
        upper, lower = (far, near) if self._upward else (near, far)
        joined = composition(upper, lower, self._mode, limit)
        self._groups[at : at + 2] = [joined]
        self._costs[at : at + 2] = [sum(self._costs[at : at + 2]) + joined.arc_count]
