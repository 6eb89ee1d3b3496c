"""Parses the regular expressions of xfst as HFST reads them. One method a precedence."""

import re
from collections import ChainMap
from collections.abc import Iterator
from collections.abc import Mapping as Names
from typing import ClassVar

from twolevel.errors import suggestion
from twolevel.expressions.rules import ARROWS, SIDES, Group, Mapping, Rule
from twolevel.expressions.scope import Scope
from twolevel.expressions.tokens import END, Token, TokenReader
from twolevel.expressions.tree import EMPTY_STRING, Node, Place, joined
from twolevel.limits import MAX_CALLS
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
    "→": "implication",
    "↔": "equivalence",
}
_IGNORE = {
    "/": "ignoring",
    "./.": "ignoring_inside",
    "\\\\\\": "left_quotient",
    "///": "right_quotient",
    "/\\/": "interleaving_quotient",
}
_PREFIX = {"~": "complement", "$": "containing", "$.": "exactly_one", "$?": "at_most_one"}
_POSTFIX = {".r": "reverse", ".i": "inverse", ".u": "upper", ".l": "lower", ".f": "without_flags"}
_COMPOSING = ("composition", "lenient_composition", "upper_priority", "lower_priority")
_ATOMS = {*"[(`?0∅∀∃", "[.", ".#.", "name", "quoted", "braced", "file", "call"}
_STARTERS = {*_PREFIX, "\\", *_ATOMS}
_CONSTANTS = {"?": Node("any"), "0": EMPTY_STRING, "∅": Node("union")}
OPERATORS = {*_LOOSEST, *_ORDER, *_BOOLEAN, *_IGNORE, *_PREFIX, *_POSTFIX, *ARROWS, *SIDES} | {
    "=>", ".#.", "...", ",,", *"\\[]()`*+:,_"
}  # fmt: skip
BUILT_IN = {
    **dict.fromkeys(("_isidentity", "_isfunctional", "_isunambiguous", "_notid", "_lm"), 1),
    **dict.fromkeys(("_ambdom", "_ambpart", "_unambpart", "_loweruniq", "_loweruniqeps"), 1),
    **dict.fromkeys(("_allfinal", "_addsink", "_close", "_closeu"), 1),
    **dict.fromkeys(("_marktail", "_addloop", "_addfinalloop", "_addnonfinalloop"), 2),
    **{"_leftrewr": 2, "_flatten": 2, "_sublabel": 3, "_eq": 3},
}


def alternatives(texts: set[str]) -> str:
    return "|".join(map(re.escape, sorted(texts, key=lambda text: (-len(text), text))))


