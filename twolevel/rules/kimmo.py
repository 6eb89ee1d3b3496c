"""Reads PC-KIMMO `.rul` files, in which each rule is already a state table.

    RULE "n:m only before p" 2 3
        n  p  @
        m  p  @
    1:  2  1  1
    2.  0  1  0

A colon marks a final state, and 0 rejects. The feasible pairs are those that some column spells
out, and a pair that fits several columns belongs to the one that fits the fewest pairs.
"""

import re
from array import array
from dataclasses import dataclass, field
from typing import NamedTuple

from twolevel.diagnostics import Source
from twolevel.expressions.tokens import END, Token, TokenReader
from twolevel.network import EPSILON
from twolevel.rules.alphabet import EDGE, Alphabet, members
from twolevel.rules.syntax import Pair, Pattern, Rule
from twolevel.rules.table import DEAD, Constraint, Table
from twolevel.symbols import BOUNDARY

_KEYWORDS = ("ALPHABET", "NULL", "ANY", "BOUNDARY", "SUBSET", "RULE", "END")


class StateTable(NamedTuple):
    rule: Rule
    columns: list[Pattern]
    rows: list[list[int]]
    finals: bytes

    def constraint(self, alphabet: Alphabet) -> Constraint:
        masks = [alphabet.matching(column) & alphabet.everything for column in self.columns]
        named = sum(1 << pair for pair in members(alphabet.hidden) if self._names(alphabet, pair))
        # Two more columns: pairs that fit none are rejected, and unseen ones change nothing.
        rejected, unseen = len(masks), len(masks) + 1
        columns = array("i", [rejected]) * (len(alphabet.pairs) + 1)
        columns[EDGE] = unseen
        for column in sorted(range(len(masks)), key=lambda n: (-masks[n].bit_count(), -n)):
            for pair in members(masks[column]):
                columns[pair] = column
        for pair in members(alphabet.hidden & ~named):
            columns[pair] = unseen
        moves = array("i")
        for state, row in enumerate(self.rows):
            moves.extend([*(target - 1 for target in row), DEAD, state])
        return Constraint(Table(columns, unseen + 1, moves, self.finals), (self.rule,), "", "")

    def _names(self, alphabet: Alphabet, pair: int) -> bool:
        return any(alphabet.pairs[pair][0] in (column.lexical or ()) for column in self.columns)


@dataclass
class Kimmo:
    pairs: dict[Pair, None] = field(default_factory=dict)
    tables: list[StateTable] = field(default_factory=list)

    def constraints(self, alphabet: Alphabet) -> list[Constraint]:
        constraints = [table.constraint(alphabet) for table in self.tables]
        if any(lexical == EPSILON for lexical, _ in self.pairs):
            # Unlike twolc, PC-KIMMO inserts nothing outside the word's edges.
            columns = array("i", [0]) * (len(alphabet.pairs) + 1)
            columns[EDGE] = 1
            inside = Table(columns, 2, array("i", [DEAD, 1, 1, 2, DEAD, DEAD]), b"\0\0\1")
            constraints.append(Constraint(inside, (), "", ""))
        return constraints


def parse_kimmo(source: Source) -> Kimmo:
    return _Parser(source).file()


def _token_pattern(comment: str) -> re.Pattern[str]:
    comment = re.escape(comment)
    return re.compile(
        rf"COMMENT\s+(?P<comment>\S)|{comment}[^\n]*"
        rf"|RULE(?:\s+|(?=\W))(?P<quote>\S)(?P<name>[^\n]*?)(?P=quote)"
        rf"|(?P<word>[0-9]+[:.](?=[0-9])|[^\s{comment}]+)"
    )


def _tokens(source: Source) -> list[Token]:
    """A COMMENT declaration holds from where it stands. Ctrl-Z ends a DOS file."""
    text = source.text.partition("\x1a")[0]
    pattern, offset, tokens = _token_pattern(";"), 0, []
    while match := pattern.search(text, offset):
        if match["comment"]:
            pattern = _token_pattern(match["comment"])
        elif match["quote"]:
            tokens.append(Token("RULE", match["name"], match.start()))
        elif word := match["word"]:
            tokens.append(Token(word if word in _KEYWORDS else "word", word, match.start()))
        offset = match.end()
    return tokens


class _Parser(TokenReader):
    def __init__(self, source: Source) -> None:
        super().__init__(source, _tokens(source), len(source.text.rstrip()))
        self._result = Kimmo()
        self._meanings: dict[str, frozenset[str] | None] = {}
        self._plain: set[str] = set()

    def file(self) -> Kimmo:
        if self.next.kind != "ALPHABET":
            raise self.unexpected("ALPHABET")
        while self.next.kind not in ("END", END):
            self.subject = ""
            if self.next.kind == "word":
                raise self.unexpected(f"one of {', '.join(_KEYWORDS)}")
            keyword = self.take()
            if keyword.kind == "RULE":
                self._rule(keyword)
            elif keyword.kind == "ALPHABET":
                while self.next.kind == "word":
                    name = self.take().text
                    self._symbol(name, name)
            else:
                self._declaration(keyword.kind, self.expect("word", "a name").text)
        return self._result

    def _symbol(self, written: str, meaning: str) -> None:
        self._meanings[written] = frozenset([meaning])
        self._plain.add(written)

    def _declaration(self, keyword: str, name: str) -> None:
        if keyword in ("NULL", "BOUNDARY"):
            self._symbol(name, EPSILON if keyword == "NULL" else BOUNDARY)
            return
        listed: set[str] = set()
        while keyword == "SUBSET" and self.next.kind == "word":
            listed |= self._meaning(self.take()) or set()
        self._meanings[name] = frozenset(listed) if keyword == "SUBSET" else None
        self._plain.discard(name)

    def _meaning(self, token: Token) -> frozenset[str] | None:
        if token.text not in self._meanings:
            raise self.error(token, f"{token.text} is neither in the ALPHABET nor a SUBSET")
        return self._meanings[token.text]

    def _number(self, wanted: str, least: int, most: int) -> int:
        text = self.next.text
        if not re.fullmatch("[0-9]{1,9}", text) or not least <= int(text) <= most:
            raise self.unexpected(wanted)
        return int(self.take().text)

    def _rule(self, keyword: Token) -> None:
        rule = Rule(keyword.text.strip(), self.source, keyword.offset)
        self.subject = f'in rule "{rule.name}": '
        height = self._number("the number of states", 1, len(self.source.text))
        width = self._number("the number of columns", 1, len(self.source.text))
        headers = [self.expect("word", "a column header") for _ in range(2 * width)]
        columns = [
            self._column(*pair) for pair in zip(headers[:width], headers[width:], strict=True)
        ]
        rows, finals = [], bytearray()
        for state in range(1, height + 1):
            if self.next.text not in (f"{state}:", f"{state}."):
                raise self.unexpected(f"row '{state}:' or '{state}.'")
            finals.append(self.take().text.endswith(":"))
            rows.append([self._number(f"a state from 0 to {height}", 0, height) for _ in columns])
        self._result.tables.append(StateTable(rule, columns, rows, bytes(finals)))

    def _column(self, above: Token, below: Token) -> Pattern:
        lexical, surface = self._meaning(above), self._meaning(below)
        if lexical and surface and {above.text, below.text} <= self._plain:
            pair = min(lexical), min(surface)
            if BOUNDARY not in pair and pair != (EPSILON, EPSILON):
                self._result.pairs[pair] = None
        return Pattern(lexical, surface, False, f"{above.text}:{below.text}", above.offset)
