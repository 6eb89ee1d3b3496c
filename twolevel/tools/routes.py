"""Reads a finished walk: its successful routes, or the reasons why it has none."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, takewhile

from twolevel.automata.paths import visible
from twolevel.diagnostics import Diagnostic
from twolevel.lexc.builder import UNDEFINED
from twolevel.lexc.parser import END_OF_WORD
from twolevel.lexicon import Entry, Lexicon
from twolevel.limits import MAX_STEPS
from twolevel.network import ANALYSIS_ONLY, EPSILON, GENERATION_ONLY, MARKS
from twolevel.rules.ruleset import RuleSet
from twolevel.rules.table import Constraint
from twolevel.symbols import show_pair
from twolevel.tools.refusals import Refusals
from twolevel.tools.results import Route, Step, Stop, Trace
from twolevel.tools.runs import lexical_string
from twolevel.tools.walk import INFEASIBLE, Move, Refusal, Walk

_MOST_STOPS = 4
_MOST_EXPECTED = 6
# A list of moves, linked from the front, so that paths share their ends.
_Chain = tuple[Move, "_Chain"] | None


def _shown(symbol: str) -> str:
    return "" if symbol == EPSILON else visible(symbol)


def realise(rules: RuleSet, symbols: Sequence[str], surface: str | None, limit: int = 1) -> Trace:
    """What the rules alone make of lexical symbols, or whether they make this surface string."""
    return Routes(Walk(lexical_string(rules, symbols), None, surface)).trace(limit)


def close_entry(steps: list[Step], entry: Entry) -> None:
    """Give an entry the steps since the last one. One that only enters a lexicon has none."""
    if entry.lexicon:
        if not steps or steps[-1].entry:
            steps.append(Step("", "", ""))
        for at in takewhile(lambda n: not steps[n].entry, reversed(range(len(steps)))):
            steps[at] = replace(steps[at], lexicon=entry.lexicon)
        place = entry.source.name, entry.source.line_of(entry.offset)
        steps[-1] = replace(steps[-1], entry=entry.written, file=place[0], line=place[1])


class Routes:
    def __init__(self, walk: Walk, lexicon: Lexicon | None = None) -> None:
        self._walk, self._lexc = walk, lexicon
        self._entries = lexicon.entries if lexicon else []
        self._cut = walk.cut

    def trace(self, limit: int) -> Trace:
        routes: dict[tuple[str, str, str], Route] = {}
        for route in map(self._route, self._successes()):
            key = route.analysis, route.lexical, route.surface
            if key not in routes and len(routes) == limit:
                self._cut = True
                break
            if key not in routes or route.weight < routes[key].weight:
                routes[key] = route
        ranked = sorted(routes.values(), key=lambda route: route.weight)
        return Trace(tuple(ranked), () if routes else self._stops(), self._cut)

    def answers(self, surface: bool, limit: int) -> list[str]:
        """Only the distinct analyses, or surface strings, of the routes."""
        found: dict[str, None] = {}
        for moves in self._successes():
            found["".join(_shown(move.surface if surface else move.analysis) for move in moves)] = (
                None
            )
            if len(found) == limit:
                break
        return list(found)

    def _successes(self) -> Iterator[list[Move]]:
        """Shortest first: from the accepted configurations back, by the distance to the start."""
        entering, order = self._walk.entering, count(0, -1)
        distances = self._walk.distances
        heap: list[tuple[int, int, int, int, _Chain]] = [
            (distances[end], next(order), 0, end, None) for end in self._walk.accepted
        ]
        heapq.heapify(heap)
        effort = 0
        while heap:
            _, _, length, number, chain = heapq.heappop(heap)
            if number == 0:
                moves, rest = [], chain
                while rest:
                    move, rest = rest
                    moves.append(move)
                effort += length
                yield moves
            for source, move in reversed(entering[number]):
                bound = length + 1 + distances[source]
                heapq.heappush(heap, (bound, next(order), length + 1, source, (move, chain)))
            if (effort := effort + 1 + len(entering[number])) > MAX_STEPS:
                self._cut = True
                return

    def _route(self, moves: list[Move]) -> Route:
        steps: list[Step] = []
        lexicon = self._lexc.root if self._lexc else ""
        for move in moves:
            if move.entry >= 0:
                entry = self._entries[move.entry]
                close_entry(steps, entry)
                lexicon = entry.continuation
            elif move.analysis not in MARKS and any(symbol != EPSILON for symbol in move[:3]):
                analysis, lexical, surface = (
                    "" if s == EPSILON else visible(s) or s for s in move[:3]
                )
                steps.append(Step(analysis, lexical, surface, lexicon))
        analysis, lexical, surface = ("".join(_shown(m[:3][n]) for m in moves) for n in range(3))
        return Route(analysis, lexical, surface, sum(move.weight for move in moves), tuple(steps))

    def _stops(self) -> tuple[Stop, ...]:
        blame = Refusals(self._walk)
        stops = [stop for refusal in blame.furthest() for stop in self._refused(refusal)]
        stops = stops or [self._exhausted(blame.dead_end())]
        stops = list({stop.diagnostic: stop for stop in stops}.values())[:_MOST_STOPS]
        return (*stops, *(self._refused(refusal)[0] for refusal in blame.near_miss()))

    def _refused(self, refusal: Refusal) -> list[Stop]:
        moves, move = self._walk.moves_to(refusal.at), refusal.move
        route, layers = self._route(moves), self._walk.lexicon.layers
        if objecting := self._walk.objecting(refusal.at, move):
            return [
                Stop("rule", rule.name, pair, route, rule.diagnostic(message))
                for level, constraint in map(layers.constraints.__getitem__, objecting)
                for pair, where in [_place(moves, move, level)]
                for rule in constraint.rules
                for message in [f'rule "{rule.name}" stops at {where}{_reason(constraint)}']
            ]
        if move is None or move.entry == UNDEFINED:
            entry = self._entries[moves[-1].entry]
            message = (
                f"lexicon {entry.continuation} is not defined, so nothing comes {_after(moves)}"
            )
            return [Stop("lexicon", entry.continuation, "", route, entry.diagnostic(message))]
        if INFEASIBLE in move.pairs:
            pair, where = _place(moves, move, level := move.pairs.index(INFEASIBLE))
            name = layers.stages[level].name if len(layers.stages) > 1 else "the rules"
            message = f"the Alphabet of {name} has no pair {where}"
            diagnostic = self._in_lexicon(moves, message)
            return [Stop("alphabet", move.at(level)[0], pair, route, diagnostic)]
        flag = move.analysis if self._walk.lower is None else move.surface
        if flag in (ANALYSIS_ONLY, GENERATION_ONLY):
            return [self._one_way(moves, move, route)]
        message = f"the flag {flag} fails in lexicon {self._lexicon_after(moves)} {_after(moves)}"
        pair = show_pair(move.lexical, move.surface)
        return [Stop("flag", flag, pair, route, self._in_lexicon(moves, message))]

    def _one_way(self, moves: list[Move], move: Move, route: Route) -> Stop:
        deed = "analysed" if move.analysis == ANALYSIS_ONLY else "generated"
        ends = (each.entry for each in self._walk.lexicon.moves(move.target) if each.entry >= 0)
        if entry := next((self._entries[number] for number in ends), None):
            message = f"the entry `{entry.written}` is only {deed}"
            return Stop("lexicon", entry.lexicon, "", route, entry.diagnostic(message))
        message = f"the path is only {deed} {_after(moves)}"
        name = self._lexicon_after(moves)
        return Stop("lexicon", name, "", route, self._in_lexicon(moves, message))

    def _exhausted(self, number: int) -> Stop:
        moves, walk = self._walk.moves_to(number), self._walk
        place, name = walk.configurations[number].place, self._lexicon_after(moves)
        rest = (walk.lower or "")[place.lower :] or (walk.upper or "")[place.upper :]
        if self._lexc is None:
            message = f"the Alphabet of the rules has no pair for '{rest[:1]}' {_after(moves)}"
            return Stop("alphabet", rest[:1], "", self._route(moves), Diagnostic(message))
        if name in (END_OF_WORD, ""):
            entry = next(self._entries[move.entry] for move in moves[::-1] if move.entry >= 0)
            subject = f"{self._lexc.kind_of(entry.lexicon)} {entry.lexicon}"
            message = f"{subject} ends the word {_after(moves)}, but '{rest}' is left"
            return Stop("lexicon", entry.lexicon, "", self._route(moves), entry.diagnostic(message))
        subject = f"{self._lexc.kind_of(name)} {name}"
        message = f"{subject} has no entry that goes on with '{rest}' {_after(moves)}"
        if not rest:
            message = f"the input ends {_after(moves)}, but {subject} goes on"
        side = 2 if (walk.lower or "")[place.lower :] or walk.upper is None else 0
        offers = (
            move[side] for move in walk.lexicon.moves(place.state) if move.target != place.state
        )
        expected = sorted({_shown(str(symbol)) for symbol in offers} - {""})
        if 0 < len(expected) <= _MOST_EXPECTED:
            message += f"; it expects {' or '.join(expected)}"
        return Stop("lexicon", name, "", self._route(moves), self._in_lexicon(moves, message))

    def _lexicon_after(self, moves: list[Move]) -> str:
        ends = [self._entries[move.entry].continuation for move in moves if move.entry >= 0]
        return ends[-1] if ends else self._lexc.root if self._lexc else ""

    def _in_lexicon(self, moves: list[Move], message: str) -> Diagnostic:
        place = self._lexc.places.get(self._lexicon_after(moves)) if self._lexc else None
        return place.diagnostic(message) if place else Diagnostic(message)


def _place(moves: list[Move], move: Move | None, level: int) -> tuple[str, str]:
    """The pair that one stage refuses, and a phrase that says where."""
    pair = show_pair(*move.at(level)) if move else ".#."
    return pair, f"{pair if move else 'the end of the word'} {_after(moves, level)}"


def _after(moves: list[Move], level: int | None = None) -> str:
    """The pairs so far: those that one stage sees, or else from the lexicon to the surface."""
    seen = (move[1:3] if level is None else move.at(level) for move in moves)
    pairs = [show_pair(*pair) for pair in seen if any(map(_shown, pair))]
    return f"after `{' '.join(pairs)}`" if pairs else "at the start"


def _reason(constraint: Constraint) -> str:
    return {
        "=>": f": {constraint.centre} is not in a context that allows it",
        "<=": f": this context demands {constraint.centre}",
        "/<=": f": this context forbids {constraint.centre}",
    }.get(constraint.arrow, "")
