"""A lexc lexicon as a node of a tree."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from twolevel.calculus.machine import Calculus, Machine
from twolevel.calculus.networks import from_transducer
from twolevel.diagnostics import Source, Warn
from twolevel.expressions.scope import Scope
from twolevel.expressions.tree import Node, Place
from twolevel.lexc.builder import build_lexicon
from twolevel.lexc.checks import check_lexc
from twolevel.lexc.parser import Entry, Lexc, parse_lexc
from twolevel.symbols import SymbolTable


@dataclass(eq=False)
class Lexicon:
    """Builds the machine. The operands are the expressions that the script's calculus compiles."""

    lexc: Lexc
    trees: Sequence[Node] = ()

    @cached_property
    def entries(self) -> list[Entry]:
        return self.lexc.entries()

    def __call__(self, calculus: Calculus, *operands: Machine, marked: bool = False) -> Machine:
        table = SymbolTable()
        machines = dict(zip(self.trees, operands, strict=True)) if self.lexc.foma else None
        transducer = build_lexicon(self.lexc, table, marked=marked, machines=machines)
        return from_transducer(calculus, transducer, table.names).tidied()


def foma_lexicon(source: Source, scope: Scope, align: bool) -> Node:
    from twolevel.lexc.foma import parse_foma_lexc

    lexc = parse_foma_lexc(source, scope)
    lexc.align = align
    return _node(lexc, [entry.regex for entry in lexc.entries() if entry.regex], scope.warn)


def hfst_lexicon(sources: Sequence[Source], warn: Warn) -> Node:
    return _node(parse_lexc(sources, warn), [], warn)


def _node(lexc: Lexc, trees: list[Node], warn: Warn) -> Node:
    check_lexc(lexc, warn)
    source, offset, _ = lexc.lexicons[lexc.root]
    return Node("computed", trees, Lexicon(lexc, trees), Place(source, offset, offset))