_TOKEN = re.compile(
    r"""(?P<blank>[ \t\n]+|![^\n]*|\#[^\n]+)
    |(?P<braced>\{[^}]+\})
    |(?P<quoted>"(?>[^"\\\n]|\\.)*+"|"\\")
    |(?P<file>@(?:bin|txt|stxt|re|pl)?"[^"\n]+")
    |(?P<weight>::[-+]?[0-9]+(?:\.[0-9]+)?)
    |(?P<power>\^(?:[<>][ \t]*[0-9]+|\{[0-9]+,[0-9]+\}|[ \t]*[0-9]+(?:,[0-9]+)?))
    |(?P<dotted>\[\.(?!\#\.)|\.\])
    |(?P<call>(?:"""
    + alternatives(set(BUILT_IN))
    + r""")\()
    |(?P<operator>"""
    + alternatives(OPERATORS - {"→", "↔", ".f"} | {"?"})
    + r""")
    |(?P<name>(?>%.|(?!\.\]|\.[oOxPp]\.)[^-\ \t\n|<>%!,^:";@~\\&?$+*/_(){}\[\]])++)""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r'\\(?:u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|([tn"\\]))')


def escaped_character(match: re.Match[str]) -> str:
    if match.lastindex == 3:
        return {"t": "\t", "n": "\n"}.get(match[3], match[3])
    code = int(match[match.lastindex or 0], 16)
    return match[0] if 0xD800 <= code < 0xE000 or code < 2 else chr(code)


class Parser(TokenReader):
    hfst: ClassVar[bool] = True

    def __init__(
        self, place: Place, scope: Scope, arguments: Names[str, Node] | None = None
    ) -> None:
        self.scope = scope
        self.definitions = (
            ChainMap(dict(arguments), scope.definitions) if arguments else scope.definitions
        )
        super().__init__(place.source, list(self.tokens(place)), place.end)
        # Shared with the parsers of the functions that this one calls.
        self._calls = [0]

    def parse(self) -> Node:
        node = self.expression()
        self.expect(END, "an operator or the end of the expression")
        return node

    def tokens(self, place: Place) -> Iterator[Token]:
        source, offset, end = place
        functions = {name for name, _ in self.scope.functions}
        while offset < end:
            match = _TOKEN.match(source.text, offset, end)
            if match is None:
                character = source.text[offset]
                raise source.error(offset, f"stray '{character}'; as a symbol it is %{character}")
            kind, text = match.lastgroup or "", match[0]
            if kind == "name" and text[-2:] in _POSTFIX and text[:-2] in self.definitions:
                text = text[:-2] if text[-2:] != ".f" else text
            elif text in functions and source.text.startswith("(", match.end(), end):
                kind, text = "call", text + "("
            if kind != "blank":
                is_operator = kind in ("operator", "dotted") or text == "0"
                yield Token(text if is_operator else kind, text, offset)
            offset += len(text)

    def since(self, first: Token) -> Place:
        last = self.ahead(-1)
        return Place(self.source, first.offset, last.offset + len(last.text))

    def warn(self, token: Token, message: str) -> None:
        self.scope.warn(self.source.diagnostic(token.offset, message))

    def joined(self, operator: str, operands: list[Node], first: Token) -> Node:
        if len(operands) == 1:
            return operands[0]
        mode = self.scope.mode if operator in _COMPOSING else None
        return Node(operator, operands, mode, self.since(first))

    def expression(self) -> Node:
        return self.chain(_LOOSEST, self.rule)

    def rule(self) -> Node:
        first = self.next
        dotted = self.accept("[.")
        node = self.dotted() if dotted else self.chain(_ORDER, self.boolean)
        if self.accept("=>"):
            operands = [node]
            self.context(operands)
            while self.continues_rule():
                self.context(operands)
            return Node("restriction", operands, None, self.since(first))
        if self.next.kind in ARROWS:
            return self.replacement(first, [node], dotted)
        while self.next.kind == ",,":
            self.leave_out()
        return node

    def leave_out(self) -> None:
        reason = "it joins only rules, without brackets"
        self.warn(self.take(), f"as in foma, what follows this ,, is left out: {reason}")
        with self.nested():
            self.rule()

    def dotted(self) -> Node:
        node = self.optional()
        self.expect(".]")
        return node

    def replacement(self, first: Token, operands: list[Node], dotted: bool) -> Node:
        groups = [self.group(operands, dotted)]
        while self.next.kind == ",,":
            if self.follower() in ARROWS:
                self.take()
                groups.append(self.group(operands, self.match(operands)))
            else:
                self.leave_out()
        rule = Rule(tuple(groups), self.hfst, self.scope.faithful and not self.hfst)
        return Node("replacement", operands, rule, self.since(first))

    def match(self, operands: list[Node]) -> bool:
        dotted = self.accept("[.")
        operands.append(self.dotted() if dotted else self.chain(_ORDER, self.boolean))
        return dotted

    def group(self, operands: list[Node], dotted: bool) -> Group:
        """Mappings and then contexts. As in foma, a mapping may also follow the contexts."""
        mappings, contexts, sides = [self.mapping(operands, dotted)], [], ""
        while True:
            if self.next.kind in SIDES:
                token = self.take()
                sides = sides or token.kind
                contexts.append(self.context(operands))
            if not (follows := self.continues_rule()):
                return Group(tuple(mappings), tuple(contexts), sides or "||")
            if follows == "_" and contexts:
                contexts.append(self.context(operands))
                continue
            if contexts:
                message = "after one comma, the rules on both sides share all their contexts"
                self.warn(self.ahead(-1), f"{message}; write ,, to give each its own")
            mappings.append(self.mapping(operands, self.match(operands)))

    def continues_rule(self) -> str:
        """Take a comma if a context or a mapping follows, and not a function's next argument."""
        follows = self.follower() if self.next.kind in (",", ",,") else ""
        if not follows or (self.next.kind == ",," and follows != "_"):
            return ""
        self.take()
        return follows

    def follower(self) -> str:
        """The arrow or the `_` of what stands after the next token, if it has one."""
        distance, depth = 1, 0
        while (kind := self.ahead(distance).kind) != END and depth >= 0:
            depth += (kind in ("[", "(", "[.", "call")) - (kind in ("]", ")", ".]"))
            if not depth and kind in (",", ",,", *_LOOSEST):
                break
            if not depth and (kind == "_" or kind in ARROWS):
                return kind
            distance += 1
        return ""

    def mapping(self, operands: list[Node], dotted: bool) -> Mapping:
        if self.next.kind not in ARROWS:
            raise self.unexpected("an arrow")
        token, at = self.take(), len(operands) - 1
        if ARROWS[token.kind].from_right and self.scope.faithful and not self.hfst:
            self.warn(token, f"as in foma, {token.text} looks for its matches from the left")
        if self.next.kind in (*_STARTERS, "..."):
            operands.append(self.optional())
            if self.accept("..."):
                operands.append(self.optional())
        return Mapping(at, tuple(range(at + 1, len(operands))), ARROWS[token.kind], dotted)

    def context(self, operands: list[Node]) -> tuple[int, int]:
        operands.append(self.optional())
        self.expect("_")
        while self.accept("_"):
            pass
        operands.append(self.optional())
        return len(operands) - 2, len(operands) - 1

    def optional(self) -> Node:
        return self.chain(_ORDER, self.boolean) if self.next.kind in _STARTERS else EMPTY_STRING

    def boolean(self) -> Node:
        return self.chain(_BOOLEAN, self.concatenation)

    def concatenation(self) -> Node:
        first, items = self.next, [self.chain(_IGNORE, self.unary)]
        while self.next.kind in _STARTERS:
            items.append(self.chain(_IGNORE, self.unary))
        return self.joined("concatenation", items, first)

    def unary(self) -> Node:
        first = self.next
        if first.kind in _PREFIX:
            with self.nested():
                return Node(_PREFIX[self.take().kind], [self.unary()], None, self.since(first))
        node = self.term()
        while self.next.kind in (*_POSTFIX, "*", "+", "power", ":", "weight"):
            if self.hfst and self.next.kind in (":", "weight"):
                break
            node = self.postfix(node, first)
        return node

    def postfix(self, node: Node, first: Token) -> Node:
        token = self.take()
        if token.kind in _POSTFIX:
            return Node(_POSTFIX[token.kind], [node], None, self.since(first))
        if token.kind == ":":
            other = self.atom() if self.hfst else self.term()
            return Node("cross", [node, other], None, self.since(first))
        if token.kind != "weight":
            return Node("repetition", [node], self.bounds(token), self.since(first))
        if len(token.text) > 30:
            raise self.error(token, "this weight is too long")
        return Node("weighted", [node], float(token.text[2:]), self.since(first))

    def bounds(self, token: Token) -> tuple[int, int | None]:
        if token.kind != "power":
            return int(token.kind == "+"), None
        counts = [self.count(token, digits) for digits in re.findall("[0-9]+", token.text)]
        if ">" in token.text:
            return counts[0] + 1, None
        least, most = (0, counts[0] - 1) if "<" in token.text else (counts[0], counts[-1])
        return (least, most) if self.hfst else (max(min(least, most), 0), max(most, 0))

    def term(self) -> Node:
        first = self.next
        if self.accept("\\"):
            with self.nested():
                return Node("other_symbol", [self.term()], None, self.since(first))
        node = self.atom()
        for kind in (":", "weight") if self.hfst else ():
            if self.next.kind == kind:
                node = self.postfix(node, first)
        return node

    def atom(self) -> Node:
        if self.next.kind not in _ATOMS:
            raise self.unexpected("a symbol or a bracket")
        token = self.take()
        kind, text, _ = token
        if kind == "[" and self.accept("]"):
            return EMPTY_STRING
        if kind in ("[", "("):
            with self.nested():
                node = self.expression()
            self.expect("]" if kind == "[" else ")")
            return node if kind == "[" else self.parenthesised(node, token)
        if kind == "[.":
            with self.nested():
                return self.dotted()
        if kind in _CONSTANTS:
            return _CONSTANTS[kind]
        if kind in ("name", "quoted"):
            return self.word(token)
        if kind == "braced":
            return Node("string", (), text[1:-1], self.since(token))
        if kind == ".#.":
            return Node("boundary", (), None, self.since(token))
        if kind == "file":
            if self.scope.read is None:
                raise self.error(token, "only a script's expressions can read another file")
            form, name, _ = text[1:].split('"')
            return self.scope.read(form, name, self.since(token))
        with self.nested(), self.nested():
            return self.compound(token)

    def parenthesised(self, node: Node, first: Token) -> Node:
        return Node("repetition", [node], (0, 1), self.since(first))

    def compound(self, token: Token) -> Node:
        return self.substitution(token) if token.kind == "`" else self.call(token)

    def word(self, token: Token) -> Node:
        name = self.spelled(token)
        if name in self.definitions and (self.hfst or token.kind == "name"):
            return self.definitions[name]
        node = self.symbol(name, token)
        if token.kind == "name" and len(name) > 1 and "%" not in token.text and node.place:
            self.scope.bare.append(node)
        return node

    def spelled(self, token: Token) -> str:
        if token.kind == "quoted":
            return _ESCAPE.sub(escaped_character, token.text[1:-1])
        return unescape(token.text)

    def symbol(self, name: str, token: Token) -> Node:
        if name in ("", *EPSILON_NAMES):
            return EMPTY_STRING
        return Node("symbol", (), name, self.since(token))

    def substitution(self, first: Token) -> Node:
        self.expect("[")
        subject = self.expression()
        self.expect(",")
        old = self.substitute()
        self.expect(",")
        new = self.sequence(("name", "quoted", "0"), self.substitute)
        self.expect("]")
        return Node("substitution", [subject, old, joined("union", new)], None, self.since(first))

    def substitute(self) -> Node:
        return self.atom()

    def call(self, token: Token) -> Node:
        name, arguments = token.text[:-1], [self.expression()]
        while self.accept(","):
            arguments.append(self.expression())
        self.expect(")")
        if BUILT_IN.get(name) == len(arguments):
            return Node("built_in", arguments, name, self.since(token))
        function = self.scope.functions.get((name, len(arguments)))
        if function is None:
            raise self.error(token, self._no_function(name, len(arguments)))
        self._calls[0] += 1
        if self._calls[0] > MAX_CALLS:
            raise self.error(token, f"more than the limit of {MAX_CALLS:,} function calls")
        body = type(self)(
            function.body, self.scope, dict(zip(function.parameters, arguments, strict=True))
        )
        body._depth, body._calls, body.subject = self._depth, self._calls, f"in {name}(…): "
        return Node("call", [body.parse()], name, self.since(token))

    def _no_function(self, name: str, given: int) -> str:
        known = [*BUILT_IN.items(), *self.scope.functions]
        if counts := [str(count) for other, count in known if other == name]:
            plural = "s" * (counts != ["1"])
            return f"{name} takes {' or '.join(counts)} argument{plural}, but has {given} here"
        hint = suggestion(name, (other for other, _ in known), 0.7)
        return f"there is no function {name}" + (hint or "; before an optional part, put a space")
