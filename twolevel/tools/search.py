"""Takes a word or an analysis through every cascade of a grammar, as sets of whole strings.

Going down, a string stays a few strings. Going up, each rule that deletes may have deleted
anything anywhere, and after many such rules the candidates are too many. The compiled grammar
then gives the analyses, which are traced down.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from twolevel.automata import regular
from twolevel.automata.labels import COPY_OTHER, pair
from twolevel.calculus.composition import composition
from twolevel.calculus.lookup import shared_start
from twolevel.calculus.machine import Machine
from twolevel.compiler.cascades import Cascades, Stage
from twolevel.expressions.tree import Node
from twolevel.tools.blame import ONE_RULE, Blame, Verdict
from twolevel.tools.derivations import Passage
from twolevel.tools.results import Route, Trace

_SHOWN_STOPS = 3
_NEAR_MISSES = 6
_MOST_EDITS = 2


class Search:
    def __init__(self, cascades: Cascades, root: Node, generating: bool) -> None:
        self._cascades, self._root, self._generating = cascades, root, generating
        self._marked: dict[Node, Machine] = {}
        self._passages = [
            Passage(cascades, each, self._marked, generating) for each in cascades.of(root)
        ]

    @cached_property
    def _whole(self) -> Passage:
        """The compiled grammar, as a cascade of one stage."""
        return Passage(
            self._cascades, [Stage(self._root)], self._marked, self._generating, has_lexicon=True
        )

    def answers(self, given: str, generate: bool, limit: int) -> list[str]:
        whole = self._whole
        strings = whole.step(whole.strings(given, int(not generate)), 0, not generate)
        return list(dict.fromkeys(whole.text(s) for s, _ in islice(whole.results(strings), limit)))

    def trace(self, word: str | None, analysis: str | None, limit: int) -> tuple[Trace, bool]:
        """The trace, and whether it puts a failure down to one rule that is not a two-level one."""
        if analysis is not None:
            made = {passage: passage.made(analysis) for passage in self._passages}
            routes = [r for p in made for r in islice(_downwards(p, made[p], word), limit + 1)]
            verdicts = [] if routes else [Blame(p).for_analysis(made[p], word) for p in made]
        else:
            routes, verdicts = self._upwards(word or "", limit)
        found: dict[tuple[str, str], Route] = {}
        for route in sorted(routes, key=lambda route: route.weight):
            found.setdefault((route.analysis, route.surface), route)
        ordered = list(found.values())
        verdicts.sort(key=lambda verdict: verdict.rank, reverse=True)
        best = [v.stop for v in verdicts if v.rank == verdicts[0].rank or v.rank[0] == ONE_RULE]
        stops = tuple({stop.diagnostic: stop for stop in best}.values())[:_SHOWN_STOPS]
        trace = Trace(tuple(ordered[:limit]), stops, len(ordered) > limit)
        return trace, any(verdict.blames_relation for verdict in verdicts[:1])

    def _upwards(self, word: str, limit: int) -> tuple[list[Route], list[Verdict]]:
        sources = {p: levels for p in self._passages if (levels := p.sources(word)) is not None}
        crowded = [passage for passage in self._passages if passage not in sources]
        routes = [r for p in sources for r in islice(_routes(p, sources[p], 0), limit + 1)]
        for analysis in self.answers(word, False, limit + 1) if crowded else ():
            routes += [r for p in crowded for r in islice(_downwards(p, p.made(analysis), word), 1)]
        return routes, [] if routes else self._failure(word, sources, crowded)

    def _failure(
        self, word: str, sources: dict[Passage, list[Machine]], crowded: list[Passage]
    ) -> list[Verdict]:
        verdicts: list[Verdict] = []
        for loosely in (False, True):
            for passage, levels in sources.items():
                blame = Blame(passage)
                analyses = islice(blame.one_fault_away(levels, loosely), _NEAR_MISSES)
                verdicts += blame.near_misses(analyses, word) if passage.lexicons else ()
            if verdicts:
                return verdicts
        for edits in range(1, _MOST_EDITS + 1) if any(p.relations for p in crowded) else ():
            analyses = islice(self._neighbours(word, edits), _NEAR_MISSES)
            for analysis in analyses:
                verdicts += (v for p in crowded for v in Blame(p).near_misses([analysis], word))
                if verdicts:
                    return verdicts
        verdicts = [Blame(passage).for_word(levels, word) for passage, levels in sources.items()]
        if crowded:
            whole, symbols = self._whole, self._whole.cut(word, 1)
            known = whole.text(
                symbols[: shared_start(self._cascades.machine(whole.cascade[0], True), symbols)]
            )
            verdicts += [
                Blame(p).unknown(word, known, max(p.lexicons, default=0)) for p in crowded[:1]
            ]
        return verdicts

    def _neighbours(self, word: str, edits: int) -> Iterator[str]:
        """The analyses of the words that are this many letters away."""
        whole = self._whole
        symbols, width = whole.cut(word, 1), edits + 1
        anything = [COPY_OTHER, *(pair(n, n) for n in set(symbols))]
        arcs = []
        for state in range((len(symbols) + 1) * width):
            at, spent = divmod(state, width)
            ahead = [state + width] if at < len(symbols) else []
            arcs += [(state, pair(symbols[at], symbols[at]), to) for to in ahead]
            if spent < edits:
                arcs += [(state, 0, to + 1) for to in ahead]
                arcs += [(state, label, to + 1) for label in anything for to in (state, *ahead)]
        size = (len(symbols) + 1) * width
        graph = whole.calculus.minimal(regular.from_triples(size, arcs, range(size - width, size)))
        near = whole.with_flags(whole.calculus.machine(graph, whole.calculus.flags))
        found = composition(near, self._cascades.machine(whole.cascade[0], True)).lower()
        return (whole.text(string) for string, _ in whole.results(found))


def _downwards(passage: Passage, made: list[Machine], word: str | None) -> Iterator[Route]:
    if made[-1] and word is not None:
        made = [*made[:-1], made[-1] & passage.strings(word, passage.last)]
    return _routes(passage, made, passage.last)


def _routes(passage: Passage, levels: list[Machine], level: int) -> Iterator[Route]:
    """A derivation for each string at the first level, or at the last."""
    for string, weight in passage.results(levels[level]):
        flagged = passage.one(levels[level] & passage.with_flags(passage.string(string)))
        yield passage.route(passage.derivation(levels, level, flagged, bool(level)), 0, weight)
