"""From sources to one transducer: the lexicon is built, then walked together with the rules."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from twolevel.automata.graph import TooLarge, TooManySymbols
from twolevel.diagnostics import Diagnostic, GrammarError, Source, Warn, ignore
from twolevel.lexicon import EVERYTHING, Selection
from twolevel.limits import MAX_STATES, MAX_SYMBOLS
from twolevel.network import Network
from twolevel.parts import read_parts


def compile_grammar(
    lexc: Sequence[Source],
    rules: Sequence[Source] = (),
    *,
    resolve: bool = False,
    selection: Selection = EVERYTHING,
    warn: Warn | None = None,
) -> Network:
    """The minimal transducer from analyses (upper side) to surface forms (lower side).

    The `lexc` sources form one lexicon; a name that ends in .lexd, .dix or .acx is read as such.
    All `rules` (twolc, or PC-KIMMO if the name ends in .rul) apply to it in parallel, after those
    of .twoc files have constrained its analysis side. With `resolve`, the more specific of two
    conflicting left-arrow rules wins. Doubtful input goes to `warn`; bad input raises GrammarError.
    """
    warn = warn or ignore
    if not lexc:
        name = rules[0].name if rules else ""
        raise GrammarError(Diagnostic("rules need a lexicon (.lexc) to apply to", name))
    with building(lexc[0]):
        parts = read_parts(lexc, rules, resolve, selection, warn)
        assert parts.lexicon
        table = parts.table()
        result = parts.lexicon.transducer(table)
        if parts.constraints:
            result = parts.constraints.above(result, table).minimized(MAX_STATES)
        if parts.rules:
            lexical = {table.names[lower] for _, lower, _ in result.labels}
            for found in [found for name, found in parts.rules.feeding if name not in lexical][:1]:
                warn(found)
            result = parts.rules.applied(result, table).minimized(MAX_STATES)
    if not result.graph.finals:
        warn(Diagnostic("the grammar has no words: no path leads from its root to #", lexc[0].name))
    network = result.network(table.names)
    network.letters = parts.lexicon.letters
    return network


@contextmanager
def building(source: Source) -> Iterator[None]:
    """Name the grammar that outgrows the limit. Entries hold no cycles, so collection can wait."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    except TooLarge as error:
        message = f"the grammar grows past the limit of {MAX_STATES:,} states"
        if isinstance(error, TooManySymbols):
            message = f"the grammar has more than the limit of {MAX_SYMBOLS:,} symbols"
        raise GrammarError(Diagnostic(message, source.name)) from None
    finally:
        if collecting:
            gc.enable()
