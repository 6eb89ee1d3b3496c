"""The syntax tree of regular expressions, and walks over it that do not recurse."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from twolevel.diagnostics import Diagnostic, GrammarError, Source

Result = TypeVar("Result")


class Place(NamedTuple):
    """A stretch of a source."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.line_of(self.start)

    def diagnostic(self, message: str) -> Diagnostic:
        return self.source.diagnostic(self.start, message)

    def error(self, message: str) -> GrammarError:
        return GrammarError(self.diagnostic(message))


class Node:
    """An operator, its operands and its parameter. Definitions make one node appear many times."""

    __slots__ = ("operands", "operator", "place", "value")

    def __init__(
        self,
        operator: str,
        operands: Sequence["Node"] = (),
        value: Any = None,
        place: Place | None = None,
    ) -> None:
        self.operator = operator
        self.operands = operands
        self.value = value
        self.place = place


EMPTY_STRING = Node("concatenation")


def joined(operator: str, operands: Sequence[Node]) -> Node:
    return operands[0] if len(operands) == 1 else Node(operator, operands)


def nodes_under(*roots: Node) -> Iterator[Node]:
    """Each distinct node once, from the top down."""
    seen, pending = set(roots), list(dict.fromkeys(roots))[::-1]
    while pending:
        node = pending.pop()
        yield node
        fresh = [operand for operand in dict.fromkeys(node.operands) if operand not in seen]
        seen.update(fresh)
        pending += reversed(fresh)


def fold(
    root: Node,
    combine: Callable[[Node, list[Result]], Result],
    done: dict[Node, Result] | None = None,
) -> Result:
    """Combine each distinct node with its operands' results, once, from the leaves up."""
    done = {} if done is None else done
    stack = [root]
    while stack:
        node = stack[-1]
        if node in done:
            stack.pop()
        elif waiting := [operand for operand in node.operands if operand not in done]:
            stack.extend(waiting)
        else:
            done[node] = combine(node, [done[operand] for operand in node.operands])
    return done[root]
