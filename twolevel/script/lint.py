"""What in a script is almost surely not as its author meant."""

from collections.abc import Iterator
from contextlib import suppress
from unicodedata import category

from twolevel.automata.graph import TooLarge
from twolevel.calculus.composition import composition
from twolevel.calculus.lookup import listed, spelled
from twolevel.calculus.machine import BOUNDARY, IDENTITY, SILENT, Machine
from twolevel.calculus.operators import containing
from twolevel.diagnostics import Diagnostic, GrammarError
from twolevel.expressions.tree import Node
from twolevel.lexicon import ENTRY_END, Lexicon
from twolevel.script.script import Script
from twolevel.script.slips import name_slips, spelling_slips
from twolevel.script.stages import Stage, Stages, inner, nodes_under
from twolevel.symbols import FLAG

# An empty operand leaves these empty.
_STRICT = ("definition", "call", "checked", "composition", "concatenation", "intersection", "cross")
_STRICT_IN_FIRST = (
    "difference",
    "inverse",
    "reverse",
    "upper",
    "lower",
    "without_flags",
    "computed",
    "substitution",
)
_STEPS = {
    "intersection": "the two sides of this & have no string in common",
    "difference": "this - takes away every string",
    "without_flags": "no path has flags that hold",
    "complement": "this ~ is taken of every string",
    "computed": "no path leads from the root of this lexicon or network to its end",
    "replacement": "this rule allows no string at all; can both its sides be empty?",
}


def lint(script: Script, stages: Stages) -> list[Diagnostic]:
    result, nodes = script.evaluator.machine(script.root), list(nodes_under(script.root))
    lexicons = [node for node in nodes if isinstance(node.value, Lexicon)]
    found = [*name_slips(script, nodes), *spelling_slips(script, nodes), *_unused_rules(script)]
    for node in lexicons:
        found += node.value.lint(script.rules if node.value is script.lexicon else None)
    found += _lost_entries(script, stages) if script.rule_sets else ()
    found += _idle_rules(script.root, stages)
    found += _helpers(script, result, nodes) if result else [emptiness(script)]
    found = list(dict.fromkeys([*script.warnings, *found]))
    files = list(dict.fromkeys([script.source.name, *(item.file for item in found)]))
    return sorted(found, key=lambda item: (files.index(item.file), item.line, item.column))


def emptiness(script: Script) -> Diagnostic:
    """Goes down from an empty result to the first step whose operands were not empty."""
    machine, node, name = script.evaluator.machine, script.root, ""
    while True:
        name = node.value if node.operator == "definition" else name
        operands = node.operands if node.operator in _STRICT else ()
        operands = node.operands[:1] if node.operator in (*_STRICT_IN_FIRST, "union") else operands
        empty = next((operand for operand in operands if not machine(operand)), None)
        if empty is None:
            break
        node = empty
    start = f"the result is empty{f', because {name} is' * bool(name)}: "
    if node.operator == "composition" and (
        found := _emptying_stage(node, Stages(script.evaluator))
    ):
        stage, reason = found
        return stage.diagnostic(start + reason)
    message = start + _STEPS.get(node.operator, "this has no string")
    return node.place.diagnostic(message) if node.place else Diagnostic(message, script.source.name)


def _emptying_stage(node: Node, stages: Stages) -> tuple[Stage, str] | None:
    cascade = stages.cascades(node)[0]
    lexicons = [at for at, stage in enumerate(cascade) if stages.is_lexicon(stage)]
    for stage, before, walked in _walks(cascade, stages, lexicons[0] if lexicons else 0):
        if not walked:
            pairs, _ = next(listed(before, obey=False))
            example = "".join(spelled(before.calculus, (symbol for symbol, _ in pairs)))
            reason = f"{stage.name} lets through none of the strings that reach it"
            reason += f", such as {example}" * bool(example)
            is_second = len(lexicons) > 1 and stage == cascade[lexicons[1]]
            return stage, reason + "; a script that reads its own lexicon needs none beside it" * (
                is_second and stage.mode.skip_unnamed
            )
    return None


