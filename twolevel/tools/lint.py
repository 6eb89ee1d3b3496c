"""Checks that cost too much, or are too often harmless, to run with every compilation."""

import re
from array import array
from collections import deque
from collections.abc import Callable, Iterator

from twolevel.automata.graph import Transducer
from twolevel.diagnostics import Diagnostic, elsewhere, suggestion
from twolevel.lexc.builder import UNDEFINED
from twolevel.lexc.checks import nearest_symbol, regex_slip, undeclared_in_regexes
from twolevel.lexc.parser import END_OF_WORD, Lexc
from twolevel.lexicon import ENTRY_END, Entry, Lexicon
from twolevel.rules.ruleset import RuleSet
from twolevel.symbols import SymbolTable, splitter, unescape
from twolevel.tools.tracing import realise

# +Pl, +Case=Dat, <n>, {A}, ^UUML and [N]; a plus before a small letter is mostly a boundary.
_TAG = re.compile(r"\+[A-Z0-9]\w*(?:[=/,]\w+)*|<[\w:-]+>|\{\w+\}|\^[A-Z]\w*|\[[A-Z][\w=]*\]")
_EXPLAINED = 200


def unreachable_lexicons(lexc: Lexc) -> Iterator[Diagnostic]:
    reached, queue = {lexc.root}, [lexc.root]
    for name in queue:
        following = {entry.continuation for entry in lexc.lexicons[name].entries} - {END_OF_WORD}
        fresh = (following & lexc.lexicons.keys()) - reached
        reached |= fresh
        queue += fresh
    for name, lexicon in lexc.lexicons.items():
        if name not in reached:
            message = f"lexicon {name} cannot be reached from {lexc.root}"
            yield lexicon.source.diagnostic(lexicon.offset, message)
        elif not lexicon.entries:
            message = f"lexicon {name} has no entries, so no word gets through it"
            yield lexicon.source.diagnostic(lexicon.offset, message)


def undeclared_tags(lexc: Lexc, rules: RuleSet | None) -> Iterator[Diagnostic]:
    """What looks like a tag, or is a symbol of the rules, but falls apart into letters."""
    declared, uses = set(lexc.symbols), dict[str, list[Entry]]()
    cut = splitter(declared).finditer
    missing = [name for name, _ in rules.alphabet.pairs[2:]] if rules else []
    missing = [name for name in missing if len(name) > 1 and name not in declared]
    of_rules = re.compile("|".join(map(re.escape, sorted(missing, key=len)[::-1])) or "(?!)")
    for entry in lexc.entries():
        if entry.regex is not None:
            continue
        upper, lower = unescape(entry.upper), unescape(entry.lower)
        for text, pattern in dict.fromkeys([(upper, _TAG), (lower, _TAG), (lower, of_rules)]):
            if suspects := list(pattern.finditer(text)):
                letters = {piece.start() for piece in cut(text) if len(piece[0]) == 1}
                for tag in suspects:
                    # A declared tag may be followed by a stem on the lower side, but not above.
                    span = range(*tag.span()) if text == upper != lower else [tag.start()]
                    if not letters.isdisjoint(span) and uses.get(tag[0], [None])[-1] is not entry:
                        uses.setdefault(tag[0], []).append(entry)
    for name, entry in undeclared_in_regexes(lexc).items():
        # One that is near a declared symbol has had its warning; one of the rules is meant.
        if not nearest_symbol(name, lexc) and not (rules and name in rules.alphabet.symbols):
            yield regex_slip(name, entry, "")
    for number, (name, entries) in enumerate(uses.items()):
        kind = "is a symbol of the rules" if name in missing else "looks like a tag"
        message = f"{name} {kind}, but is not in Multichar_Symbols{elsewhere(len(entries) - 1)}"
        yield entries[0].diagnostic(
            message + (suggestion(name, lexc.symbols) if number < 50 else "")
        )


def lost_entries(
    marked: Transducer,
    table: SymbolTable,
    rules: RuleSet,
    source: Lexicon,
    result_name: str = "surface form",
) -> Iterator[Diagnostic]:
    """Entries that are in some word of the lexicon, and in none once the rules have applied."""
    graph, labels = marked
    arcs = array("i")
    for arc in graph.triples():
        if labels[arc[1]][0] != UNDEFINED:
            arcs.extend(arc)
    lexicon = Transducer(graph._replace(arcs=arcs).trimmed(), labels)
    result = rules.applied(lexicon, table)
    lost = sorted(_entries_in(lexicon) - _entries_in(result._replace(graph=result.graph.trimmed())))
    lost = [number for number in lost if source.entries[number].lexicon]
    examples = _examples(lexicon, set(lost[:_EXPLAINED])) if lost else {}
    for number in lost:
        entry = source.entries[number]
        message = f"the rules leave the entry `{entry.written}` with no {result_name}"
        if number in examples:
            symbols = [table.names[symbol] for symbol in examples[number]]
            for stop in realise(rules, symbols, None).stops[:1]:
                message += f"; for example, {stop.summary}"
        yield entry.diagnostic(message)


def _entries_in(machine: Transducer) -> set[int]:
    used = (machine.labels[label] for label in set(machine.graph.arcs[1::3]))
    return {lower for upper, lower, _ in used if upper == ENTRY_END}


def _examples(lexicon: Transducer, wanted: set[int]) -> dict[int, list[int]]:
    """The lexical symbols of a short word through each entry."""
    graph, labels = lexicon
    forward: dict[int, list[tuple[int, int]]] = {}
    backward: dict[int, list[tuple[int, int]]] = {}
    ends: dict[int, tuple[int, int]] = {}
    for source, label, target in graph.triples():
        upper, lower, _ = labels[label]
        symbol = 0 if upper == ENTRY_END else lower
        forward.setdefault(source, []).append((target, symbol))
        backward.setdefault(target, []).append((source, symbol))
        if upper == ENTRY_END and lower in wanted:
            ends.setdefault(lower, (source, target))
    to_start, to_end = _shortest(forward, [0]), _shortest(backward, list(graph.finals))
    return {
        entry: [*to_start(source)[::-1], *to_end(target)]
        for entry, (source, target) in ends.items()
    }


def _shortest(
    arcs: dict[int, list[tuple[int, int]]], roots: list[int]
) -> Callable[[int], list[int]]:
    """A function from a state to the symbols on its shortest way back to a root."""
    parents: dict[int, tuple[int, int] | None] = dict.fromkeys(roots)
    queue = deque(roots)
    while queue:
        state = queue.popleft()
        for reached, symbol in arcs.get(state, ()):
            if reached not in parents:
                parents[reached] = state, symbol
                queue.append(reached)

    def way_back(state: int) -> list[int]:
        symbols = []
        while parent := parents[state]:
            state, symbol = parent
            symbols.append(symbol)
        return list(filter(None, symbols))

    return way_back
