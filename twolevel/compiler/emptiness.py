"""Says why a composed grammar has no words."""

from twolevel.calculus.evaluation import Evaluator
from twolevel.calculus.lookup import listed, spelled
from twolevel.compiler.cascades import Cascades, Stage
from twolevel.diagnostics import Diagnostic, Source
from twolevel.expressions.tree import Node

# An empty operand leaves these empty.
_STRICT = ("definition", "call", "checked", "composition", "concatenation", "intersection", "cross")
_STRICT_IN_FIRST = {"difference", "union", "inverse", "reverse", "upper", "lower"}
_STRICT_IN_FIRST |= {"without_flags", "computed", "substitution"}
_STEPS = {
    "intersection": "the two sides of this & have no string in common",
    "difference": "this - takes away every string",
    "without_flags": "no path has flags that hold",
    "complement": "this ~ is taken of every string",
    "computed": "no path leads from the root of this lexicon or network to its end",
    "replacement": "this rule allows no string at all; can both its sides be empty?",
}


def emptiness(root: Node, evaluator: Evaluator, source: Source) -> Diagnostic:
    """Goes down from an empty result to the first step whose operands were not empty."""
    machine, node, name = evaluator.machine, root, ""
    while True:
        name = node.value if node.operator == "definition" else name
        operands = node.operands if node.operator in _STRICT else ()
        operands = node.operands[:1] if node.operator in _STRICT_IN_FIRST else operands
        empty = next((operand for operand in operands if not machine(operand)), None)
        if empty is None:
            break
        node = empty
    start = f"the result is empty{f', because {name} is' * bool(name)}: "
    if node.operator == "composition" and (found := _emptying_stage(node, Cascades(evaluator))):
        stage, reason = found
        return stage.diagnostic(start + reason)
    message = start + _STEPS.get(node.operator, "this has no string")
    return node.place.diagnostic(message) if node.place else Diagnostic(message, source.name)


def _emptying_stage(node: Node, cascades: Cascades) -> tuple[Stage, str] | None:
    cascade = cascades.of(node)[0]
    lexicons = [at for at, stage in enumerate(cascade) if cascades.is_lexicon(stage)]
    for stage, before, walked in cascades.walks(cascade, lexicons[0] if lexicons else 0):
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
