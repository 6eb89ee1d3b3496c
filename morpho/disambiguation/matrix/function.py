"""The transition function: arithmetic over the counts of the matrix, such as `pair / first`.

Operator-precedence parsing turns it into postfix order, so no depth of brackets recurses.
"""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping

from morpho import limits
from morpho.errors import MorphoError, SourceError, suggestion

VARIABLES = ("pair", "first", "second", "total", "categories")

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\w+|\*\*|\S")
_NEGATE = "unary -"
_BINARY: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "log": math.log,
    "exp": math.exp,
    "sqrt": math.sqrt,
}
_UNARY = {**_FUNCTIONS, _NEGATE: operator.neg}
_PRECEDENCE = {"(": 0, "+": 1, "-": 1, "*": 2, "/": 2, _NEGATE: 3, "^": 4}


class TransitionFunction:
    def __init__(self, text: str) -> None:
        self._text = text
        if len(text) > limits.MAX_FUNCTION_CHARACTERS:
            raise self._error(f"longer than {limits.MAX_FUNCTION_CHARACTERS} characters", 0)
        self._steps = list(self._postfix())

    def __call__(self, counts: Mapping[str, float]) -> float:
        stack: list[float] = []
        try:
            for step in self._steps:
                if isinstance(step, float):
                    stack.append(step)
                elif step in _BINARY:
                    stack[-2:] = [_BINARY[step](*stack[-2:])]
                elif step in _UNARY:
                    stack[-1] = _UNARY[step](stack[-1])
                else:
                    stack.append(float(counts[step]))
            if 0 <= stack[0] < math.inf:
                return stack[0]
            fault = f"gives {stack[0]:g}, which is no weight,"
        except ZeroDivisionError:
            fault = "divides by zero"
        except (OverflowError, ValueError):
            fault = "has no value"
        where = ", ".join(f"{name}={counts[name]:g}" for name in VARIABLES)
        raise MorphoError(f"the transition function {self._text!r} {fault} where {where}")

    def _postfix(self) -> Iterator[float | str]:
        waiting: list[str] = []
        wants_operand = True
        for match in _TOKEN.finditer(self._text):
            token, column = match[0].replace("**", "^"), match.start() + 1
            if waiting and waiting[-1] in _FUNCTIONS and token != "(":
                raise self._error(f"expected ( after {waiting[-1]}", column)
            if wants_operand and (token in ("(", "-") or token in _FUNCTIONS):
                waiting.append(_NEGATE if token == "-" else token)
            elif wants_operand:
                yield self._operand(token, column)
                wants_operand = False
            elif token in _BINARY:
                # A power groups from the right.
                least = _PRECEDENCE[token] + (token == "^")
                while waiting and _PRECEDENCE[waiting[-1]] >= least:
                    yield waiting.pop()
                waiting.append(token)
                wants_operand = True
            elif token == ")" and "(" in waiting:
                yield from iter(waiting.pop, "(")
                if waiting and waiting[-1] in _FUNCTIONS:
                    yield waiting.pop()
            else:
                raise self._error(f"expected one of + - * / ^, found {token}", column)
        if wants_operand or "(" in waiting:
            missing = "a number or a count" if wants_operand else ")"
            raise self._error(f"{missing} is missing at the end", len(self._text) + 1)
        yield from reversed(waiting)

    def _operand(self, token: str, column: int) -> float | str:
        if token in VARIABLES:
            return token
        if re.fullmatch(r"\.?[0-9][-+.0-9eE]*", token):
            return float(token)
        hint = suggestion(token, [*VARIABLES, *_FUNCTIONS])
        cause = f"expected a number or one of {', '.join(VARIABLES)}, found {token}{hint}"
        raise self._error(cause, column)

    def _error(self, cause: str, column: int) -> SourceError:
        return SourceError(cause, "<transition function>", 1, column, self._text)
