"""Slips in writing names and symbols. To the compiler each is just another symbol."""

import re
from collections.abc import Iterator
from itertools import groupby

from twolevel.compiler import CompiledGrammar
from twolevel.diagnostics import Diagnostic
from twolevel.errors import suggestion
from twolevel.expressions.tree import Node, nodes_under
from twolevel.lexc.lexicon import LexcLexicon
from twolevel.lexicon import Lexicon
from twolevel.symbols import is_flag

_RULES = ("replacement", "restriction")
# Each suggestion compares with every name, so a flood of slips gets only this many.
_SUGGESTIONS = 200


def _lexicon_symbols(grammar: CompiledGrammar, nodes: list[Node]) -> set[str]:
    """The symbols of the lexicons and of the other networks that were read."""
    machines = [
        grammar.evaluator.machine(n)
        for n in nodes
        if n.operator == "computed" and (not n.operands or isinstance(n.value, Lexicon))
    ]
    declared = {
        name for n in nodes if isinstance(n.value, LexcLexicon) for name in n.value.lexc.symbols
    }
    return declared | {m.calculus.names[symbol] for m in machines for symbol in m.sigma}


def name_slips(grammar: CompiledGrammar, nodes: list[Node]) -> Iterator[Diagnostic]:
    known = _lexicon_symbols(grammar, nodes)
    for interpreter in grammar.interpreters:
        defined = {node.value: node for node in reversed(interpreter.defined)}
        bare = [node for node in interpreter.scope.bare if node.value not in known]
        first = {node.value: node for node in reversed(bare)}
        for count, (name, node) in enumerate(first.items()):
            place, definition = node.place, defined.get(name)
            if place and definition and definition.place:
                where = definition.place.source.seen_from(place.source, definition.place.start)
                yield place.diagnostic(
                    f"{name} is used before its definition on {where}, so here it is a symbol"
                )
            elif (
                place
                and len(name) > 2
                and count < _SUGGESTIONS
                and (hint := suggestion(name, defined, 0.75))
            ):
                yield place.diagnostic(f"{name} is not defined, so it is read as a symbol{hint}")


def spelling_slips(grammar: CompiledGrammar, nodes: list[Node]) -> Iterator[Diagnostic]:
    """A rule and the lexicon cut the same text into different symbols, so they never meet."""
    in_rules = list(nodes_under(*(n for n in nodes if n.operator in _RULES)))
    whole = _lexicon_symbols(grammar, nodes)
    written = {node.value for node in set(nodes).difference(in_rules) if node.operator == "symbol"}
    long = {name for name in whole | written if len(name) > 1 and not is_flag(name)}
    for node in in_rules:
        for pieces, first in _runs(node):
            if first.place and (name := _spelled_out(pieces, long, whole)):
                message = f"{name} is one symbol, but this rule spells it as separate letters"
                yield first.place.diagnostic(f'{message}; write "{name}"')
    entries = (entry for n in nodes if isinstance(n.value, Lexicon) for entry in n.value.entries)
    text = "\n".join(f"{entry.lower}\n{entry.upper}" for entry in entries).replace("%", "")
    made = whole | written | _outputs(nodes)
    for name, node in {n.value: n for n in reversed(in_rules) if n.operator == "symbol"}.items():
        if len(name) > 1 and name not in made and node.place and name in text:
            message = f"{name} is one symbol here, but the lexicon has it only as separate letters"
            yield node.place.diagnostic(f"{message}; write {{{name}}} or declare it")


def _outputs(nodes: list[Node]) -> set[str]:
    """The symbols that some rule writes."""
    sides = [
        node.operands[at]
        for node in nodes
        if node.operator == "replacement"
        for group in node.value.groups
        for mapping in group.mappings
        for at in (mapping.lower if mapping.arrow.down and mapping.lower else (mapping.upper,))
    ]
    return {node.value for node in nodes_under(*sides) if node.operator == "symbol"}


def _runs(node: Node) -> Iterator[tuple[list[str], Node]]:
    """The symbols that stand next to each other in a node, with the first of their nodes."""
    if node.operator == "string":
        yield list(node.value), node
    elif node.operator == "concatenation":
        for is_text, group in groupby(node.operands, lambda n: n.operator in ("symbol", "string")):
            run = list(group)
            if is_text and len(run) > 1:
                pieces = ([n.value] if n.operator == "symbol" else n.value for n in run)
                yield [piece for each in pieces for piece in each], run[0]


def _spelled_out(pieces: list[str], symbols: set[str], of_lexicon: set[str]) -> str:
    for start in range(len(pieces)):
        for end in range(min(start + 40, len(pieces)), start + 1, -1):
            name = "".join(pieces[start:end])
            # Outside lexc, a script may well have both `ch` and `c h`.
            if name in symbols and (name in of_lexicon or not re.fullmatch(r"\w+", name)):
                return name
    return ""
