"""Form lists and dictionaries: tables, the Pisa text format and front-coded files.

The names are imported on first use, so that a command that only declares the options of a list
starts without the readers.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from morpho.dictionary.codes import count_codes, rename_codes
    from morpho.dictionary.comparison import diff
    from morpho.dictionary.editable import Dictionary, edit
    from morpho.dictionary.entry import Entry
    from morpho.dictionary.fcd.reader import PackedDictionary
    from morpho.dictionary.options import ListOptions
    from morpho.dictionary.search import consult, open_dictionary, select
    from morpho.dictionary.sources import read_entries
    from morpho.dictionary.summary import statistics

__all__ = [
    "Dictionary", "Entry", "ListOptions", "PackedDictionary", "consult", "count_codes", "diff",
    "edit", "open_dictionary", "read_entries", "rename_codes", "select", "statistics",
]  # fmt: skip

_HOMES = {
    "codes": "count_codes rename_codes",
    "comparison": "diff",
    "editable": "Dictionary edit",
    "entry": "Entry",
    "fcd.reader": "PackedDictionary",
    "options": "ListOptions",
    "search": "consult open_dictionary select",
    "sources": "read_entries",
    "summary": "statistics",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
