"""The checks of a composed grammar: for rules that do nothing, and for marks that are left."""

from collections.abc import Iterator
from contextlib import suppress
from unicodedata import category

from twolevel.automata.graph import TooLarge
from twolevel.automata.labels import BOUNDARY, IDENTITY
from twolevel.calculus.composition import composition
from twolevel.calculus.lookup import listed, spelled
from twolevel.calculus.machine import Machine
from twolevel.calculus.operators import containing
from twolevel.compiler import CompiledGrammar
from twolevel.compiler.cascades import Cascades, Stage, inner
from twolevel.compiler.emptiness import emptiness
from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.expressions.tree import Node, nodes_under
from twolevel.lexicon import Lexicon
from twolevel.symbols import FLAG
from twolevel.tools.slips import name_slips, spelling_slips


def check_relations(grammar: CompiledGrammar) -> Iterator[Diagnostic]:
    result, nodes = grammar.evaluator.machine(grammar.root), list(nodes_under(grammar.root))
    yield from name_slips(grammar, nodes)
    yield from spelling_slips(grammar, nodes)
    yield from _unused_rules(grammar)
    for node in nodes:
        if isinstance(node.value, Lexicon) and node.value is not grammar.lexicon:
            yield from node.value.lint(None)
    yield from _idle_rules(grammar.root, grammar.cascades)
    if result:
        yield from _helpers(grammar, result, nodes)
    else:
        yield emptiness(grammar.root, grammar.evaluator, grammar.source)


def _idle_rules(root: Node, cascades: Cascades) -> Iterator[Diagnostic]:
    """The replace rules that change no string in any of the cascades that they stand in."""
    idle: dict[Node, Stage] = {}
    busy: set[Node] = set()
    pending, seen = [root], {root}
    while pending:
        for cascade in cascades.of(pending.pop()):
            lexicon = next((at for at, s in enumerate(cascade) if cascades.is_lexicon(s)), None)
            rules = {stage.node for stage in cascade if stage.node.operator == "replacement"}
            if lexicon is not None and not rules <= busy:
                try:
                    for stage, _, walked in cascades.walks(cascade, lexicon):
                        if stage.node in rules and walked:
                            idle.setdefault(stage.node, stage)
                            busy.update([stage.node] * (not walked.is_language))
                except TooLarge:
                    yield cascade[lexicon].diagnostic(
                        "this cascade is too large to check for rules that never apply"
                    )
            inside = {n for s in cascade if s.node not in rules for n in s.node.operands} - seen
            seen |= inside
            pending += (n for n in inside if "composition" in (m.operator for m in nodes_under(n)))
    for node, stage in idle.items():
        if node not in busy:
            is_part = stage.place and stage.place.text != stage.name and stage.name.isidentifier()
            rule = f"{'this rule of' if is_part else 'the rule'} {stage.name}"
            yield stage.diagnostic(f"{rule} never applies to any word of the lexicon")


def _unused_rules(grammar: CompiledGrammar) -> Iterator[Diagnostic]:
    defined = [node for each in grammar.interpreters for node in each.defined]
    stacked = [net.node for each in grammar.interpreters for net in each.stack]
    used = set(nodes_under(grammar.root, *stacked, *(d.operands[0] for d in defined)))
    for node in defined:
        if node not in used and node.place and node.operands[0].operator == "replacement":
            yield node.place.diagnostic(
                f"the rule {node.value} is defined but never used, so it never applies"
            )


def _helpers(grammar: CompiledGrammar, result: Machine, nodes: list[Node]) -> Iterator[Diagnostic]:
    """The symbols on the surface that look like marks for the rules, each with an example."""
    calculus = result.calculus
    if result.open_labels and not any(isinstance(node.value, Lexicon) for node in nodes):
        return
    surface, upper = result.symbols_on(1) - calculus.flags, result.symbols_on(0)
    deleted = {name for node in nodes for name in _deleted_by(node)}
    for symbol in sorted(n for n in surface if n > IDENTITY):
        name = calculus.names[symbol]
        if not _is_helper(name, symbol in upper, name in deleted) or symbol == BOUNDARY:
            continue
        # A guesser copies whatever it is given, marks too.
        made = _without_copies(result, symbol) if result.open_labels else result
        with suppress(GrammarError, TooLarge):
            having = composition(made, containing(calculus.one_of([symbol])))
            if example := next(listed(having), None):
                analysis, form = (
                    "".join(spelled(calculus, side)) for side in zip(*example[0], strict=True)
                )
                message = (
                    f"the helper symbol {name} is left on the surface: {analysis} gives {form}"
                )
                yield _first_use(grammar, nodes, name, message)


def _without_copies(machine: Machine, symbol: int) -> Machine:
    return machine.mapped(lambda u, w: [] if u == w == symbol else [(u, w)])


def _is_helper(name: str, is_upper: bool, is_deleted: bool) -> bool:
    """A mark such as `^`, `{A}` or `+Pl`; not `ch`, nor punctuation that is a word's own."""
    kinds = {category(character)[0] for character in name}
    if len(name) > 1:
        return not FLAG.fullmatch(name) and (
            is_deleted or (any(c in "^+<>[]{}@#%_~$" for c in name) and bool(kinds & {"L", "N"}))
        )
    return not is_upper and (
        name in "^#<>+~|" or (is_deleted and not kinds & {"L", "M", "Z"} and name not in "-'’")
    )


def _deleted_by(node: Node) -> Iterator[str]:
    """The symbols that a rule without contexts takes away."""
    for group in node.value.groups if node.operator == "replacement" else ():
        for mapping in group.mappings if not group.contexts else ():
            outputs = [inner(node.operands[at]) for at in mapping.lower]
            if mapping.arrow.down and [(n.operator, len(n.operands)) for n in outputs] == [
                ("concatenation", 0)
            ]:
                match = inner(node.operands[mapping.upper])
                options = map(inner, match.operands) if match.operator == "union" else [match]
                yield from (option.value for option in options if option.operator == "symbol")


def _first_use(grammar: CompiledGrammar, nodes: list[Node], name: str, message: str) -> Diagnostic:
    for node in nodes:
        if isinstance(node.value, Lexicon):
            for entry in node.value.entries:
                if name in entry.lower.replace("%", ""):
                    return entry.diagnostic(message)
    places = (node.place for node in nodes if node.operator == "symbol" and node.value == name)
    place = next(filter(None, places), None)
    return place.diagnostic(message) if place else Diagnostic(message, grammar.source.name)
