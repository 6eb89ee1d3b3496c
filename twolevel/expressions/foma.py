"""foma's dialect: its tokens, and its first-order logic over substrings."""

import re
from collections.abc import Iterator

from twolevel.expressions.parser import BUILT_IN, OPERATORS, Parser, alternatives, escaped_character
from twolevel.expressions.tokens import Token
from twolevel.expressions.tree import EMPTY_STRING, Node, Place, joined

_SYNONYMS = {
    "¬": "~", "×": ".x.", "∘": ".o.", "∪": "|", "∨": "|", "∩": "&", "∧": "&", "∥": "<>", "≺": "<",
    "≻": ">", "⁻¹": ".i", "₁": ".u", "₂": ".l", ".1": ".u", ".2": ".l", "Σ": "?", "ε": "0",
    '""': "0",
}  # fmt: skip
LETTER = r"(?:[0-9A-Za-z?'=]|[^\x00-\x7f¬×Σε⁻₁₂→↔∀∃∅∈∘∥∧∨∩∪≠≤≥≺≻])"
_TOKEN = re.compile(
    rf"""(?P<blank>[ \t\n]+|[!\#][^\n]*)
    |(?P<call>(?:{alternatives({*BUILT_IN, "_S"})}|{LETTER}++)\()
    |(?P<name>(?!=>)(?>{LETTER}|%.)++)
    |(?P<braced>\{{[^}}]+\}})
    |(?P<quoted>"[^"]+")
    |(?P<file>@(?:txt|stxt|re)?"[^"]+")
    |(?P<weight>::[-+]?[0-9]+(?:\.[0-9]+)?)
    |(?P<power>\^(?:[<>]?[0-9]+|\{{[0-9]+\ *,\ *[0-9]+\}}))
    |(?P<quantifier>\([∀∃][^)]+\))
    |(?P<operator>\[\.(?!\#)|\.\]|{alternatives({*OPERATORS, *_SYNONYMS, "∅", "∈", "≠"})})
    |(?P<stray>.)""",
    re.VERBOSE | re.DOTALL,
)
_LETTER = re.compile(LETTER)
_ESCAPE = re.compile(r"\\u([0-9a-fA-F]{4})")
_ANYTHING = Node("repetition", [Node("any")], (0, None))


def _sequence(*parts: Node) -> Node:
    return Node("concatenation", parts)


def _any_but(symbol: Node) -> Node:
    return Node("repetition", [Node("other_symbol", [symbol])], (0, None))


class FomaParser(Parser):
    """A variable is a symbol that stands twice in a string, around the substring that it names."""

    hfst = False
    _variables: tuple[str, ...] = ()

    def tokens(self, place: Place) -> Iterator[Token]:
        source, start, end = place
        for match in _TOKEN.finditer(source.text, start, end):
            kind, text, offset = match.lastgroup or "", match[0], match.start()
            if kind == "operator":
                kind = _SYNONYMS.get(text, text)
                if text in "εΣ" and any(
                    _LETTER.match(source.text, at) for at in (offset - 1, offset + 1)
                ):
                    self._slip(place, offset, f"{text} is an operator; as a letter it is %{text}")
            elif kind == "quantifier":
                kind = text[1]
            elif kind == "stray":
                if text in '"{;':
                    raise source.error(offset, f"stray '{text}'; as a symbol it is %{text}")
                message = f"as in foma, a stray '{text}' is left out; as a symbol it is %{text}"
                self._slip(place, offset, message)
                continue
            elif text in ("0", "?"):
                kind = text
            elif kind == "name" and "?" in re.sub("%.", "", text) and text not in self.definitions:
                self._slip(
                    place, offset, f"{text} is one symbol; for any symbol, put spaces around ?"
                )
            if kind != "blank":
                yield Token(kind, text, offset)

    def _slip(self, place: Place, offset: int, message: str) -> None:
        self.scope.warn(place.source.diagnostic(offset, message))

    def spelled(self, token: Token) -> str:
        if token.kind == "quoted":
            return _ESCAPE.sub(escaped_character, token.text[1:-1])
        return (
            re.sub("%(.)", r"\1", token.text, flags=re.DOTALL) if "%" in token.text else token.text
        )

    def substitute(self) -> Node:
        if self.next.kind not in ("name", "quoted", "0"):
            raise self.unexpected("a symbol")
        token = self.take()
        return EMPTY_STRING if token.kind == "0" else self.symbol(self.spelled(token), token)

    def parenthesised(self, node: Node, first: Token) -> Node:
        return node if self._variables else super().parenthesised(node, first)

    def compound(self, token: Token) -> Node:
        if token.kind in "∀∃":
            return self._quantified(token)
        return self._successor() if token.text == "_S(" else super().compound(token)

    def word(self, token: Token) -> Node:
        if token.text not in self._variables:
            return super().word(token)
        x, marks = Node("symbol", (), token.text), self._marks()
        relation = self.take()
        if relation.kind == "∈":
            with self.nested(), self.nested():
                inside = _sequence(x, self.concatenation(), x)
            return Node("ignoring", [Node("containing", [inside]), marks])
        y = self._variable()
        if y is None or not (relation.kind in ("<", ">", "≠") or relation.text == "="):
            wanted = "∈, or =, ≠, ≺ or ≻ and a variable"
            raise self.error(relation, f"after the variable {token.text}, expected {wanted}")
        if relation.kind in "<>":
            x, y = (x, y) if relation.kind == "<" else (y, x)
            ending = Node("union", [x, _sequence(y, marks, x)])
            return _sequence(_any_but(y), x, _any_but(y), ending, _ANYTHING)
        both = Node("ignoring", [Node("union", [_sequence(x, y), _sequence(y, x)]), marks])
        equal = _sequence(_ANYTHING, both, _ANYTHING, both, _ANYTHING)
        return Node("complement", [equal]) if relation.kind == "≠" else equal

    def _variable(self) -> Node | None:
        return Node("symbol", (), self.take().text) if self.next.text in self._variables else None

    def _marks(self) -> Node:
        symbols = [Node("symbol", (), name) for name in self._variables]
        return Node("repetition", [joined("union", symbols)], (0, None))

    def _quantified(self, token: Token) -> Node:
        x, outer = Node("symbol", (), token.text[2:-1]), self._variables
        self._variables = (*outer, x.value)
        formula = self.atom() if token.kind == "∀" else self.expression()
        self._variables = outer
        formula = Node("complement", [formula]) if token.kind == "∀" else formula
        twice = _sequence(_any_but(x), x, _any_but(x), x, _any_but(x))
        found = Node("substitution", [Node("intersection", [twice, formula]), x, EMPTY_STRING])
        return Node(
            "complement" if token.kind == "∀" else "union", [found], None, self.since(token)
        )

    def _successor(self) -> Node:
        parts = []
        for closing in ",)":
            if x := self._variable():
                parts.append(_sequence(x, _ANYTHING, x))
            else:
                parts.append(Node("ignoring", [self.expression(), self._marks()]))
            self.expect(closing)
        return _sequence(_ANYTHING, parts[0], self._marks(), parts[1], _ANYTHING)
