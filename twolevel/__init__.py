"""The finite-state toolkit: lexicons, two-level rules and scripts, compiled and explained.

It takes text, never paths. Each name is imported when it is first used, so that a program which
only needs `Network` does not pay for the compiler.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from twolevel.automata.paths import paths, random_paths, summarise
    from twolevel.calculus.relation import Relation, regex
    from twolevel.compiler import compile_grammar
    from twolevel.conversion import from_pynini, to_pynini
    from twolevel.diagnostics import Diagnostic, GrammarError, Source
    from twolevel.formats.att import read_att, write_att
    from twolevel.formats.dot import draw, to_svg
    from twolevel.grammar import Grammar
    from twolevel.lexicon import Selection
    from twolevel.network import Network
    from twolevel.tools.results import Change, Route, Step, Stop, Trace

__all__ = [
    "Change", "Diagnostic", "Grammar", "GrammarError", "Network", "Relation", "Route",
    "Selection", "Source", "Step", "Stop", "Trace", "compile_grammar", "draw", "from_pynini",
    "paths", "random_paths", "read_att", "regex", "summarise", "to_pynini", "to_svg", "write_att",
]  # fmt: skip

_HOMES = {
    "automata.paths": "paths random_paths summarise",
    "calculus.relation": "Relation regex",
    "compiler": "compile_grammar",
    "conversion": "from_pynini to_pynini",
    "diagnostics": "Diagnostic GrammarError Source",
    "formats.att": "read_att write_att",
    "formats.dot": "draw to_svg",
    "grammar": "Grammar",
    "lexicon": "Selection",
    "network": "Network",
    "tools.results": "Change Route Step Stop Trace",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
