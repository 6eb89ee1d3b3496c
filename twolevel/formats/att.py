"""AT&T text: a line `source target upper lower [weight]` per arc, `state [weight]` per final."""

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Iterator

from twolevel.automata.graph import Graph, LabelTable, Transducer, building
from twolevel.diagnostics import Diagnostic, GrammarError, Source, Warn, ignore
from twolevel.limits import MAX_STATES
from twolevel.network import EPSILON, IDENTITY, UNKNOWN, Network
from twolevel.symbols import SymbolTable

_SPELLED = {" ": "@_SPACE_@", "\t": "@_TAB_@"}
_WEIGHT = re.compile(r"-?(?:[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?|Infinity)")
_FEW_GREEK_LETTERS = 8
_STATE = re.compile("[0-9]{1,18}")


def read_att(source: Source, *, epsilon: str = EPSILON, warn: Warn = ignore) -> Network:
    """Read what HFST, foma, lttoolbox or OpenFst (with symbols) print, and minimise it.

    The start is the first line's state, unless only state 0 leads to all the rest. Several
    transducers, with `--` between them, are joined. `epsilon` is one more name for nothing.
    """
    reader = _Reader(source, epsilon, warn)
    offset = 0
    for line in source.text.split("\n"):
        if line.strip():
            reader.read(line, offset)
        offset += len(line) + 1
    reader.end_section()
    with building(source):
        graph = Graph(reader.size, reader.arcs, array("i", [1])).minimized(MAX_STATES)
    return Transducer(graph, list(reader.labels)).network(reader.table.names)


def _is_lttoolbox_epsilon(source: Source, warn: Warn) -> bool:
    """lt-print writes the empty string as ε, which is also a letter. Its lines end in a tab."""
    found = re.search(r"[\t ](ε)(?:[\t ]|$)", source.text, re.MULTILINE)
    greek = set(re.findall("[α-δζ-ω]", source.text)) if found else set()
    if not (found and greek):
        return True
    beside_tag = re.search(r"\t(?:ε\t<[^\t]+>|<[^\t]+>\tε)\t", source.text)
    is_printed = re.match(r"[^\n]*\t[-\d.]+\t$", source.text, re.MULTILINE)
    advice = "`lt-print -H` tells them apart"
    if len(greek) > _FEW_GREEK_LETTERS and beside_tag and is_printed:
        raise source.error(
            found.start(1), f"ε is both a letter and the empty string here; {advice}"
        )
    if len(greek) > _FEW_GREEK_LETTERS or not (beside_tag or is_printed):
        return False
    message = f"ε is read as the empty string, though there are Greek letters too; {advice}"
    warn(source.diagnostic(found.start(1), message))
    return True


def _is_weighted_acceptor(source: Source) -> bool:
    """`fstprint --acceptor` has a weight where a transducer has its lower symbol."""
    fourths, has_three = [], False
    for line in re.finditer(r"[^\n]+", source.text):
        fields = line[0].split("\t") if "\t" in line[0].strip() else line[0].split()
        has_three |= len(fields) == 3
        if len(fields) > 4 or (len(fields) == 4 and not _WEIGHT.fullmatch(fields[3])):
            return False
        if len(fields) == 4:
            fourths.append((fields[2], fields[3], line.start()))
    if has_three or any(not last.isdecimal() for _, last, _ in fourths):
        return True
    if any(not symbol.isdecimal() for symbol, _, _ in fourths):
        message = (
            "the last column may hold weights or symbols; for an acceptor, print it without "
            "--acceptor, and for a transducer, give a line its weight, 0"
        )
        raise source.error(fourths[0][2], message)
    return False


class _Reader:
    """State 0 leads to the start of each section, and each final state leads to state 1."""

    def __init__(self, source: Source, epsilon: str, warn: Warn) -> None:
        self.size = 2
        self.arcs = array("i")
        self.labels = LabelTable()
        self.table = SymbolTable()
        self._source = source
        self._states: dict[int, int] = {}
        self._numbers: dict[str, int] = {}
        self._epsilons = {"<eps>"} if EPSILON not in source.text else set()
        if self._epsilons and epsilon == EPSILON and _is_lttoolbox_epsilon(source, warn):
            self._epsilons.add("ε")
        self._epsilons.add(epsilon)
        self._is_acceptor = _is_weighted_acceptor(source)
        self._first_arc = 0

    def end_section(self) -> None:
        if self._states:
            start, zero = next(iter(self._states.values())), self._states.get(0)
            if zero and zero != start and self._leads(zero, start) and not self._leads(start, zero):
                start = zero
            self.arcs.extend((0, 0, start))
        self._states, self._first_arc = {}, len(self.arcs)

    def _leads(self, source: int, target: int) -> bool:
        arcs, following = self.arcs[self._first_arc :], defaultdict(list)
        for before, after in zip(arcs[0::3], arcs[2::3], strict=True):
            following[before].append(after)
        pending = [source]
        while pending and pending[-1] != target:
            pending += following.pop(pending.pop(), ())
        return bool(pending)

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
        if self._is_acceptor and len(fields) == 4:
            fields.insert(2, fields[2])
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
