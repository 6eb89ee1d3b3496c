"""Parsed lexc as a lexicon."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from twolevel.automata.graph import Transducer
from twolevel.diagnostics import Diagnostic, Warn
from twolevel.expressions.tree import Node, Place
from twolevel.lexc.builder import build_lexicon
from twolevel.lexc.checks import check_lexc
from twolevel.lexc.parser import Lexc
from twolevel.lexicon import Lexicon
from twolevel.symbols import SymbolTable

if TYPE_CHECKING:
    from twolevel.calculus.machine import Calculus, Machine
    from twolevel.rules.ruleset import RuleSet


class LexcLexicon(Lexicon):
    def __init__(self, lexc: Lexc, warn: Warn) -> None:
        check_lexc(lexc, warn)
        self.lexc, self.root, self.entries = lexc, lexc.root, lexc.entries()
        self.places = {
            name: Place(source, at, at) for name, (source, at, _) in lexc.lexicons.items()
        }
        # In foma, the script's own calculus compiles the regular expressions.
        self._trees: Sequence[Node] = [e.regex for e in self.entries if e.regex] * lexc.foma

    def __call__(
        self, calculus: "Calculus", *operands: "Machine", marked: bool = False
    ) -> "Machine":
        from twolevel.calculus.networks import from_transducer

        table = SymbolTable()
        machines = dict(zip(self._trees, operands, strict=True)) if self.lexc.foma else None
        transducer = build_lexicon(self.lexc, table, marked=marked, machines=machines)
        return from_transducer(calculus, transducer, table.names).tidied()

    def transducer(self, table: SymbolTable, *, marked: bool = False) -> Transducer:
        return build_lexicon(self.lexc, table, marked=marked)

    def node(self) -> Node:
        return Node("computed", self._trees, self, self.places[self.root])

    def lint(self, rules: "RuleSet | None") -> Iterator[Diagnostic]:
        from twolevel.lexc.lint import undeclared_tags, unreachable_lexicons

        yield from unreachable_lexicons(self.lexc)
        yield from undeclared_tags(self.lexc, rules)
