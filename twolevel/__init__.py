"""The finite-state toolkit: lexc lexicons and two-level rules, compiled and explained.

It takes text, never paths. Each name is imported when it is first used, so that a program which
only needs `Network` does not pay for the compiler.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from twolevel.compiler import compile_grammar
    from twolevel.conversion import from_pynini, to_pynini
    from twolevel.diagnostics import Diagnostic, GrammarError, Source
    from twolevel.formats.att import read_att, write_att
    from twolevel.grammar import Grammar
    from twolevel.network import Network
    from twolevel.tools.drawing import draw, to_svg
    from twolevel.tools.paths import paths, random_paths, summarise
    from twolevel.tools.results import Route, Step, Stop, Trace

_HOMES = {
    "Diagnostic": "diagnostics",
    "Grammar": "grammar",
    "GrammarError": "diagnostics",
    "Network": "network",
    "Route": "tools.results",
    "Source": "diagnostics",
    "Step": "tools.results",
    "Stop": "tools.results",
    "Trace": "tools.results",
    "compile_grammar": "compiler",
    "draw": "tools.drawing",
    "from_pynini": "conversion",
    "paths": "tools.paths",
    "random_paths": "tools.paths",
    "read_att": "formats.att",
    "summarise": "tools.paths",
    "to_pynini": "conversion",
    "to_svg": "tools.drawing",
    "write_att": "formats.att",
}
__all__ = [
    "Diagnostic",
    "Grammar",
    "GrammarError",
    "Network",
    "Route",
    "Source",
    "Step",
    "Stop",
    "Trace",
    "compile_grammar",
    "draw",
    "from_pynini",
    "paths",
    "random_paths",
    "read_att",
    "summarise",
    "to_pynini",
    "to_svg",
    "write_att",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'twolevel' has no attribute '{name}'")
    return getattr(import_module(f"twolevel.{_HOMES[name]}"), name)
