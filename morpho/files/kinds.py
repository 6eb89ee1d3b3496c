"""The table of the kinds of source. A new format is a module and a row.

A row names its functions as `module:function`, and they are imported when they are used.

    role      reader                                       writer
    list      (path, ListOptions) -> batches of rows       (counters by row, ListOptions) -> lines
    network   (twolevel.Source) -> Network, or if it has   (Network) -> text or bytes
              `magic`, (bytes, the file's name) -> a
              Network or a list of twolevel's `Part`

Lexicons, rules and scripts have none: `twolevel` compiles all those of a grammar together. Nor
have Hunspell's files, which `morpho.hunspell` reads together.
"""

import os
import zlib
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from typing import Any, Literal, NamedTuple

from morpho.files.container import MAGIC as _MODEL_MAGIC
from morpho.files.streams import StrPath, source_suffix

_HEAD_BYTES = 1024
Role = Literal["list", "lexicon", "rules", "script", "network", "hunspell"]


class Kind(NamedTuple):
    role: Role
    suffixes: tuple[str, ...]
    summary: str
    reader: str = ""
    writer: str = ""
    #: The first bytes of a binary format, by which it is known whatever its name.
    magic: bytes = b""
    #: The side that its own tool reads by default, if it can be written.
    reads: Literal["upper", "lower"] = "upper"

    @property
    def is_compiled(self) -> bool:
        """Another tool's binary. Such files lie beside their sources, under any name."""
        return bool(self.magic) and self is not FCD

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
HUNSPELL = Kind("hunspell", (".aff", ".dic"), "Hunspell's affixes, dictionaries and personal lists")
TWOLC = Kind("rules", (".twol", ".twolc"), "two-level rules")
TWOC = Kind("rules", (".twoc",), "two-level constraints on the analysis side")
LEXD = Kind("lexicon", (".lexd",), "lexd's lexicons and patterns")
DIX = Kind("lexicon", (".dix",), "an lttoolbox dictionary")
ACX = Kind("lexicon", (".acx",), "its equivalent characters, found beside it")
ATT = Kind(
    "network", (".att",), "a transducer as AT&T text", "twolevel:read_att", "twolevel:write_att"
)
_FORMATS = "twolevel.formats"
_HFST, _OPENFST = f"{_FORMATS}.hfst:read_hfst", f"{_FORMATS}.openfst:read_openfst"
HFST = Kind(
    "network", (".hfst",), "HFST's transducers", _HFST, f"{_FORMATS}.hfst:write_hfst", b"HFST\0"
)
HFSTOL = Kind(
    "network",
    (".hfstol",),
    "HFST's optimized lookup",
    _HFST,
    f"{_FORMATS}.hfst:write_hfstol",
    b"HFST\0",
)
FOMA = Kind(
    "network",
    (".fomabin",),
    "foma's saved networks",
    f"{_FORMATS}.foma:read_stack",
    f"{_FORMATS}.foma:write_stack",
    b"##foma-net",
    "lower",
)
LTTOOLBOX = Kind(
    "network",
    (".bin",),
    "lttoolbox's transducers",
    f"{_FORMATS}.lttoolbox:read_lttoolbox",
    magic=b"LTTB",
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
    HUNSPELL,
    Kind("lexicon", (".lexc",), "lexicons"),
    LEXD,
    DIX,
    ACX,
    TWOLC,
    TWOC,
    Kind("rules", (".rul",), "PC-KIMMO state tables"),
    Kind("script", (".foma", ".xfst", ".xfscript", ".script", ".regex"), "a foma or xfst script"),
    ATT,
    HFST,
    HFSTOL,
    FOMA,
    LTTOOLBOX,
    Kind("network", (".fst",), "OpenFst's vector format", _OPENFST, magic=b"\xd6\xfd\xb2\x7e"),
    Kind("network", (".far",), "an archive of those", _OPENFST, magic=b"\x5c\xf3\xb2\x7e"),
    Kind("network", (), "", _OPENFST, magic=b"\x5c\x51\x56\x00"),
    Kind(
        "list",
        (),
        "Morfologik's .dict, with its .info",
        f"{_LISTS}.morfologik:read_morfologik",
        magic=b"\\fsa",
    ),
]

# Users' files that are no sources.
MODEL = ".morpho"
CONLLU = (".conllu", ".conll", ".conllup", ".cupt")
OTHER_INPUTS = (*CONLLU, ".txt", ".toml", ".tagset", ".rules", ".cg3")


def kinds_for(*roles: Role) -> list[Kind]:
    return [kind for kind in KINDS if kind.role in roles]


def dictionaries() -> list[Kind]:
    """The lists that can also be written."""
    return [kind for kind in kinds_for("list") if kind.writer or kind in (TSV, CSV, FCD)]


def named_kind(path: StrPath) -> Kind | None:
    # Hunspell's own name for a personal list is .hunspell_en_US or the like.
    is_personal = os.path.basename(path).startswith(".hunspell_")
    suffix = ".dic" if is_personal else source_suffix(path)
    return next((kind for kind in KINDS if suffix in kind.suffixes), None)


def kind_of(path: StrPath) -> Kind | None:
    """By the file's first bytes, or else by its name."""
    head = b""
    # Looking into a pipe would use up its first bytes.
    if path != "-" and os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as file:
            head = _unpacked(file.read(_HEAD_BYTES))
    if head.startswith(_MODEL_MAGIC):
        return None
    return next((k for k in KINDS if k.magic and head.startswith(k.magic)), named_kind(path))


def _unpacked(head: bytes) -> bytes:
    """foma's files are gzipped whatever their name."""
    if head.startswith(b"\x1f\x8b"):
        with suppress(zlib.error):
            return zlib.decompressobj(31).decompress(head, _HEAD_BYTES)
    return head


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
