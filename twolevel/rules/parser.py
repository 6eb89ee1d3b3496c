"""Parses twolc: its sections, its rules and their regular expressions."""

import math
import re
from itertools import product

from twolevel.diagnostics import Source, Warn, check_characters
from twolevel.expressions.tokens import END, Token, TokenReader
from twolevel.expressions.tree import Node, joined
from twolevel.limits import MAX_RULE_CASES
from twolevel.rules.lexer import SECTIONS, sides, tokenize
from twolevel.rules.names import Names, symbol
from twolevel.rules.syntax import Case, Rule, Twolc

_BOOLEAN = {"|": "union", "&": "intersection", "-": "difference"}
_PREFIX = {"~": "complement", "\\": "other_symbol", "$": "containing", "$.": "containing_once"}
_BRACKETS = {"[": "]", "{": "}", "(": ")"}
_STARTERS = {"pair", "symbol", *_PREFIX, *_BRACKETS}
_ARROWS = ("=>", "<=", "<=>", "/<=")
_LONG_ARROWS = {"==>": "=>", "<==": "<=", "<==>": "<=>", "/<==": "/<="}


def parse_twolc(source: Source, warn: Warn) -> Twolc:
    check_characters(source, warn)
    return _Parser(source, warn).grammar()


class _Parser(TokenReader):
    def __init__(self, source: Source, warn: Warn) -> None:
        super().__init__(source, tokenize(source), len(source.text.rstrip()))
        self._warn = warn
        self._result = Twolc()
        self._names = Names(source, self._result.pairs)

    def grammar(self) -> Twolc:
        while not self.accept("Rules"):
            self.subject = ""
            if self.next.kind not in SECTIONS:
                raise self.unexpected(f"a section ({', '.join(SECTIONS)})")
            section = self.take().kind
            if section == "Alphabet":
                self.alphabet()
            elif section in ("Sets", "Definitions"):
                while self.next.kind == "symbol":
                    self.naming(section)
            else:
                listed = [symbol(token.text) for token in self.symbols()]
                self._result.diacritics += listed if section == "Diacritics" else []
                self.close(f"the {section} section")
        while self.next.kind != END:
            self.rule()
        return self._result

    def close(self, what: str) -> None:
        if self.next.kind != ";":
            if self.next.kind in (*SECTIONS, "name", "where", "except", "_", END) or (
                self.ahead(1).kind == "="
            ):
                last = self.ahead(-1)
                end = last._replace(offset=last.offset + len(last.text))
                raise self.error(end, f"missing ';' at the end of {what}")
            text = self.next.text
            hint = f" (as a symbol it is %{text})" if len(text) == 1 else ""
            raise self.unexpected(f"';' at the end of {what}{hint}")
        while self.accept(";"):
            pass

    def symbols(self) -> list[Token]:
        tokens = []
        while self.next.kind == "symbol" and self.ahead(1).kind != "=":
            tokens.append(self.take())
        return tokens

    def alphabet(self) -> None:
        while self.next.kind in ("pair", "symbol"):
            token = self.take()
            if "?" in sides(token):
                raise self.error(token, "a pair in the Alphabet needs a symbol on each side")
            if sides(token) == ("0", "0"):
                message = "0 is the empty string, and is left out; the digit is %0"
                self._warn(self.source.diagnostic(token.offset, message))
            self._names.declare(*sides(token))
        self.close("the Alphabet")

    def naming(self, section: str) -> None:
        _, name, start = self.take()
        self.subject = f"in the definition of {name}: "
        self.expect("=")
        if section == "Definitions":
            tree = self._names.resolve(self.expression(), [{}])[0]
            if name in self._names.sets:
                message = f"{name} is already a set, so this definition is not used"
                self._warn(self.source.diagnostic(start, message))
            else:
                self._names.definitions[name] = tree
        else:
            tokens = self.symbols()
            for token in tokens:
                if token.text == "#":
                    message = "a bare # in a set matches nothing; write %# or .#."
                    self._warn(self.source.diagnostic(token.offset, message))
            members = (member for token in tokens for member in self._names.members(token.text))
            self._names.sets[name] = list(members)
            if len(self._names.sets[name]) > 100 * MAX_RULE_CASES:
                raise self.error(tokens[0], "this set is too large")
        self.close("the definition")

    def rule(self) -> None:
        self.subject = ""
        token = self.expect("name", "a rule name in double quotes")
        rule = Rule(" ".join(token.text[1:-1].split()), self.source, token.offset)
        self.subject = f'in rule "{rule.name[:80]}": '
        if self.accept("<["):
            centre = self.expression()
            self.expect("]>")
        else:
            centre = self.expression()
        if self.next.kind not in (*_ARROWS, *_LONG_ARROWS):
            raise self.unexpected("an arrow (=>, <=, <=> or /<=)")
        arrow = self.take().kind
        contexts = self.contexts()
        if not contexts.operands:
            self._warn(rule.diagnostic(f'rule "{rule.name}" has no context'))
        if self.accept("except"):
            contexts = Node("difference", [contexts, self.contexts()])
        bindings = self.where() if self.next.kind == "where" else [{}]
        for case in self._names.resolve(Node("rule", [centre, contexts]), bindings):
            short = _LONG_ARROWS.get(arrow, arrow)
            self._result.cases.append(Case(rule, short, arrow != short, *case.operands))

    def contexts(self) -> Node:
        """There may be none, as when all are commented out."""
        contexts = []
        while self.next.kind not in ("except", "where", "name", END):
            left = self.expression()
            self.expect("_", "'_' in the context")
            contexts.append(Node("context", [left, self.expression()]))
            self.close("the context")
        return joined("union", contexts)

    def where(self) -> list[dict[str, str]]:
        keyword = self.take()
        bindings: list[dict[str, str]] = [{}]
        while self.next.kind != ";":
            block = self.variables()
            if len(bindings) * len(block) > MAX_RULE_CASES:
                raise self.error(keyword, f"more than the limit of {MAX_RULE_CASES:,} cases")
            bindings = [earlier | later for earlier in bindings for later in block]
            if not self.accept("and"):
                break
        self.close("the where clause")
        return bindings

    def variables(self) -> list[dict[str, str]]:
        values: dict[str, list[str]] = {}
        while not values or self.next.kind == "symbol":
            name = self.expect("symbol", "a variable")
            self.expect("in")
            if self.accept("("):
                listed = self.symbols()
                self.expect(")")
            else:
                listed = [self.expect("symbol", "a set or a list in brackets")]
            values[name.text] = [
                value for item in listed for value in self._names.members(item.text)
            ]
        lengths = [len(listed) for listed in values.values()]
        mode = self.take() if self.next.kind in ("matched", "mixed", "freely") else name
        if mode.kind == "matched":
            if len(set(lengths)) > 1:
                counts = ", ".join(f"{key} has {len(listed)}" for key, listed in values.items())
                raise self.error(mode, f"matched variables need as many values each: {counts}")
            choices = [(index,) * len(values) for index in range(lengths[0])]
        else:
            if math.prod(lengths) > MAX_RULE_CASES:
                raise self.error(mode, f"more than the limit of {MAX_RULE_CASES:,} cases")
            choices = list(product(*map(range, lengths)))
            if mode.kind == "mixed":
                choices = [choice for choice in choices if len(set(choice)) == len(choice)]
        return [
            {key: values[key][index] for key, index in zip(values, choice, strict=True)}
            for choice in choices
        ]

    def expression(self) -> Node:
        return self.chain(_BOOLEAN, self.concatenation)

    def concatenation(self) -> Node:
        items = []
        while self.next.kind in _STARTERS and self.ahead(1).kind != "=":
            items.append(self.chain({"/": "ignoring"}, self.repeated))
        return joined("concatenation", items)

    def repeated(self) -> Node:
        node = self.prefixed()
        while self.next.kind in ("*", "+"):
            node = self.powers(Node("repetition", [node], (int(self.take().kind == "+"), None)))
        return node

    def prefixed(self) -> Node:
        """Unlike in lexc, a prefix binds tighter than a star: `~a*` is `[~a]*`."""
        if self.next.kind not in _STARTERS:
            raise self.unexpected("a pair or a bracket")
        token = self.take()
        if token.text == ".#." and self.source.text.startswith(":", token.offset + 3):
            message = "this is the edge of the word and then one more pair; the edge alone is .#."
            self._warn(self.source.diagnostic(token.offset, message))
        if token.kind in ("pair", "symbol"):
            return self.powers(Node("token", value=token))
        with self.nested():
            if token.kind in _PREFIX:
                return Node(_PREFIX[token.kind], [self.prefixed()])
            node = self.expression()
        self.expect(_BRACKETS[token.kind])
        return self.powers(Node("repetition", [node], (0, 1)) if token.kind == "(" else node)

    def powers(self, node: Node) -> Node:
        while self.accept("^"):
            if not re.fullmatch("[0-9]+(,[0-9]+)?", self.next.text):
                raise self.unexpected("a count, such as ^2 or ^1,3")
            token = self.take()
            counts = [self.count(token, digits) for digits in token.text.split(",")]
            node = Node("repetition", [node], (counts[0], counts[-1]))
        return node
