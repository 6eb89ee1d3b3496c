"""Reads a finished walk: its successful routes, or the reasons why it has none."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, takewhile

from twolevel.diagnostics import Diagnostic
from twolevel.lexc.builder import UNDEFINED
from twolevel.lexc.parser import END_OF_WORD
from twolevel.lexicon import Entry, Lexicon
from twolevel.limits import MAX_STEPS
from twolevel.network import ANALYSIS_ONLY, EPSILON, GENERATION_ONLY, MARKS
from twolevel.rules.alphabet import show_pair
from twolevel.rules.ruleset import RuleSet
from twolevel.rules.table import Constraint
from twolevel.tools.blame import Blame
from twolevel.tools.paths import visible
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
    walk = Walk(lexical_string(rules, symbols), rules, None, surface)
    return Tracer(walk, rules, None).trace(limit)


def close_entry(steps: list[Step], entry: Entry) -> None:
    """Give an entry the steps since the last one. One that only enters a lexicon has none."""
    if entry.lexicon:
        if not steps or steps[-1].entry:
            steps.append(Step("", "", ""))
        for at in takewhile(lambda n: not steps[n].entry, reversed(range(len(steps)))):
            steps[at] = replace(steps[at], lexicon=entry.lexicon)
        place = entry.source.name, entry.source.line_of(entry.offset)
        steps[-1] = replace(steps[-1], entry=entry.written, file=place[0], line=place[1])


class Tracer:
    def __init__(self, walk: Walk, rules: RuleSet | None, lexicon: Lexicon | None) -> None:
        self._walk, self._rules, self._lexc = walk, rules, lexicon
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
        return Route(
            "".join(_shown(move.analysis) for move in moves),
            "".join(_shown(move.lexical) for move in moves),
            "".join(_shown(move.surface) for move in moves),
            sum(move.weight for move in moves),
            tuple(steps),
        )

    def _stops(self) -> tuple[Stop, ...]:
        blame = Blame(self._walk)
        stops = [stop for refusal in blame.furthest() for stop in self._refused(refusal)]
        stops = stops or [self._exhausted(blame.dead_end())]
        stops = list({stop.diagnostic: stop for stop in stops}.values())[:_MOST_STOPS]
        return (*stops, *(self._refused(refusal)[0] for refusal in blame.near_miss()))

    def _refused(self, refusal: Refusal) -> list[Stop]:
        moves, move = self._walk.moves_to(refusal.at), refusal.move
        route = self._route(moves)
        pair = show_pair(move.lexical, move.surface) if move else ".#."
        where = f"{pair if move else 'the end of the word'} {_after(moves)}"
        objecting = self._walk.objecting(self._walk.configurations[refusal.at].rules, move)
        if self._rules and objecting:
            constraints = [self._rules.constraints[number] for number in objecting]
            return [
                Stop("rule", rule.name, pair, route, rule.diagnostic(message))
                for constraint in constraints
                for rule in constraint.rules
                for message in [f'rule "{rule.name}" stops at {where}{_reason(constraint)}']
            ]
        if move is None or move.entry == UNDEFINED:
            entry = self._entries[moves[-1].entry]
            message = (
                f"lexicon {entry.continuation} is not defined, so nothing comes {_after(moves)}"
            )
            return [Stop("lexicon", entry.continuation, "", route, entry.diagnostic(message))]
        if move.pair == INFEASIBLE:
            message = f"the Alphabet of the rules has no pair {where}"
            return [Stop("alphabet", move.lexical, pair, route, self._in_lexicon(moves, message))]
        flag = move.analysis if self._walk.lower is None else move.surface
        if flag in (ANALYSIS_ONLY, GENERATION_ONLY):
            return [self._one_way(moves, move, route)]
        message = f"the flag {flag} fails in lexicon {self._lexicon_after(moves)} {_after(moves)}"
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


def _after(moves: list[Move]) -> str:
    pairs = [
        show_pair(*move[1:3]) for move in moves if _shown(move.lexical) or _shown(move.surface)
    ]
    return f"after `{' '.join(pairs)}`" if pairs else "at the start"


def _reason(constraint: Constraint) -> str:
    return {
        "=>": f": {constraint.centre} is not in a context that allows it",
        "<=": f": this context demands {constraint.centre}",
        "/<=": f": this context forbids {constraint.centre}",
    }.get(constraint.arrow, "")
