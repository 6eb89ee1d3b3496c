"""The table of the kinds of source. A new format is a module and a row.

A row names its functions as `module:function`, and they are imported when they are used.

    role      reader                                       writer
    list      (path, ListOptions) -> batches of rows       (counters by row, ListOptions) -> lines
    network   (twolevel.Source) -> Network, or if it has   (Network) -> text or bytes
              `magic`, (bytes, the file's name) -> Network

Lexicons, rules and scripts have none: `twolevel` compiles all those of a grammar together.
"""

import os
from collections.abc import Iterable
from importlib import import_module
from typing import Any, Literal, NamedTuple

from morpho.files.streams import StrPath, source_suffix

Role = Literal["list", "lexicon", "rules", "script", "network"]


class Kind(NamedTuple):
    role: Role
    suffixes: tuple[str, ...]
    summary: str
    reader: str = ""
    writer: str = ""
    #: The first bytes of a binary format, by which it is known whatever its name.
    magic: bytes = b""

    def read(self, *arguments: object) -> Any:
        return _function(self.reader)(*arguments)

    def write(self, *arguments: object) -> Any:
        return _function(self.writer)(*arguments)


_LISTS, _TABLE = "morpho.dictionary", "morpho.dictionary.table_reader:TableReader"
# `Dictionary` writes these three itself, as it keeps a table's layout and a packed file's coding.
TSV = Kind("list", (".tsv",), "form, lemma and tag, with tabs", _TABLE)
CSV = Kind("list", (".csv",), "the same, with commas or semicolons", _TABLE)
FCD = Kind(
    "list",
    (".fcd",),
    "a front-coded dictionary",
    f"{_LISTS}.fcd.reader:read_fcd",
    magic=b"\x89FCDICT\n",
)
TWOLC = Kind("rules", (".twol", ".twolc"), "two-level rules")
TWOC = Kind("rules", (".twoc",), "two-level constraints on the analysis side")
LEXD = Kind("lexicon", (".lexd",), "lexd's lexicons and patterns")
DIX = Kind("lexicon", (".dix",), "an lttoolbox dictionary")
ACX = Kind("lexicon", (".acx",), "its equivalent characters, found beside it")
ATT = Kind(
    "network", (".att",), "a transducer as AT&T text", "twolevel:read_att", "twolevel:write_att"
)
KINDS = [
    TSV,
    CSV,
    Kind(
        "list",
        (".dict",),
        "the Pisa text format",
        f"{_LISTS}.pisa:read_pisa",
        f"{_LISTS}.pisa:pisa_lines",
    ),
    FCD,
    Kind("list", (".seg",), "roots and endings", f"{_LISTS}.segmentation:read_segmentation"),
    Kind("lexicon", (".lexc",), "lexicons"),
    LEXD,
    DIX,
    ACX,
    TWOLC,
    TWOC,
    Kind("rules", (".rul",), "PC-KIMMO state tables"),
    Kind("script", (".foma", ".xfst", ".xfscript", ".script", ".regex"), "a foma or xfst script"),
    ATT,
]

# Users' files that are no sources.
MODEL = ".morpho"
CONLLU = (".conllu", ".conll")
OTHER_INPUTS = (*CONLLU, ".txt", ".toml", ".tagset", ".rules", ".cg3")


def kinds_for(*roles: Role) -> list[Kind]:
    return [kind for kind in KINDS if kind.role in roles]


def dictionaries() -> list[Kind]:
    """The lists that can also be written."""
    return [kind for kind in kinds_for("list") if kind.writer or kind in (TSV, CSV, FCD)]


def named_kind(path: StrPath) -> Kind | None:
    suffix = source_suffix(path)
    return next((kind for kind in KINDS if suffix in kind.suffixes), None)


def kind_of(path: StrPath) -> Kind | None:
    """By the file's first bytes, or else by its name."""
    head = b""
    # Looking into a pipe would use up its first bytes.
    if path != "-" and os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as file:
            head = file.read(max(len(kind.magic) for kind in KINDS))
    return next((k for k in KINDS if k.magic and head.startswith(k.magic)), named_kind(path))


def list_kind(path: StrPath, by_name: bool = False) -> Kind:
    """What is no other kind of list is a table."""
    kind = named_kind(path) if by_name else kind_of(path)
    return kind if kind and kind.role == "list" else TSV


def endings(kinds: Iterable[Kind]) -> str:
    """For a message: `.tsv, .csv or .dict`."""
    *first, last = (suffix for kind in kinds for suffix in kind.suffixes)
    return f"{', '.join(first)} or {last}" if first else last


def _function(name: str) -> Any:
    module, _, function = name.partition(":")
    return getattr(import_module(module), function)
