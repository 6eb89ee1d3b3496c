"""The two-level search: extend every path by every pair that the lexicon and the rules allow.

The walk is bound to a string on the upper side, the lower side or both. Paths that reach the same
configuration share it, and each refusal is kept, so that a failure can be explained.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from twolevel.automata.graph import Transducer
from twolevel.lexc.builder import UNDEFINED
from twolevel.lexicon import ENTRY_END
from twolevel.limits import MAX_STEPS
from twolevel.network import ANALYSIS_ONLY, EPSILON, GENERATION_ONLY, IDENTITY, UNKNOWN
from twolevel.rules.alphabet import EDGE
from twolevel.rules.ruleset import UNSEEN, RuleSet
from twolevel.rules.table import DEAD
from twolevel.symbols import SymbolTable, is_flag
from twolevel.tools.flags import Features, after_symbol

# In place of a pair: the alphabet has none for this move.
INFEASIBLE = -2


class Move(NamedTuple):
    """One arc of the lexicon with one pair for its lexical symbol; or an insertion."""

    analysis: str
    lexical: str
    surface: str
    pair: int
    target: int
    weight: float = 0.0
    # The number of the entry that ends here, or UNDEFINED.
    entry: int = -1
    # The lexical symbol can stand for itself on the surface.
    is_letter: bool = False


class Lexicon(Protocol):
    """State 0 is the start."""

    def moves(self, state: int) -> Sequence[Move]: ...
    def is_final(self, state: int) -> bool: ...
    def knows(self, symbol: str) -> bool: ...


def realised(rules: RuleSet | None, upper: str, lexical: str, target: int) -> list[Move]:
    if rules is None or lexical == EPSILON:
        return [Move(upper, lexical, lexical, UNSEEN, target)]
    options = rules.realisations(lexical) or [(INFEASIBLE, lexical)]
    letter = any(surface == lexical for _, surface in options)
    return [Move(upper, lexical, name, pair, target, is_letter=letter) for pair, name in options]


def insertions(rules: RuleSet | None, state: int) -> list[Move]:
    options = rules.realisations(EPSILON) if rules else []
    return [Move(EPSILON, EPSILON, surface, pair, state) for pair, surface in options]


class CompiledLexicon:
    """A marked lexicon, whose moves are made when a walk first asks for them."""

    def __init__(self, lexicon: Transducer, table: SymbolTable, rules: RuleSet | None) -> None:
        self._lexicon, self._table, self._rules = lexicon, table, rules
        self._sources = lexicon.graph.arcs[0::3]
        self._finals = set(lexicon.graph.finals)
        self._moves: dict[int, list[Move]] = {}

    def is_final(self, state: int) -> bool:
        return state in self._finals

    def knows(self, symbol: str) -> bool:
        return symbol in self._table

    def moves(self, state: int) -> list[Move]:
        if state not in self._moves:
            self._moves[state] = [*self._arcs(state), *insertions(self._rules, state)]
        return self._moves[state]

    def _arcs(self, state: int) -> Iterator[Move]:
        arcs, names = self._lexicon.graph.arcs, self._table.names
        for arc in range(bisect_left(self._sources, state), bisect_left(self._sources, state + 1)):
            upper, lower, weight = self._lexicon.labels[arcs[3 * arc + 1]]
            target = arcs[3 * arc + 2]
            if upper in (ENTRY_END, UNDEFINED):
                entry = lower if upper == ENTRY_END else UNDEFINED
                yield Move(EPSILON, EPSILON, EPSILON, UNSEEN, target, entry=entry)
            else:
                for move in realised(self._rules, names[upper], names[lower], target):
                    yield move._replace(weight=weight)


class Place(NamedTuple):
    """A state of the lexicon, and how much of each bound string has been read."""

    state: int
    upper: int
    lower: int


class Configuration(NamedTuple):
    place: Place
    rules: tuple[int, ...]
    features: Features
    # As in compiling, an insertion comes after any symbols that the rules do not see.
    inserted: bool


class Refusal(NamedTuple):
    """From configuration number `at`. No move means the end of the word."""

    at: int
    move: Move | None
    place: Place


class Walk:
    def __init__(
        self,
        lexicon: Lexicon,
        rules: RuleSet | None,
        upper: str | None,
        lower: str | None,
        generating: bool = False,
    ) -> None:
        self.lexicon, self.upper, self.lower = lexicon, upper, lower
        self.tables = [constraint.table for constraint in rules.constraints] if rules else []
        self.configurations: list[Configuration] = []
        # For each configuration, the moves into it and where they come from; the first is shortest.
        self.entering: list[list[tuple[int, Move]]] = []
        self.distances = [0]
        self.accepted: list[int] = []
        self.refusals: list[Refusal] = []
        self.cut = False
        self._numbers: dict[Configuration, int] = {}
        self._steps: dict[tuple[tuple[int, ...], int], tuple[int, ...]] = {}
        self._matches: dict[Place, list[tuple[Move, Place]]] = {}
        direction = after_symbol((), GENERATION_ONLY if generating else ANALYSIS_ONLY) or ()
        states = self.step((0,) * len(self.tables), EDGE)
        self._number(Configuration(Place(0, 0, 0), states, direction, False))
        for number, configuration in enumerate(self.configurations):
            if number > MAX_STEPS // 5:
                self.cut = True
                break
            self._extend(number, configuration)

    def step(self, states: tuple[int, ...], pair: int) -> tuple[int, ...]:
        """The state of each rule after a pair, with DEAD for those that refuse it."""
        if pair < 0:
            return states
        if (states, pair) not in self._steps:
            self._steps[states, pair] = tuple(
                DEAD if state == DEAD else table.step(state, pair)
                for table, state in zip(self.tables, states, strict=True)
            )
        return self._steps[states, pair]

    def objecting(self, states: tuple[int, ...], move: Move | None) -> list[int]:
        """The numbers of the constraints that refuse a move, or the end of the word."""
        after = self.step(states, move.pair if move else EDGE)
        return [
            number
            for number, state in enumerate(after)
            if state == DEAD or not (move or self.tables[number].finals[state])
        ]

    def moves_to(self, number: int) -> list[Move]:
        """The shortest way to a configuration."""
        moves = []
        while number:
            number, move = self.entering[number][0]
            moves.append(move)
        return moves[::-1]

    def is_complete(self, place: Place) -> bool:
        ends = len(self.upper or ""), len(self.lower or "")
        return place[1:] == ends and self.lexicon.is_final(place.state)

    def matches(self, place: Place) -> list[tuple[Move, Place]]:
        """The moves that fit the bound strings, whatever the rules and flags say."""
        if place not in self._matches:
            self._matches[place] = found = []
            for move in self.lexicon.moves(place.state):
                upper = self._read(self.upper, place.upper, move.analysis)
                lower = self._read(self.lower, place.lower, move.surface)
                if upper < 0 or lower < 0:
                    continue
                if IDENTITY in move[:3] or UNKNOWN in move[:3]:
                    move = self._spelled_out(move, place)
                found.append((move, Place(move.target, upper, lower)))
        return self._matches[place]

    def _read(self, text: str | None, position: int, symbol: str) -> int:
        if text is None or symbol == EPSILON:
            return position
        if text.startswith(symbol, position):
            return position + len(symbol)
        if symbol[0] != "@":
            return -1
        if symbol in (IDENTITY, UNKNOWN):
            is_other = position < len(text) and not self.lexicon.knows(text[position])
            return position + 1 if is_other else -1
        return position if is_flag(symbol) else -1

    def _spelled_out(self, move: Move, place: Place) -> Move:
        """Put the character that was read in the place of "any other symbol"."""
        above = self.upper[place.upper : place.upper + 1] if self.upper else ""
        below = self.lower[place.lower : place.lower + 1] if self.lower else ""
        if move.analysis == IDENTITY:
            above = below = above or below
        analysis, lexical, surface = (
            read if read and symbol in (IDENTITY, UNKNOWN) else symbol
            for symbol, read in zip(move[:3], (above, below, below), strict=True)
        )
        return move._replace(analysis=analysis, lexical=lexical, surface=surface)

    def _number(self, configuration: Configuration) -> int:
        number = self._numbers.setdefault(configuration, len(self.configurations))
        if number == len(self.configurations):
            self.configurations.append(configuration)
            self.entering.append([])
        return number

    def _extend(self, number: int, configuration: Configuration) -> None:
        place, states, features, inserted = configuration
        if self.is_complete(place):
            if self.objecting(states, None):
                self.refusals.append(Refusal(number, None, place))
            else:
                self.accepted.append(number)
        for move, target in self.matches(place):
            if inserted and move.pair == UNSEEN:
                continue
            after = self.step(states, move.pair)
            flagged = after_symbol(features, move.analysis if self.lower is None else move.surface)
            if (
                move.pair == INFEASIBLE
                or move.entry == UNDEFINED
                or flagged is None
                or DEAD in after
            ):
                self.refusals.append(Refusal(number, move, target))
            else:
                inserting = move.lexical == EPSILON and move.pair >= 0
                reached = self._number(Configuration(target, after, flagged, inserting))
                self.entering[reached].append((number, move))
                if reached == len(self.distances):
                    self.distances.append(self.distances[number] + 1)
