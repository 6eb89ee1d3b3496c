"""Sets of strings on their way through a cascade, and single derivations picked from them."""

from collections.abc import Iterable, Iterator, Sequence

from twolevel.automata import regular
from twolevel.automata.graph import TooLarge
from twolevel.automata.labels import IDENTITY, UNKNOWN, pair, sides
from twolevel.calculus.composition import PLAIN, Unbuilt, composition
from twolevel.calculus.flags import obeying
from twolevel.calculus.lookup import listed, spelled
from twolevel.calculus.machine import Machine
from twolevel.calculus.operators import ignoring
from twolevel.compiler.cascades import Cascades, Stage, lexicon_of
from twolevel.expressions.tree import Node
from twolevel.lexicon import ENTRY_END
from twolevel.network import ANALYSIS_ONLY, GENERATION_ONLY, MARKS
from twolevel.symbols import splitter
from twolevel.tools.results import Change, Route, Step
from twolevel.tools.routes import close_entry

# What the strings of one word may take at one stage, and on the way up where there is a choice.
_MOST_STATES, _MOST_ARCS = 30_000, 3_000_000
_MOST_SOURCE_ARCS = 3_000
String = tuple[int, ...]


class Passage:
    """Level `n` is what enters stage `n`, and the last level is the surface."""

    def __init__(
        self,
        cascades: Cascades,
        cascade: list[Stage],
        marked: dict[Node, Machine],
        generating: bool,
        *,
        has_lexicon: bool = False,
    ) -> None:
        self.cascades, self.cascade, self._marked = cascades, cascade, marked
        self.calculus = cascades.evaluator.calculus
        self.last = len(cascade)
        self.lexicons = [
            at for at, stage in enumerate(cascade) if has_lexicon or cascades.is_lexicon(stage)
        ]
        others = (at for at in range(self.last) if at not in self.lexicons)
        self.relations = [
            at for at in others if not isinstance(cascades.machine(cascade[at]), Unbuilt)
        ]
        self._sigma = frozenset[int]().union(*(cascades.machine(stage).sigma for stage in cascade))
        self._flags = self.calculus.flags & self._sigma if self.lexicons else set()
        # No string has the mark of the other direction, so no path with it is taken.
        self._barred = self.calculus.table.get(ANALYSIS_ONLY if generating else GENERATION_ONLY, 0)
        self._flags.discard(self._barred)
        self._live = self._live_symbols()

    def _live_symbols(self) -> list[set[int] | None]:
        """The symbols that can occur at each level below a lexicon."""
        levels: list[set[int] | None] = [None]
        live: set[int] | None = None
        for stage in self.cascade:
            machine = self.cascades.machine(stage)
            if machine.open_labels and (live is None or UNKNOWN in machine.symbols_on(1)):
                live = None
            else:
                foreign = (live or set()) - machine.sigma if machine.open_labels else set()
                pairs = map(sides, machine.labels)
                kept = {w for u, w in pairs if live is None or u <= IDENTITY or u in live}
                live = {*kept, *foreign, *(self._flags & (live or set()))} - {0, IDENTITY}
            levels.append(live)
        return levels

    def cut(self, text: str, level: int) -> String:
        """Into the longest symbols."""
        names = (self.calculus.names[n] for n in self._sigma - self.calculus.flags)
        live = self._live[level]
        known = names if live is None else (self.calculus.names[n] for n in live)
        return tuple(map(self.calculus.number, splitter(known).findall(text)))

    def strings(self, text: str, level: int) -> Machine:
        """A lexicon takes any way of cutting the text into symbols, as a model does."""
        if not self.lexicons:
            return self.string(self.cut(text, level))
        names = {*text, *(self.calculus.names[n] for n in self._sigma - self.calculus.flags)}
        arcs = [
            (at, pair(n := self.calculus.number(name), n), at + len(name))
            for name in names
            if name in text
            for at in range(len(text))
            if text.startswith(name, at)
        ]
        graph = self.calculus.minimal(regular.from_triples(len(text) + 1, arcs, [len(text)]))
        return self.with_flags(self.calculus.machine(graph))

    def string(self, symbols: Iterable[int]) -> Machine:
        graph = regular.string([pair(n, n) for n in symbols])
        return self.calculus.machine(graph, self._sigma if IDENTITY in symbols else ())

    def with_flags(self, strings: Machine) -> Machine:
        return ignoring(strings, self.calculus.one_of(self._flags)) if self._flags else strings

    def text(self, symbols: Iterable[int]) -> str:
        return "".join(spelled(self.calculus, symbols))

    def step(self, strings: Machine, at: int, upward: bool, stage: Stage | None = None) -> Machine:
        """What stage `at`, or a `stage` in its place, makes of the strings."""
        stage = stage or self.cascade[at]
        mode = PLAIN if at in self.lexicons else stage.mode
        machine = self.cascades.machine(stage, upward)
        with self.calculus.limited(_MOST_STATES):
            result = composition(strings, machine, mode, _MOST_ARCS).lower()
        live = self._live[at] if upward else None
        if live is None:
            return result
        # A rule need not be undone into symbols that never reach it.
        allowed = live | strings.symbols_on(0)
        return result.mapped(lambda symbol, _: [(symbol, symbol)] * (symbol in allowed)).tidied()

    def loosely(self, strings: Machine, at: int, upward: bool) -> Machine:
        """What a replace rule would make of them if it could apply anywhere, or not at all."""
        return self.step(strings, at, upward, self.cascades.relaxed(self.cascade[at]))

    def made(self, analysis: str) -> list[Machine]:
        """The strings that an analysis becomes, at every level."""
        levels = [self.strings(analysis, 0)]
        for at in range(self.last):
            levels.append(self.step(levels[-1], at, False) if levels[-1] else levels[-1])
        return levels

    def sources(self, word: str) -> list[Machine] | None:
        """The strings that would become a word, at every level. None if they are too many."""
        levels = [self.strings(word, self.last)]
        for at in reversed(range(self.last)):
            if self.lexicons and levels[-1].arc_count > _MOST_SOURCE_ARCS + 100 * len(word):
                return None
            try:
                levels.append(self.step(levels[-1], at, True) if levels[-1] else levels[-1])
            except TooLarge:
                return None
        return levels[::-1]

    def valid(self, strings: Machine) -> Machine:
        return obeying(strings, erase=False) if self._flags else strings

    def results(self, strings: Machine) -> Iterator[tuple[String, float]]:
        """The strings whose flags hold, without the flags."""
        flags = self._flags
        for pairs, weight in listed(strings, lambda n, _: (0, 0) if n in flags else (n, n)):
            yield tuple(symbol for symbol, _ in pairs), weight

    def one(self, strings: Machine) -> String:
        """The shortest, if possible one whose flags hold."""
        found = next(listed(strings.unweighted()), None) or next(
            listed(strings.unweighted(), obey=False)
        )
        return tuple(symbol for symbol, _ in found[0])

    def derivation(
        self, levels: Sequence[Machine], start: int, string: String, upward: bool, stop: int = 0
    ) -> list[String]:
        """From a string at one level down, or up to `stop`. A stage that may leave it, does."""
        chain = [string]
        for at in range(start - 1, stop - 1, -1) if upward else range(start, self.last):
            here, allowed = self.string(chain[-1]), levels[at if upward else at + 1]
            options = self.step(here, at, upward) & allowed.unweighted()
            chain.append(chain[-1] if options & here else self.one(options))
        return chain[::-1] if upward else chain

    def route(self, chain: Sequence[String], first: int = 0, weight: float = 0.0) -> Route:
        """`chain` has the strings of the levels from `first` on."""
        texts, changes = [self.text(string) for string in chain], []
        lexical = ""
        steps: tuple[Step, ...] = ()
        for at, stage in enumerate(self.cascade[first : first + len(chain) - 1]):
            if first + at in self.lexicons and not lexical:
                lexical, steps = texts[at + 1], self._entries(stage, chain[at], chain[at + 1])
            if texts[at] != texts[at + 1] or first + at in self.lexicons:
                file, line = (stage.place.source.name, stage.place.line) if stage.place else ("", 0)
                changes.append(Change(stage.name, file, line, texts[at], texts[at + 1]))
        return Route(texts[0], lexical or texts[0], texts[-1], weight, steps, tuple(changes))

    def _entries(self, stage: Stage, upper: String, lower: String) -> tuple[Step, ...]:
        """The entries of a lexicon that give this pair of strings."""
        node, calculus = lexicon_of(stage.node), self.calculus
        if node is None or stage.inverted:
            return ()
        if node not in self._marked:
            operands = map(self.cascades.evaluator.machine, node.operands)
            self._marked[node] = node.value(calculus, *operands, marked=True)
        marked = self._marked[node]
        flags = calculus.one_of((calculus.flags & marked.sigma) - {self._barred})
        above, below = (
            ignoring(self.string([n for n in side if n not in calculus.flags]), flags)
            for side in (upper, lower)
        )
        pairs, _ = next(listed(composition(composition(above, marked), below)), ([], 0.0))
        steps: list[Step] = []
        for symbols in pairs:
            if symbols[0] == ENTRY_END:
                close_entry(steps, node.value.entries[symbols[1]])
            elif symbols[0] >= 0 and calculus.names[symbols[0]] not in MARKS:
                analysis, form = ("".join(spelled(calculus, [n], flags=True)) for n in symbols)
                steps.append(Step(analysis, form, form))
        return tuple(steps)
