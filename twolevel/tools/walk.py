"""The two-level search: extend every path by every pair that the lexicon and the rules allow.

The walk is bound to a string on the upper side, the lower side or both. Paths that reach the same
configuration share it, and each refusal is kept, so that a failure can be explained.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from twolevel.automata.graph import TooLarge, Transducer
from twolevel.flags import Features, after_symbol
from twolevel.lexc.builder import UNDEFINED
from twolevel.lexicon import ENTRY_END
from twolevel.limits import MAX_STEPS
from twolevel.network import ANALYSIS_ONLY, EPSILON, GENERATION_ONLY, IDENTITY, UNKNOWN
from twolevel.rules.alphabet import EDGE
from twolevel.rules.ruleset import UNSEEN, RuleSet
from twolevel.rules.table import DEAD
from twolevel.symbols import SymbolTable, is_flag

# In place of a pair: the alphabet has none for this move.
INFEASIBLE = -2
# The ways through all the stages that one symbol may have.
_MOST_WAYS = 1000


class Move(NamedTuple):
    """One arc of the lexicon with a pair of each stage for its lexical symbol; or an insertion."""

    analysis: str
    lexical: str
    surface: str
    # Empty if no stage sees the move.
    pairs: tuple[int, ...]
    target: int
    weight: float = 0.0
    # The number of the entry that ends here, or UNDEFINED.
    entry: int = -1
    # The lexical symbol can stand for itself on the surface.
    is_letter: bool = False
    # What each stage but the last gives.
    between: tuple[str, ...] = ()

    def at(self, level: int) -> tuple[str, ...]:
        """The two symbols that one stage sees."""
        return (self.lexical, *self.between, self.surface)[level : level + 2]


class Layers:
    """Stages of parallel rules, each of which reads what the one before it writes."""

    def __init__(self, stages: Sequence[RuleSet]) -> None:
        self.stages = stages
        self.constraints = [(n, each) for n, s in enumerate(stages) for each in s.constraints]
        # The constraints that stand for relations, and so come from no file of rules.
        self.relations = {at for at, (n, _) in enumerate(self.constraints) if not stages[n].sources}
        self._moves: dict[str, list[Move]] = {}

    def realised(self, upper: str, lexical: str, target: int, weight: float = 0.0) -> list[Move]:
        if lexical not in self._moves:
            moves = self._ways(0, lexical, [(UNSEEN, lexical)])
            is_letter = any(move.surface == lexical for move in moves)
            self._moves[lexical] = [move._replace(is_letter=is_letter) for move in moves]
        return [Move(upper, *m[1:4], target, weight, *m[6:]) for m in self._moves[lexical]]

    def insertions(self, state: int) -> list[Move]:
        return [move._replace(target=state) for move in self._insertions]

    @cached_property
    def _insertions(self) -> list[Move]:
        options = enumerate((rules.realisations(EPSILON) for rules in self.stages), 1)
        return [move for level, pairs in options for move in self._ways(level, EPSILON, pairs)]

    def _ways(self, level: int, lexical: str, arriving: list[tuple[int, str]]) -> list[Move]:
        """Each of the pairs that arrive at a level, through all the stages from there on."""
        ways = [[(UNSEEN, lexical)] * level + [pair] for pair in arriving]
        for rules in self.stages[level:]:
            ways = [[*way, pair] for way in ways for pair in _options(rules, way[-1][1])]
            if len(ways) > _MOST_WAYS and len(self.stages) > 1:
                raise TooLarge
        moves = []
        for way in ways:
            pairs, symbols = zip(*way, strict=True)
            seen = pairs[1:] if set(pairs) != {UNSEEN} else ()
            moves.append(Move(EPSILON, lexical, symbols[-1], seen, 0, between=symbols[1:-1]))
        return moves


def _options(rules: RuleSet, symbol: str) -> list[tuple[int, str]]:
    if symbol == EPSILON:
        return [(UNSEEN, symbol)]
    return rules.realisations(symbol) or [(INFEASIBLE, symbol)]


class Lexicon(Protocol):
    """State 0 is the start."""

    layers: Layers

    def moves(self, state: int) -> Sequence[Move]: ...
    def is_final(self, state: int) -> bool: ...
    def knows(self, symbol: str) -> bool: ...


class CompiledLexicon:
    """A marked lexicon, whose moves are made when a walk first asks for them."""

    def __init__(self, lexicon: Transducer, table: SymbolTable, layers: Layers) -> None:
        self._lexicon, self._table, self.layers = lexicon, table, layers
        self._sources = lexicon.graph.arcs[0::3]
        self._finals = set(lexicon.graph.finals)
        self._moves: dict[int, list[Move]] = {}

    def is_final(self, state: int) -> bool:
        return state in self._finals

    def knows(self, symbol: str) -> bool:
        return symbol in self._table

    def moves(self, state: int) -> list[Move]:
        if state not in self._moves:
            self._moves[state] = [*self._arcs(state), *self.layers.insertions(state)]
        return self._moves[state]

    def _arcs(self, state: int) -> Iterator[Move]:
        arcs, names = self._lexicon.graph.arcs, self._table.names
        for arc in range(bisect_left(self._sources, state), bisect_left(self._sources, state + 1)):
            upper, lower, weight = self._lexicon.labels[arcs[3 * arc + 1]]
            target = arcs[3 * arc + 2]
            if upper in (ENTRY_END, UNDEFINED):
                entry = lower if upper == ENTRY_END else UNDEFINED
                yield Move(EPSILON, EPSILON, EPSILON, (), target, entry=entry)
            else:
                yield from self.layers.realised(names[upper], names[lower], target, weight)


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
        self, lexicon: Lexicon, upper: str | None, lower: str | None, generating: bool = False
    ) -> None:
        self.lexicon, self.upper, self.lower = lexicon, upper, lower
        self._tables = [(level, each.table) for level, each in lexicon.layers.constraints]
        self._edge = (EDGE,) * len(lexicon.layers.stages)
        self.configurations: list[Configuration] = []
        # For each configuration, the moves into it and where they come from; the first is shortest.
        self.entering: list[list[tuple[int, Move]]] = []
        self.distances = [0]
        self.accepted: list[int] = []
        self.refusals: list[Refusal] = []
        self.cut = False
        self._numbers: dict[Configuration, int] = {}
        self._steps: dict[tuple[tuple[int, ...], ...], tuple[int, ...]] = {}
        self._matches: dict[Place, list[tuple[Move, Place]]] = {}
        direction = after_symbol((), GENERATION_ONLY if generating else ANALYSIS_ONLY) or ()
        states = self.step((0,) * len(self._tables), self._edge)
        self._number(Configuration(Place(0, 0, 0), states, direction, False))
        for number, configuration in enumerate(self.configurations):
            if number > MAX_STEPS // 5:
                self.cut = True
                break
            self._extend(number, configuration)

    def step(self, states: tuple[int, ...], pairs: tuple[int, ...]) -> tuple[int, ...]:
        """The state of each rule after a move's pairs, with DEAD for those that refuse it."""
        if not pairs:
            return states
        if (states, pairs) not in self._steps:
            self._steps[states, pairs] = tuple(
                state if state == DEAD or pairs[level] < 0 else table.step(state, pairs[level])
                for (level, table), state in zip(self._tables, states, strict=True)
            )
        return self._steps[states, pairs]

    def objecting(self, at: int, move: Move | None) -> list[int]:
        """The numbers of the constraints that refuse a move, or the end of the word."""
        after = self.step(self.configurations[at].rules, move.pairs if move else self._edge)
        return [
            number
            for number, state in enumerate(after)
            if state == DEAD or not (move or self._tables[number][1].finals[state])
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
            if self.objecting(number, None):
                self.refusals.append(Refusal(number, None, place))
            else:
                self.accepted.append(number)
        for move, target in self.matches(place):
            if inserted and not move.pairs:
                continue
            after = self.step(states, move.pairs)
            flagged = after_symbol(features, move.analysis if self.lower is None else move.surface)
            is_possible = INFEASIBLE not in move.pairs and move.entry != UNDEFINED
            if not is_possible or flagged is None or DEAD in after:
                self.refusals.append(Refusal(number, move, target))
            else:
                inserting = move.lexical == EPSILON and bool(move.pairs)
                reached = self._number(Configuration(target, after, flagged, inserting))
                self.entering[reached].append((number, move))
                if reached == len(self.distances):
                    self.distances.append(self.distances[number] + 1)
