"""Parses CQL, the query language of CWB and Sketch Engine, by recursive descent.

query     = choice [within] [("::" | "&") condition {"&" condition}] [within] [";"]
choice    = series {"|" series}
series    = {("<s>" | "</s>" | "(" choice ")" | ["@"] [label ":"] word) {repetition}}
word      = value | "[" [test] "]"
test      = comparisons joined by "!", "&", "|" and parentheses
condition = label "." attribute ("=" | "!=") (label "." attribute | value)
"""

import re
import unicodedata

from morpho import limits
from morpho.corpus.query import syntax
from morpho.corpus.query.lexer import Symbol, symbols
from morpho.corpus.query.values import matcher
from morpho.errors import SourceError

_COMPARISONS = ("=", "!=", "==", "!==")
_OF_THE_WORD = ("word", "form", "lemma", "lc", "lemma_lc", "token", "pos", "upos", "xpos", "tag")
_REPETITIONS = {"?": (0, 1), "*": (0, None), "+": (1, None)}


def parse(text: str) -> syntax.Query:
    """The tree of a query, or a SourceError that points at the fault."""
    return _Parser(unicodedata.normalize("NFC", text)).query()


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.ahead = list(symbols(text))[::-1]
        self.labels: list[str] = []
        self.depth = 0

    @property
    def next(self) -> Symbol:
        return self.ahead[-1]

    def accept(self, *kinds: str) -> Symbol | None:
        return self.ahead.pop() if self.next.kind in kinds else None

    def expect(self, wanted: str, *kinds: str) -> Symbol:
        if symbol := self.accept(*kinds):
            return symbol
        raise self.unexpected(wanted)

    def unexpected(self, wanted: str) -> SourceError:
        found = "the end of the query" if self.next.kind == "end" else f"'{self.next.text}'"
        return self.next.place.error(f"expected {wanted}, found {found}")

    def descend(self) -> None:
        self.depth += 1
        if self.depth > limits.MAX_QUERY_NESTING:
            raise self.next.place.error(f"nested more than {limits.MAX_QUERY_NESTING} deep")

    def query(self) -> syntax.Query:
        pattern = self.choice()
        self.within()
        conditions = []
        while self.accept("::", "&"):
            conditions.append(self.condition())
        self.within()
        self.accept(";")
        self.expect("another word or the end of the query", "end")
        return syntax.Query(self.text, pattern, tuple(self.labels), tuple(conditions))

    def within(self) -> None:
        if self.next.text == "within":
            self.ahead.pop()
            scope = self.expect("s or <s/>", "name", "boundary")
            if scope.text.strip("</> ") != "s":
                raise scope.place.error("only 'within s' is supported: a hit lies in one sentence")

    def choice(self) -> syntax.Pattern:
        self.descend()
        options = [self.series()]
        while self.accept("|"):
            options.append(self.series())
        self.depth -= 1
        return syntax.Choice(tuple(options))

    def series(self) -> syntax.Pattern:
        parts = [self.repeated()]
        while self.next.kind in ("[", "(", "@", "string", "boundary") or (
            self.next.kind == "name" and self.next.text != "within"
        ):
            parts.append(self.repeated())
        return syntax.Series(tuple(parts))

    def repeated(self) -> syntax.Pattern:
        pattern = self.element()
        if sign := self.accept(*_REPETITIONS):
            return syntax.Repeat(pattern, *_REPETITIONS[sign.kind])
        if brace := self.accept("{"):
            least = self.number()
            most = self.number() if self.accept(",") else least
            if least is None and most is None:
                raise self.unexpected("a number, as in {2}, {0,2} or {2,}")
            self.expect("'}'", "}")
            if most is not None and most < (least or 0):
                raise brace.place.error(f"the least, {least}, is more than the most, {most}")
            return syntax.Repeat(pattern, least or 0, most)
        return pattern

    def number(self) -> int | None:
        if not self.next.text.isdecimal():
            return None
        symbol = self.ahead.pop()
        if len(symbol.text) > 9 or int(symbol.text) > limits.MAX_QUERY_WORDS:
            raise symbol.place.error(
                f"a repetition may count up to {limits.MAX_QUERY_WORDS}; use * for any number"
            )
        return int(symbol.text)

    def element(self) -> syntax.Pattern:
        if self.accept("("):
            pattern = self.choice()
            self.expect("')'", ")")
            return pattern
        if boundary := self.accept("boundary"):
            tag = "".join(boundary.text.split())
            if tag not in ("<s>", "</s>"):
                raise boundary.place.error("the only boundaries are <s> and </s>")
            return syntax.Boundary(tag == "</s>")
        labels = []
        if target := self.accept("@"):
            labels.append(self.declare("target", target))
        if name := self.accept("name"):
            if not self.accept(":"):
                raise name.place.error(
                    f'a word goes in quotes, "{name.text}", and a test in brackets, '
                    '[lemma="..."]; in a shell, put the whole query in single quotes'
                )
            labels.append(self.declare(name.text, name))
        is_bare, start = self.next.kind == "string", self.next.place.offset
        test = self.word()
        only = test.tests[0] if isinstance(test, syntax.Junction) and len(test.tests) == 1 else test
        # In a longer query, each word of a token is matched by a [token=...] of its own.
        is_all = not self.text[:start].strip() and self.next.kind in ("end", ";")
        if isinstance(only, syntax.Compare) and (is_bare or (is_all and only.attribute == "token")):
            return syntax.Slot(only, tuple(labels), as_written=True)
        return syntax.Slot(test, tuple(labels))

    def declare(self, label: str, symbol: Symbol) -> str:
        if label in syntax.BUILT_IN_LABELS:
            raise symbol.place.error(f"'{label}' is a built-in label; choose another")
        if label not in self.labels:
            self.labels.append(label)
        if len(self.labels) > limits.MAX_QUERY_LABELS:
            raise symbol.place.error(f"a query may have {limits.MAX_QUERY_LABELS} labels at most")
        return label

    def word(self) -> syntax.Test:
        if self.next.kind == "string":
            place = self.next.place
            return syntax.Compare("word", self.value(), place)
        self.expect('a word, such as "libro" or [pos="NOUN"]', "[")
        if self.accept("]"):
            return syntax.Junction(True, ())
        test = self.test()
        self.expect("'&', '|' or ']'", "]")
        return test

    def test(self) -> syntax.Test:
        options: list[syntax.Test] = []
        while not options or self.accept("|"):
            factors = [self.factor()]
            while self.accept("&"):
                factors.append(self.factor())
            options.append(syntax.Junction(True, tuple(factors)))
        return options[0] if len(options) == 1 else syntax.Junction(False, tuple(options))

    def factor(self) -> syntax.Test:
        self.descend()
        test: syntax.Test
        if self.accept("!"):
            test = syntax.Not(self.factor())
        elif self.accept("("):
            test = self.test()
            self.expect("'&', '|' or ')'", ")")
        else:
            name = self.expect("an attribute, such as word, lemma, pos or Gender", "name")
            test = self.comparison(name)
        self.depth -= 1
        return test

    def comparison(self, name: Symbol) -> syntax.Test:
        test: syntax.Test
        if self.next.text in ("contains", "matches"):
            is_any, value = self.ahead.pop().text == "contains", self.value()
            one = f"(?:{re.escape(value.text) if value.literal else value.text})"
            # As in CWB: some member of a set fits, or all do.
            text = f"(?:.*[|,])?{one}(?:[|,].*)?" if is_any else f"{one}(?:[|,]{one})*"
            return syntax.Compare(name.text, value._replace(text=text, literal=False), name.place)
        sign = self.expect("'=' or '!='", *_COMPARISONS).kind
        if self.next.kind == "name" and self.next.text in _OF_THE_WORD:
            test = syntax.Agree(name.text, self.ahead.pop().text, name.place)
        else:
            test = syntax.Compare(name.text, self.value(sign.endswith("==")), name.place)
        return syntax.Not(test) if sign.startswith("!") else test

    def value(self, literal: bool = False) -> syntax.Value:
        string = self.expect("a value in quotes", "string")
        flags = ""
        if given := self.accept("flags"):
            flags = given.text[1:]
            if not flags or flags.strip("cdl"):
                raise given.place.error("the flags are %c (case), %d (diacritics) and %l (literal)")
        literal = literal or "l" in flags
        quote = string.text[0]
        text = re.sub(
            rf"\\.|{quote}{quote}", lambda m: _unescape(m[0], quote, literal), string.text[1:-1]
        )
        value = syntax.Value(text, literal, "c" in flags, "d" in flags)
        try:
            matcher(value)
        except (re.error, OverflowError, RecursionError, ValueError) as fault:
            offset = string.place.offset + 1 + min(getattr(fault, "pos", 0) or 0, len(text))
            raise syntax.Place(self.text, offset).error(
                f"bad regular expression: {getattr(fault, 'msg', fault)}; "
                "add %l after the string to match it literally"
            ) from None
        return value

    def condition(self) -> syntax.Condition:
        left = self.reference()
        sign = self.expect("'=' or '!='", *_COMPARISONS).kind
        right = self.value(sign.endswith("==")) if self.next.kind == "string" else self.reference()
        return syntax.Condition(left, not sign.startswith("!"), right)

    def reference(self) -> syntax.Reference:
        label = self.expect("a label and an attribute, such as a.lemma", "name")
        if label.text not in (*self.labels, *syntax.BUILT_IN_LABELS):
            raise label.place.error(
                f"no word has the label '{label.text}'; write {label.text}:[...]"
            )
        self.expect("'.' and an attribute", ".")
        name = self.expect("an attribute", "name")
        return syntax.Reference(label.text, name.text, name.place)


def _unescape(escape: str, quote: str, literal: bool) -> str:
    """A regular expression keeps its backslashes; a literal loses those before a quote or one."""
    if escape[1] == quote or (literal and escape[1] == "\\"):
        return escape[1]
    return escape
