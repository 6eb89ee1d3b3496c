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
    "Dictionary",
    "Entry",
    "ListOptions",
    "PackedDictionary",
    "consult",
    "count_codes",
    "diff",
    "edit",
    "open_dictionary",
    "read_entries",
    "rename_codes",
    "select",
    "statistics",
]

_HOMES = {
    "Dictionary": "editable",
    "Entry": "entry",
    "ListOptions": "options",
    "PackedDictionary": "fcd.reader",
    "consult": "search",
    "count_codes": "codes",
    "diff": "comparison",
    "edit": "editable",
    "open_dictionary": "search",
    "read_entries": "sources",
    "rename_codes": "codes",
    "select": "search",
    "statistics": "summary",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
