"""AT&T text: a line `source target upper lower [weight]` per arc, `state [weight]` per final."""

import math
import re
from array import array
from collections.abc import Iterator

from twolevel.automata.graph import Graph, LabelTable, Transducer
from twolevel.compiler import building
from twolevel.diagnostics import Diagnostic, GrammarError, Source
from twolevel.limits import MAX_STATES
from twolevel.network import EPSILON, IDENTITY, UNKNOWN, Network
from twolevel.symbols import SymbolTable

_SPELLED = {" ": "@_SPACE_@", "\t": "@_TAB_@"}
_STATE = re.compile("[0-9]{1,18}")


def read_att(source: Source, *, epsilon: str = EPSILON) -> Network:
    """Read what HFST, foma, lttoolbox or OpenFst (with symbols) print, and minimise it.

    The start is state 0, or without one the first state named. Several transducers, with `--`
    between them, are joined. `epsilon` is one more name for the empty string.
    """
    reader = _Reader(source, epsilon)
    offset = 0
    for line in source.text.split("\n"):
        if line.strip():
            reader.read(line, offset)
        offset += len(line) + 1
    reader.end_section()
    with building(source):
        graph = Graph(reader.size, reader.arcs, array("i", [1])).minimized(MAX_STATES)
    return Transducer(graph, list(reader.labels)).network(reader.table.names)


class _Reader:
    """State 0 leads to the start of each section, and each final state leads to state 1."""

    def __init__(self, source: Source, epsilon: str) -> None:
        self.size = 2
        self.arcs = array("i")
        self.labels = LabelTable()
        self.table = SymbolTable()
        self._source = source
        self._states: dict[int, int] = {}
        self._numbers: dict[str, int] = {}
        self._epsilons = {"<eps>"} if EPSILON not in source.text else set()
        if self._epsilons and not re.search("[α-δζ-ω]", source.text):
            # lttoolbox writes epsilon as the letter, which only Greek would need.
            self._epsilons.add("ε")
        self._epsilons.add(epsilon)

    def end_section(self) -> None:
        if self._states:
            self.arcs.extend((0, 0, self._states.get(0, next(iter(self._states.values())))))
        self._states = {}

    def read(self, line: str, offset: int) -> None:
        if line.strip() == "--":
            self.end_section()
            return
        fields = line.split("\t") if "\t" in line.strip() else line.split()
        while not fields[-1] or (len(fields) not in (3, 4) and not fields[-1].strip()):
            fields.pop()
        if len(fields) > 5 or "" in fields:
            message = "expected source, target, upper, lower and perhaps a weight, or a final state"
            raise self._source.error(offset, message)
        source = self._state(fields[0], offset)
        if len(fields) <= 2:
            target, upper, lower, weight = 1, 0, 0, fields[1:]
        else:
            target, weight = self._state(fields[1], offset), fields[4:]
            upper, lower = self._symbol(fields[2]), self._symbol(fields[:4][-1])
        cost = self._weight(weight[0], offset + line.rindex(weight[0])) if weight else 0.0
        if cost != math.inf:
            self.arcs.extend((source, self.labels[upper, lower, cost], target))

    def _state(self, text: str, offset: int) -> int:
        if not _STATE.fullmatch(text.strip()):
            raise self._source.error(offset, f"expected a state number, but found '{text[:40]}'")
        state = self._states.setdefault(int(text), self.size)
        self.size += state == self.size
        return state

    def _symbol(self, text: str) -> int:
        if text not in self._numbers:
            name = EPSILON if text in self._epsilons else text.strip(" ") or text
            for character, spelled in (*_SPELLED.items(), (":", "@_COLON_@")):
                name = name.replace(spelled, character)
            self._numbers[text] = self.table[name]
        return self._numbers[text]

    def _weight(self, text: str, offset: int) -> float:
        try:
            weight = float(text)
        except ValueError:
            weight = math.nan
        if not (abs(weight) <= 1e30 or weight == math.inf):
            raise self._source.error(offset, f"expected a weight, but found '{text[:40]}'")
        return weight


def write_att(network: Network, *, foma: bool = False) -> str:
    """The network as HFST reads it or, with `foma`, as foma does: they differ over spaces."""
    return "".join(_lines(network, foma))


def _lines(network: Network, foma: bool) -> Iterator[str]:
    spelling = str.maketrans({} if foma else _SPELLED)
    names = [name.translate(spelling) for name in network.symbols]
    used = {*network.uppers, *network.lowers}
    for name in (names[number] for number in used):
        if re.search("[\t\n\r]", name):
            raise GrammarError(Diagnostic(f"AT&T text cannot hold the symbol {name!r}"))
    start = network.start
    numbers = list(range(network.state_count))
    numbers[0], numbers[start] = start, 0
    sources = [numbers[state] for state in network.sources]
    for arc in sorted(range(len(sources)), key=sources.__getitem__):
        pair = f"{names[network.uppers[arc]]}\t{names[network.lowers[arc]]}"
        weight = _weight_field(network.weights[arc])
        yield f"{sources[arc]}\t{numbers[network.targets[arc]]}\t{pair}{weight}\n"
    if any(names[number] in (IDENTITY, UNKNOWN) for number in used):
        # These two stand for all that is not in the alphabet, so the rest of it must be named.
        for number, name in enumerate(names):
            if number and number not in used and name not in (IDENTITY, UNKNOWN):
                yield f"0\t{network.state_count}\t{name}\t{name}\n"
    if 0 in sources or start in network.finals:
        for state, weight_value in sorted(network.finals.items()):
            yield f"{numbers[state]}{_weight_field(weight_value)}\n"


def _weight_field(weight: float) -> str:
    return f"\t{weight:.7g}" if weight else ""
