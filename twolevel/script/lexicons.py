"""What `read lexc` puts on the stack."""

from collections.abc import Sequence

from twolevel.diagnostics import Source, Warn
from twolevel.expressions.scope import Scope
from twolevel.expressions.tree import Node
from twolevel.lexc.foma import parse_foma_lexc
from twolevel.lexc.lexicon import LexcLexicon
from twolevel.lexc.parser import parse_lexc


def foma_lexicon(source: Source, scope: Scope, align: bool) -> Node:
    lexc = parse_foma_lexc(source, scope)
    lexc.align = align
    return LexcLexicon(lexc, scope.warn).node()


def hfst_lexicon(sources: Sequence[Source], warn: Warn) -> Node:
    return LexcLexicon(parse_lexc(sources, warn), warn).node()
