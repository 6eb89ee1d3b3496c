"""Gives the names in a twolc expression their meaning: variable, definition, set or symbol.

Names are compared as written, so `%V` is a symbol even beside a set `V`. Every pair of plain
symbols that an expression mentions becomes feasible, as if the alphabet had listed it.
"""

from twolevel.diagnostics import Source
from twolevel.expressions.tokens import Token
from twolevel.expressions.tree import EMPTY_STRING, Node, fold
from twolevel.network import EPSILON
from twolevel.rules.lexer import sides
from twolevel.rules.syntax import Pair, Pattern
from twolevel.symbols import BOUNDARY, unescape


def symbol(written: str) -> str:
    return {"0": EPSILON, ".#.": BOUNDARY}.get(written) or unescape(written)


class Names:
    def __init__(self, source: Source, pairs: dict[Pair, None]) -> None:
        self.sets: dict[str, list[str]] = {}
        self.definitions: dict[str, Node] = {}
        self._source = source
        self._pairs = pairs

    def members(self, written: str) -> list[str]:
        return self.sets.get(written, [written])

    def declare(self, lexical: str, surface: str) -> None:
        if not lexical == surface == "0":
            self._pairs[symbol(lexical), symbol(surface)] = None

    def resolve(self, tree: Node, bindings: list[dict[str, str]]) -> list[Node]:
        """The tree under each binding of its variables. Parts without variables are shared."""
        variables = bindings[0].keys() if bindings else set()
        fixed: dict[Node, Node] = {}

        def resolve_fixed(node: Node, operands: list[bool]) -> bool:
            varies = any(operands) or (
                node.operator == "token" and bool(variables & {*sides(node.value)})
            )
            if not varies:
                fixed[node] = self._node(node, [fixed[part] for part in node.operands], {})
            return varies

        def resolve_under(binding: dict[str, str]) -> Node:
            return fold(tree, lambda node, parts: self._node(node, parts, binding), dict(fixed))

        fold(tree, resolve_fixed)
        return [resolve_under(binding) for binding in bindings]

    def _node(self, node: Node, operands: list[Node], binding: dict[str, str]) -> Node:
        if node.operator == "token":
            return self._leaf(node.value, binding)
        return Node(node.operator, operands, node.value)

    def _leaf(self, token: Token, binding: dict[str, str]) -> Node:
        lexical, surface = (binding.get(side, side) for side in sides(token))
        for side in (lexical, surface):
            if side in self.definitions:
                if token.kind == "pair":
                    message = f"{side} is a definition, and cannot be one side of a pair"
                    raise self._source.error(token.offset, message)
                return self.definitions[side]
        if lexical == ".#.":
            surface = lexical
        if lexical == surface == "0":
            return EMPTY_STRING
        if all(side != "?" and side not in self.sets for side in (lexical, surface)):
            self.declare(lexical, surface)
        text = f"{lexical}:{surface}" if token.kind == "pair" else lexical
        pattern = Pattern(
            self._side(lexical), self._side(surface), lexical == "#", text, token.offset
        )
        return Node("pattern", value=pattern)

    def _side(self, written: str) -> frozenset[str] | None:
        if written in self.sets:
            # As in HFST, a bare # in a set matches nothing.
            return frozenset(symbol(member) for member in self.sets[written] if member != "#")
        return None if written == "?" else frozenset([symbol(written)])