def _walks(
    cascade: list[Stage], stages: Stages, at: int
) -> Iterator[tuple[Stage, Machine, Machine]]:
    """Each stage outwards from `at`, the strings that reach it, and what it does to them."""
    for upward, rest in ((False, cascade[at + 1 :]), (True, cascade[:at][::-1])):
        strings = stages.machine(cascade[at], upward).unweighted().lower() if rest else None
        for stage in rest:
            if strings:
                walked = composition(strings, stages.machine(stage, upward), stage.mode)
                yield stage, strings, walked
                strings = strings if _is_idle(strings, walked) else walked.unweighted().lower()


def _lost_entries(script: Script, stages: Stages) -> Iterator[Diagnostic]:
    """Entries that are in some word of the lexicon, and in none after one of the stages."""
    lexicon, calculus = script.lexicon, script.evaluator.calculus
    cascade = stages.cascades(script.root)[0]
    at = next((n for n, stage in enumerate(cascade) if stage.node.value is lexicon), None)
    if lexicon is None or at is None:
        return

    def entries(machine: Machine) -> set[int]:
        marks = (calculus.silent[label - SILENT] for label in machine.labels if label >= SILENT)
        return {number for kind, number, _ in marks if kind == ENTRY_END}

    words = lexicon(calculus, marked=True)
    for number, stage in enumerate(cascade[:at][::-1] + cascade[at + 1 :]):
        before, machine = entries(words), stages.machine(stage)
        if number < at:
            words = composition(machine, words, stage.mode)
        else:
            words = composition(words.lower(), machine, stage.mode)
        for entry in map(lexicon.entries.__getitem__, sorted(before - entries(words))):
            if entry.lexicon:
                yield entry.diagnostic(f"{stage.name} leaves the entry `{entry.written}` no word")


def _is_idle(strings: Machine, walked: Machine) -> bool:
    return walked.graph == strings.graph and not strings.open_labels


def _idle_rules(root: Node, stages: Stages) -> Iterator[Diagnostic]:
    """The replace rules that change no string in any of the cascades that they stand in."""
    idle: dict[Node, Stage] = {}
    busy: set[Node] = set()
    pending, seen = [root], {root}
    while pending:
        for cascade in stages.cascades(pending.pop()):
            lexicon = next((at for at, s in enumerate(cascade) if stages.is_lexicon(s)), None)
            rules = {stage.node for stage in cascade if stage.node.operator == "replacement"}
            if lexicon is not None and not rules <= busy:
                try:
                    for stage, _, walked in _walks(cascade, stages, lexicon):
                        if stage.node in rules and walked:
                            idle.setdefault(stage.node, stage)
                            busy.update([stage.node] * (not walked.is_language))
                except TooLarge:
                    yield cascade[lexicon].diagnostic(
                        "this cascade is too large to check for rules that never apply"
                    )
            inside = {n for s in cascade if s.node not in rules for n in s.node.operands} - seen
            seen |= inside
            pending += (
                node
                for node in inside
                if any(n.operator == "composition" for n in nodes_under(node))
            )
    for node, stage in idle.items():
        if node not in busy:
            is_part = (
                stage.place is not None
                and stage.place.text != stage.name
                and stage.name.isidentifier()
            )
            yield stage.diagnostic(
                f"{'this rule of' if is_part else 'the rule'} {stage.name} "
                "never applies to any word of the lexicon"
            )


def _unused_rules(script: Script) -> Iterator[Diagnostic]:
    defined = [node for each in script.interpreters for node in each.defined]
    stacked = [net.node for each in script.interpreters for net in each.stack]
    used = set(
        nodes_under(Node("union", [script.root, *stacked, *(d.operands[0] for d in defined)]))
    )
    for node in defined:
        if node not in used and node.place and node.operands[0].operator == "replacement":
            yield node.place.diagnostic(
                f"the rule {node.value} is defined but never used, so it never applies"
            )


def _helpers(script: Script, result: Machine, nodes: list[Node]) -> Iterator[Diagnostic]:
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
                yield _first_use(script, nodes, name, message)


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


def _first_use(script: Script, nodes: list[Node], name: str, message: str) -> Diagnostic:
    for node in nodes:
        if isinstance(node.value, Lexicon):
            for entry in node.value.entries:
                if name in entry.lower.replace("%", ""):
                    return entry.diagnostic(message)
    places = (node.place for node in nodes if node.operator == "symbol" and node.value == name)
    place = next(filter(None, places), None)
    return place.diagnostic(message) if place else Diagnostic(message, script.source.name)
