"""The output formats of `analyse` and `generate`.

Each module renders one input as text that ends in a line break, and reads that text back.
Only the module of the format in use is imported.
"""

from collections.abc import Callable, Sequence
from importlib import import_module

from morpho.analysis.reading import Reading
from morpho.errors import UsageError

__all__ = ["ANALYSIS_FORMATS", "GENERATION_FORMATS", "analysis_renderer", "generation_renderer"]

ANALYSIS_FORMATS = ("tsv", "xerox", "jsonl", "cg3", "apertium", "lemmas")
GENERATION_FORMATS = ("tsv", "xerox", "jsonl")

AnalysisRenderer = Callable[[str, Sequence[Reading]], str]
GenerationRenderer = Callable[[str, Sequence[tuple[str, Reading]]], str]


def analysis_renderer(name: str) -> AnalysisRenderer:
    """The function that renders a form and its readings."""
    _check(name, ANALYSIS_FORMATS)
    renderer: AnalysisRenderer = import_module(f"{__name__}.{name}").render
    return renderer


def generation_renderer(name: str) -> GenerationRenderer:
    """The function that renders a query and its forms, each with its reading."""
    _check(name, GENERATION_FORMATS)
    renderer: GenerationRenderer = import_module(f"{__name__}.{name}").render_forms
    return renderer


def _check(name: str, names: tuple[str, ...]) -> None:
    if name not in names:
        raise UsageError(f"no format {name!r}; choose from {', '.join(names)}")
