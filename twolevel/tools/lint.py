"""Finds what in a grammar is almost surely not as its author meant."""

from array import array
from collections import deque
from collections.abc import Callable, Iterator

from twolevel.automata.graph import Transducer, building
from twolevel.compiler import CompiledGrammar
from twolevel.diagnostics import Diagnostic
from twolevel.lexc.builder import UNDEFINED
from twolevel.lexicon import ENTRY_END
from twolevel.limits import MAX_STATES
from twolevel.rules.ruleset import RuleSet
from twolevel.tools.routes import realise

_EXPLAINED = 200


def lint(grammar: CompiledGrammar) -> list[Diagnostic]:
    """The warnings of compiling and of the slower checks, in the order of the sources."""
    found = [each for _, each in grammar.rules.feeding[:1]] if grammar.rules else []
    with building(grammar.source):
        if grammar.lexicon:
            found += grammar.lexicon.lint(next(iter(grammar.parallel_stages), None))
            found += _lost_entries(grammar) if grammar.rule_sets else ()
        if grammar.is_composed:
            from twolevel.tools.relations import check_relations

            found += check_relations(grammar)
    found = list(dict.fromkeys([*grammar.warnings, *found]))
    files = [*(source.name for source in grammar.sources), *(item.file for item in found)]
    return sorted(found, key=lambda item: (files.index(item.file), item.line, item.column))


def _lost_entries(grammar: CompiledGrammar) -> Iterator[Diagnostic]:
    """Entries that are in some word of the lexicon, and in none after one of the stages."""
    words, table = grammar.marked
    if rules := grammar.constraints:
        above = _defined(words.inverse())
        after = _defined(rules.applied(above, table))
        yield from _lost(grammar, above, after, rules, "the rules leave", "with no analysis")
    words = _defined(grammar.marked_under(rules))
    for number, stage in enumerate(grammar.steps):
        if isinstance(stage, RuleSet):
            words = words.minimized(MAX_STATES) if number else words
            after = stage.applied(words, table)
            after = after._replace(graph=after.graph.trimmed())
        else:
            after = grammar.cascades.applied(stage, words, table)
        wording = "the rules leave", "with no surface form"
        wording = (f"{stage.name} leaves", "no word") if len(grammar.stages) > 1 else wording
        yield from _lost(grammar, words, after, stage, *wording)
        words = after


def _defined(words: Transducer) -> Transducer:
    """Without the paths that lead nowhere, or to a lexicon that is not defined."""
    graph, labels = words
    arcs = array("i", [n for arc in graph.triples() if labels[arc[1]][0] != UNDEFINED for n in arc])
    return Transducer(graph._replace(arcs=arcs).trimmed(), labels)


def _lost(
    grammar: CompiledGrammar, before: Transducer, after: Transducer, stage: object, *wording: str
) -> Iterator[Diagnostic]:
    entries, names = grammar.need_lexicon().entries, grammar.marked[1].names
    lost = [n for n in sorted(_entries_in(before) - _entries_in(after)) if entries[n].lexicon]
    examples = _examples(before, set(lost[:_EXPLAINED])) if lost else {}
    for number in lost:
        message = f" the entry `{entries[number].written}` ".join(wording)
        if isinstance(stage, RuleSet) and number in examples:
            for stop in realise(stage, [names[n] for n in examples[number]], None).stops[:1]:
                message += f"; for example, {stop.summary}"
        yield entries[number].diagnostic(message)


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
