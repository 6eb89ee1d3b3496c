"""Parses the regular expressions of lexc, which are those of xfst. One method a precedence."""

import re
from typing import NamedTuple

from twolevel.diagnostics import Source
from twolevel.regex.tokens import END, Token, TokenReader
from twolevel.regex.tree import EMPTY_STRING, Node, joined
from twolevel.symbols import EPSILON_NAMES, unescape

_LOOSEST = {".o.": "composition", ".x.": "cross", ".O.": "lenient_composition"}
_ORDER = {"<": "before", ">": "after", "<>": "shuffle"}
_BOOLEAN = {
    "|": "union",
    "&": "intersection",
    "-": "difference",
    ".P.": "upper_priority",
    ".p.": "lower_priority",
    ".-u.": "upper_difference",
    ".-l.": "lower_difference",
}
_IGNORE = {"/": "ignoring", "./.": "ignoring_inside"}
_PREFIX = {"~": "complement", "$": "containing", "$.": "exactly_one", "$?": "at_most_one"}
_POSTFIX = {".r": "reverse", ".i": "inverse", ".u": "upper", ".l": "lower"}
_ARROWS = ("->", "(->)", "<-", "(<-)", "@->", "@>", "->@", ">@")
_SIDES = ("||", "//", "\\\\", "\\/")
_STARTERS = {*_PREFIX, "\\", "[", "(", "`", "?", "0", ".#.", "name", "quoted", "braced"}
_OPERATORS = sorted(
    {*_LOOSEST, *_ORDER, *_BOOLEAN, *_IGNORE, *_PREFIX, *_POSTFIX, *_ARROWS, *_SIDES}
    | {"=>", ".#.", "...", ",,", *"\\[]()`?*+:,_"},
    key=lambda operator: (-len(operator), operator),
)
_TOKEN = re.compile(
    r"""(?P<blank>[ \t\n]+|![^\n]*|\#[^\n]+)
    |(?P<braced>\{[^}]+\})
    |(?P<quoted>"(?:[^"\\\n]|\\.)*+"|"\\")
    |(?P<weight>::[-+]?[0-9]+(?:\.[0-9]+)?)
    |(?P<power>\^(?:[<>][ \t]*[0-9]+|\{[0-9]+,[0-9]+\}|[ \t]*[0-9]+(?:,[0-9]+)?))
    |(?P<dotted>\[\.(?!\#\.)|\.\])
    |(?P<operator>"""
    + "|".join(map(re.escape, _OPERATORS))
    + r""")
    |(?P<name>(?:%.|(?!\.\]|\.[oOxPp]\.)[^-\ \t\n|<>%!,^:";@~\\&?$+*/_(){}\[\]])++)""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r'\\(?:u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|([tn"\\]))')


class Mapping(NamedTuple):
    """One `A -> B` of a replace rule; numbers index the operands of the rule's node."""

    match: int
    # One operand replaces the match. Two are put around it.
    output: tuple[int, ...]
    contexts: tuple[tuple[int, int], ...] = ()
    sides: str = "||"


def parse_regex(source: Source, start: int, end: int, definitions: dict[str, Node]) -> Node:
    parser = _Parser(source, _tokens(source, start, end, definitions), end)
    parser.definitions = definitions
    node = parser.expression()
    parser.expect(END, "an operator or the end of the expression")
    return node


def _tokens(source: Source, offset: int, end: int, definitions: dict[str, Node]) -> list[Token]:
    tokens = []
    while offset < end:
        match = _TOKEN.match(source.text, offset, end)
        if match is None:
            character = source.text[offset]
            if re.match(r'@[a-z]*"', source.text[offset : offset + 6]):
                raise source.error(offset, "a regular expression cannot read another file")
            raise source.error(offset, f"stray '{character}'; as a symbol it is %{character}")
        kind, text = match.lastgroup or "", match[0]
        if kind == "name" and text[-2:] in _POSTFIX and text[:-2] in definitions:
            text = text[:-2]
        if kind != "blank":
            is_operator = kind in ("operator", "dotted") or text == "0"
            tokens.append(Token(text if is_operator else kind, text, offset))
        offset += len(text)
    return tokens


def _quoted(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        if match[3]:
            return {"t": "\t", "n": "\n"}.get(match[3], match[3])
        code = int(match[1] or match[2], 16)
        return match[0] if 0xD800 <= code < 0xE000 or code < 2 else chr(code)

    return _ESCAPE.sub(character, text[1:-1])


def _symbol(name: str) -> Node:
    return EMPTY_STRING if name in ("", *EPSILON_NAMES) else Node("symbol", value=name)


class _Parser(TokenReader):
    definitions: dict[str, Node]

    def expression(self) -> Node:
        return self.chain(_LOOSEST, self.rule)

    def rule(self) -> Node:
        first = self.match()
        if self.accept("=>"):
            operands = [first]
            self.contexts(operands)
            return Node("restriction", operands)
        return self.replacement(first) if self.next.kind in _ARROWS else first

    def match(self) -> Node:
        if not self.accept("[."):
            return self.chain(_ORDER, self.boolean)
        node = self.optional()
        self.expect(".]")
        return node

    def replacement(self, first: Node) -> Node:
        arrow = self.next.kind
        operands = [first]
        finished: list[Mapping] = []
        group: list[Mapping] = []
        while True:
            self.expect(arrow, f"'{arrow}', as parallel rules share their arrow")
            at = len(operands) - 1
            operands.append(EMPTY_STRING if self.next.kind == "..." else self.boolean())
            if self.accept("..."):
                operands.append(self.optional())
            if "<-" in arrow and len(operands) == at + 2:
                group.append(Mapping(at + 1, (at,)))
            else:
                group.append(Mapping(at, tuple(range(at + 1, len(operands)))))
            if not self.accept(","):
                if self.next.kind in _SIDES:
                    sides, contexts = self.take().kind, self.contexts(operands)
                    group = [item._replace(contexts=contexts, sides=sides) for item in group]
                finished += group
                group = []
                if not self.accept(",,"):
                    return Node("replacement", operands, (arrow, tuple(finished)))
            operands.append(self.match())

    def contexts(self, operands: list[Node]) -> tuple[tuple[int, int], ...]:
        start = len(operands)
        while len(operands) == start or self.accept(","):
            operands.append(self.optional())
            self.expect("_")
            while self.accept("_"):
                pass
            operands.append(self.optional())
        return tuple((at, at + 1) for at in range(start, len(operands), 2))

    def optional(self) -> Node:
        return self.boolean() if self.next.kind in _STARTERS else EMPTY_STRING

    def boolean(self) -> Node:
        return self.chain(_BOOLEAN, self.concatenation)

    def concatenation(self) -> Node:
        items: list[Node] = []
        while not items or self.next.kind in _STARTERS:
            items.append(self.chain(_IGNORE, self.unary))
        return joined("concatenation", items)

    def unary(self) -> Node:
        if self.next.kind in _PREFIX:
            with self.nested():
                return Node(_PREFIX[self.take().kind], [self.unary()])
        node = self.term()
        while self.next.kind in (*_POSTFIX, "*", "+", "power"):
            token = self.take()
            if token.kind in _POSTFIX:
                node = Node(_POSTFIX[token.kind], [node])
            else:
                node = Node("repetition", [node], self.bounds(token))
        return node

    def bounds(self, token: Token) -> tuple[int, int | None]:
        if token.kind != "power":
            return int(token.kind == "+"), None
        counts = [self.count(token, digits) for digits in re.findall("[0-9]+", token.text)]
        if ">" in token.text:
            return counts[0] + 1, None
        return (0, counts[0] - 1) if "<" in token.text else (counts[0], counts[-1])

    def term(self) -> Node:
        if self.accept("\\"):
            with self.nested():
                return Node("other_symbol", [self.term()])
        node = self.atom()
        if self.accept(":"):
            node = Node("cross", [node, self.atom()])
        if self.next.kind == "weight":
            token = self.take()
            if len(token.text) > 30:
                raise self.error(token, "this weight is too long")
            node = Node("weighted", [node], float(token.text[2:]))
        return node

    def atom(self) -> Node:
        if self.next.kind not in _STARTERS or self.next.kind in (*_PREFIX, "\\"):
            raise self.unexpected("a symbol or a bracket")
        kind, text, _ = self.take()
        if kind == "[" and self.accept("]"):
            return EMPTY_STRING
        if kind in ("[", "("):
            with self.nested():
                node = self.expression()
            self.expect("]" if kind == "[" else ")")
            return node if kind == "[" else Node("repetition", [node], (0, 1))
        if kind == "`":
            with self.nested():
                return self.substitution()
        if kind == "braced":
            return joined("concatenation", [_symbol(character) for character in text[1:-1]])
        if kind in ("name", "quoted"):
            name = unescape(text) if kind == "name" else _quoted(text)
            return self.definitions.get(name) or _symbol(name)
        return {"?": Node("any"), "0": EMPTY_STRING, ".#.": Node("boundary")}[kind]

    def substitution(self) -> Node:
        self.expect("[")
        subject = self.rule()
        self.expect(",")
        old = self.atom()
        self.expect(",")
        new = self.sequence(("name", "quoted", "0"), self.atom)
        self.expect("]")
        return Node("substitution", [subject, old, Node("union", new)])
