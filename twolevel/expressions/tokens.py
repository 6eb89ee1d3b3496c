"""What the parsers of both regular-expression languages do alike."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from twolevel.diagnostics import GrammarError, Source
from twolevel.expressions.tree import Node, joined
from twolevel.limits import MAX_NESTING

END = "end"


class Token(NamedTuple):
    """The `kind` of an operator or keyword is its own text."""

    kind: str
    text: str
    offset: int


class TokenReader:
    def __init__(self, source: Source, tokens: list[Token], end: int) -> None:
        self.source = source
        self.subject = ""
        self._tokens = [*tokens, Token(END, "", end)]
        self._position = 0
        self._depth = 0

    @property
    def next(self) -> Token:
        return self._tokens[self._position]

    def ahead(self, distance: int) -> Token:
        return self._tokens[min(self._position + distance, len(self._tokens) - 1)]

    def take(self) -> Token:
        token = self.next
        self._position += token.kind != END
        return token

    def accept(self, kind: str) -> bool:
        return self.next.kind == kind and bool(self.take())

    def expect(self, kind: str, wanted: str = "") -> Token:
        if self.next.kind != kind:
            raise self.unexpected(wanted or f"'{kind}'")
        return self.take()

    def unexpected(self, wanted: str) -> GrammarError:
        found = "the end" if self.next.kind == END else f"'{self.next.text[:40]}'"
        return self.error(self.next, f"expected {wanted}, but found {found}")

    def error(self, token: Token, message: str) -> GrammarError:
        return self.source.error(token.offset, self.subject + message)

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self.error(self.next, f"nested deeper than the limit of {MAX_NESTING} levels")
        yield
        self._depth -= 1

    def count(self, token: Token, digits: str) -> int:
        if len(digits) > 9:
            raise self.error(token, f"the count {digits[:20]} is too large")
        return int(digits)

    def chain(self, operators: dict[str, str], operand: Callable[[], Node]) -> Node:
        """Operators of one precedence, from the left. A run of one operator is one node."""
        first, operands, current = self.next, [operand()], ""
        while self.next.kind in operators:
            if operators[self.next.kind] != current:
                operands = [self.joined(current, operands, first)]
            current = operators[self.take().kind]
            operands.append(operand())
        return self.joined(current, operands, first)

    def joined(self, operator: str, operands: list[Node], first: Token) -> Node:
        return joined(operator, operands)

    def sequence(self, starters: Collection[str], item: Callable[[], Node]) -> list[Node]:
        items = []
        while self.next.kind in starters:
            items.append(item())
        return items
