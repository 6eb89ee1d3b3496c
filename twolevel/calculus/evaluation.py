"""Turns trees into machines, and only those that are asked for."""

from collections import Counter
from collections.abc import Callable
from functools import partial, reduce
from operator import and_, sub

from twolevel.automata.graph import TooLarge, TooManySymbols
from twolevel.automata.labels import BOUNDARY
from twolevel.calculus import flags, functions, operators
from twolevel.calculus.composition import Cascade
from twolevel.calculus.machine import Calculus, Machine, concatenation, union
from twolevel.calculus.replace import replacement
from twolevel.diagnostics import Diagnostic, GrammarError, Warn, ignore
from twolevel.expressions.tree import Node
from twolevel.limits import MAX_SYMBOLS

Value = Machine | Cascade
# A definition with more arcs than this is let go when the tree has no more use for it.
_KEPT_ARCS = 1_000_000

_UNARY: dict[str, Callable[[Machine], Machine]] = {
    "upper": Machine.upper,
    "lower": Machine.lower,
    "inverse": Machine.inverse,
    "reverse": Machine.reverse,
    "complement": operators.complement,
    "other_symbol": operators.other_symbol,
    "containing": operators.containing,
    "exactly_one": operators.exactly_one,
    "at_most_one": operators.at_most_one,
    "two_sided": flags.two_sided,
    "compacted": operators.compacted,
    "sigma_net": functions.sigma_net,
    "label_net": functions.label_net,
}
# These go from the left. The last three take the mode of composition.
_BINARY: dict[str, Callable[..., Machine]] = {
    "intersection": and_,
    "difference": sub,
    **{
        function.__name__: function
        for function in (
            operators.cross, operators.before, operators.after, operators.shuffle,
            operators.implication, operators.equivalence, operators.ignoring,
            operators.ignoring_inside, operators.left_quotient, operators.right_quotient,
            operators.interleaving_quotient, operators.upper_difference, operators.lower_difference,
            operators.upper_priority, operators.lower_priority, operators.lenient_composition,
        )
    },
}  # fmt: skip


class Evaluator:
    """Keeps the machines of definitions, and of the trees that it was asked for.

    A `computed` node, such as a lexicon, brings its own function, which takes the calculus and
    the machines of the operands. So does a `checked` one, which only looks at its operand.
    """

    def __init__(self, calculus: Calculus, warn: Warn = ignore, *, keep: bool = True) -> None:
        self.calculus, self._warn, self._keep = calculus, warn, keep
        self._values: dict[Node, Value] = {}

    def machine(self, root: Node) -> Machine:
        value = self._evaluate(root)
        try:
            return value if isinstance(value, Machine) else value.machine()
        except TooLarge as error:
            raise self._explosion([root], error) from None

    def is_lazy(self, node: Node) -> bool:
        """Whether the node is a cascade of rules that no lexicon has met."""
        return isinstance(self._evaluate(node), Cascade)

    def _evaluate(self, root: Node) -> Value:
        values, uses = self._values, self._uses(root)
        path, waiting = [root], [iter(root.operands)]
        while root not in values:
            node = next((operand for operand in waiting[-1] if operand not in values), None)
            if node is not None:
                path.append(node)
                waiting.append(iter(node.operands))
                continue
            node = path[-1]
            try:
                values[node] = self._apply(node, [values[operand] for operand in node.operands])
            except TooLarge as error:
                raise self._explosion(path, error) from None
            for operand in node.operands:
                if operand in uses:
                    uses[operand] -= 1
                    if not uses[operand] and not self._worth_keeping(operand):
                        del values[operand]
            path.pop()
            waiting.pop()
        return values[root]

    def _uses(self, root: Node) -> Counter[Node]:
        """How often each node that has no value yet is an operand."""
        uses: Counter[Node] = Counter()
        pending = [] if root in self._values else [root]
        while pending:
            for operand in pending.pop().operands:
                if operand not in self._values:
                    uses[operand] += 1
                    pending += [operand] * (uses[operand] == 1)
        return uses

    def _worth_keeping(self, node: Node) -> bool:
        value = self._values[node]
        is_small = self._keep or not isinstance(value, Machine) or value.arc_count < _KEPT_ARCS
        return is_small and node.operator in ("definition", "computed", "replacement")

    def _apply(self, node: Node, values: list[Value]) -> Value:
        name, value, calculus = node.operator, node.value, self.calculus
        if name in ("definition", "call"):
            return values[0]
        if name == "composition":
            return Cascade.of(values, value)
        if name == "inverse" and isinstance(values[0], Cascade):
            return values[0].inverse()
        parts = [part if isinstance(part, Machine) else part.machine() for part in values]
        if name in _UNARY:
            return _UNARY[name](*parts)
        if name in _BINARY:
            return reduce(
                _BINARY[name] if value is None else partial(_BINARY[name], mode=value), parts
            )
        match name:
            case "symbol":
                return calculus.string([value])
            case "string":
                return calculus.string(value)
            case "any":
                return calculus.any
            case "boundary":
                return calculus.one_of([BOUNDARY])
            case "concatenation":
                return concatenation(*parts) if parts else calculus.empty_string
            case "union":
                return union(*parts) if parts else calculus.empty_set
            case "repetition":
                return parts[0].repeated(*value)
            case "weighted":
                return parts[0] + calculus.weight(value)
            case "replacement":
                return replacement(value, parts, partial(self._note, node))
            case "restriction":
                return operators.restriction(*parts)
            case "substitution":
                return operators.substitution(*parts)
            case "without_flags":
                return flags.eliminated(parts[0], value, partial(self._note, node))
            case "built_in":
                return functions.FUNCTIONS[value](*parts)
        result: Machine = value(calculus, *parts)
        return result

    def _note(self, node: Node, message: str) -> None:
        self._warn(node.place.diagnostic(message) if node.place else Diagnostic(message))

    def _explosion(self, path: list[Node], error: TooLarge) -> GrammarError:
        node = path[-1]
        while node.operator == "definition" and node.operands[0].operator == "definition":
            node = node.operands[0]
        named = [n for n in (*path, node) if n.operator == "definition"]
        subject = named[-1].value if named else "this expression"
        message = f"{subject} grows past the limit of {self.calculus.limit:,} states"
        if isinstance(error, TooManySymbols):
            message = f"{subject} takes the grammar past the limit of {MAX_SYMBOLS:,} symbols"
        elif node.operator == "built_in" and node.value == "_eq":
            message += "; _eq cannot compare strings of unbounded length"
        place = next((n.place for n in reversed((*path, node)) if n.place), None)
        return GrammarError(place.diagnostic(message) if place else Diagnostic(message))
