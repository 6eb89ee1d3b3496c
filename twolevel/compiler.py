"""From sources to one transducer: the lexicon is built, then walked together with the rules."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from twolevel.automata.graph import TooLarge, Transducer
from twolevel.diagnostics import Diagnostic, GrammarError, Source, Warn, ignore
from twolevel.lexc.builder import build_lexicon
from twolevel.lexc.checks import check_lexc
from twolevel.lexc.parser import parse_lexc
from twolevel.limits import MAX_STATES
from twolevel.network import Network
from twolevel.rules.ruleset import compile_rules
from twolevel.symbols import SymbolTable


def compile_grammar(
    lexc: Sequence[Source],
    rules: Sequence[Source] = (),
    *,
    resolve: bool = False,
    warn: Warn | None = None,
) -> Network:
    """The minimal transducer from analyses (upper side) to surface forms (lower side).

    The `lexc` sources form one lexicon, and all `rules` (twolc, or PC-KIMMO if the name ends in
    .rul) apply to it in parallel. With `resolve`, the more specific of two conflicting left-arrow
    rules wins. Doubtful input is passed to `warn`; bad input raises GrammarError.
    """
    warn = warn or ignore
    if not lexc:
        name = rules[0].name if rules else ""
        raise GrammarError(Diagnostic("rules need a lexicon (.lexc) to apply to", name))
    with building(lexc[0]):
        parsed = parse_lexc(lexc, warn)
        check_lexc(parsed, warn)
        ruleset = compile_rules(rules, resolve, warn) if rules else None
        table = SymbolTable(ruleset.alphabet.symbols if ruleset else ())
        result = build_lexicon(parsed, table)
        if ruleset:
            graph, labels = ruleset.applied(result, table)
            result = Transducer(graph.minimized(MAX_STATES), labels)
    if not result.graph.finals:
        warn(Diagnostic("the grammar has no words: no path leads from its root to #", lexc[0].name))
    return result.network(table.names)


@contextmanager
def building(source: Source) -> Iterator[None]:
    """Name the grammar that outgrows the limit. Entries hold no cycles, so collection can wait."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    except TooLarge:
        message = f"the grammar grows past the limit of {MAX_STATES:,} states"
        raise GrammarError(Diagnostic(message, source.name)) from None
    finally:
        if collecting:
            gc.enable()
