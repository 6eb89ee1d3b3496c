"""The finite-state toolkit: lexc lexicons and two-level rules, compiled and explained.

It takes text, never paths. Each name is imported when it is first used, so that a program which
only needs `Network` does not pay for the compiler.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from twolevel.compiler import compile_grammar
    from twolevel.diagnostics import Diagnostic, GrammarError, Source
    from twolevel.network import Network

_HOMES = {
    "Diagnostic": "diagnostics",
    "GrammarError": "diagnostics",
    "Network": "network",
    "Source": "diagnostics",
    "compile_grammar": "compiler",
}
__all__ = ["Diagnostic", "GrammarError", "Network", "Source", "compile_grammar"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'twolevel' has no attribute '{name}'")
    return getattr(import_module(f"twolevel.{_HOMES[name]}"), name)
