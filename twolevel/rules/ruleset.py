"""Rules from any number of files, as one alphabet and constraints that all hold at once."""

from array import array
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from twolevel.automata.graph import Graph, Label, LabelTable, TooLarge, Transducer
from twolevel.diagnostics import Diagnostic, Source, Warn
from twolevel.limits import MAX_STATES
from twolevel.network import EPSILON
from twolevel.rules._product import product
from twolevel.rules.alphabet import EDGE, OTHER, Alphabet, members
from twolevel.rules.compiler import compile_cases
from twolevel.rules.kimmo import parse_kimmo
from twolevel.rules.parser import parse_twolc
from twolevel.rules.syntax import Pair, Rule
from twolevel.rules.table import DEAD, Constraint, Table
from twolevel.symbols import SymbolTable, is_flag

# In place of a pair: the rules do not see this symbol.
UNSEEN = -1
# The same on the way up, where it may stand on either side of a symbol that was deleted.
_UNSEEN_ANYWHERE = -2
_KIMMO = ".rul"


class RuleSet(NamedTuple):
    alphabet: Alphabet
    constraints: list[Constraint]
    rules: list[Rule]
    sources: Sequence[Source] = ()
    # The symbols that one file writes and another changes, which suggests that they are stages.
    feeding: tuple[tuple[str, Diagnostic], ...] = ()

    @property
    def name(self) -> str:
        return " and ".join(source.name for source in self.sources)

    def permissive(self) -> Table:
        """The table that allows every string."""
        return Table(array("i", [0]) * (len(self.alphabet.pairs) + 1), 1, array("i", [0]), b"\1")

    def realisations(self, lexical: str) -> list[tuple[int, str]]:
        """The pairs that a lexical symbol may take, each with its surface symbol."""
        if is_flag(lexical) and lexical not in self.alphabet.symbols:
            return [(UNSEEN, lexical)]
        return [
            (pair, lexical if pair == OTHER else self.alphabet.pairs[pair][1])
            for pair in members(self.alphabet.with_lexical(lexical))
        ]

    def _origins(self, surface: str) -> list[tuple[int, str]]:
        """The pairs that give a surface symbol, each with its lexical symbol."""
        if surface != EPSILON and surface not in self.alphabet.symbols:
            return [(_UNSEEN_ANYWHERE if is_flag(surface) else OTHER, surface)]
        pairs = enumerate(self.alphabet.pairs)
        return [(number, lexical) for number, (lexical, name) in pairs if name == surface]

    def _frame(self) -> Table:
        """Two edges, with only insertions outside them. A surface string does not show where."""
        columns = array("i", [lexical != EPSILON for lexical, _ in self.alphabet.pairs] + [1])
        columns[EDGE] = 2
        moves = array("i", [0, DEAD, 1, 1, 1, 2, 2, DEAD, DEAD])
        return Table(columns, 3, moves, b"\0\0\1")

    def above(self, lexicon: Transducer, table: SymbolTable) -> Transducer:
        """`applied` to the upper side, as the rules of a .twoc file are."""
        return self.applied(lexicon.inverse(), table).inverse()

    def applied(self, lexicon: Transducer, table: SymbolTable, upward: bool = False) -> Transducer:
        """The lexicon with surface forms on its lower side; neither trimmed nor minimal.

        `upward`, it has surface forms there to begin with, and gets lexical ones.
        """
        labels, others = LabelTable(), self._origins if upward else self.realisations

        def choices(label: Label) -> list[tuple[int, int]]:
            upper, lower, weight = label
            if upper < 0 or lower == 0:
                return [(UNSEEN, labels[label])]
            found = others(table.names[lower])
            return [(pair, labels[upper, table[name], weight]) for pair, name in found]

        insertions = [(pair, labels[0, table[name], 0.0]) for pair, name in others(EPSILON)]
        options = [*map(choices, lexicon.labels), [(EDGE, 0)]]
        tables = [constraint.table for constraint in self.constraints] or [self.permissive()]
        if upward:
            framed, tables = lexicon.graph, [*tables, self._frame()]
            insertions.append((EDGE, 0))
        else:
            framed = _framed(lexicon.graph, len(options) - 1)
        result = product(framed, options, insertions, tables, MAX_STATES)
        if result is None:
            raise TooLarge
        return Transducer(Graph(*result), list(labels))


def _framed(graph: Graph, edge: int) -> Graph:
    """The graph between two `edge` labels. State 0 stays the start, so the old one moves."""
    moved, end = graph.size, graph.size + 1
    arcs = graph.arcs[:]
    for field in (0, 2):
        column, at = arcs[field::3], -1
        for _ in range(column.count(0)):
            at = column.index(0, at + 1)
            arcs[3 * at + field] = moved
    arcs.extend((0, edge, moved))
    for final in graph.finals:
        arcs.extend((final or moved, edge, end))
    return Graph(end + 1, arcs, array("i", [end]))


def compile_rules(sources: Sequence[Source], resolve: bool, warn: Warn) -> RuleSet:
    """Files share their feasible pairs. Sets and definitions belong to their own file."""
    kimmos = [parse_kimmo(source) for source in sources if source.suffix == _KIMMO]
    twolcs = [parse_twolc(source, warn) for source in sources if source.suffix != _KIMMO]
    pairs = [pair for file in twolcs for pair in file.pairs]
    pairs += [pair for file in kimmos for pair in file.pairs]
    alphabet = Alphabet(pairs, [name for file in twolcs for name in file.diacritics])
    cases = [case for file in twolcs for case in file.cases]
    constraints = compile_cases(cases, alphabet, resolve, warn)
    constraints += [constraint for file in kimmos for constraint in file.constraints(alphabet)]
    rules = [case.rule for case in cases] + [table.rule for file in kimmos for table in file.tables]
    names = [source.name for source in sources if source.suffix != _KIMMO]
    feeding = tuple(_feeding([*zip(names, (set(file.pairs) for file in twolcs), strict=True)]))
    return RuleSet(
        alphabet, constraints, list({id(r): r for r in rules}.values()), sources, feeding
    )


def _feeding(files: list[tuple[str, set[Pair]]]) -> Iterator[tuple[str, Diagnostic]]:
    for (first, earlier), (second, later) in permutations(files, 2):
        made = {surface for lexical, surface in earlier - later if lexical != surface}
        changed = {lexical for lexical, surface in later - earlier if lexical != surface}
        for name in sorted(made & changed - {EPSILON}):
            message = (
                f"this file changes {name}, but not the {name} that {first} writes, as both apply "
                "at once; to apply one after the other, give it with --then"
            )
            yield name, Diagnostic(message, second)
