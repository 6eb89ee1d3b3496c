"""Form lists and dictionaries: tables, the Pisa text format and front-coded files.

The names are imported on first use, so that a command that only declares the options of a list
starts without the readers.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from morpho.dictionary.entry import Entry
    from morpho.dictionary.fcd.reader import PackedDictionary
    from morpho.dictionary.options import ListOptions
    from morpho.dictionary.sources import read_entries

__all__ = ["Entry", "ListOptions", "PackedDictionary", "read_entries"]

_HOMES = {
    "Entry": "entry",
    "ListOptions": "options",
    "PackedDictionary": "fcd.reader",
    "read_entries": "sources",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
