r"""Reads Morfologik's dictionaries: an automaton of entries, with an .info file beside it.

    FSA5    "\fsa" 05 filler annotation sizes node...
    sizes   16 * the bytes of a node's number + the bytes of an address
    node    [number] arc...
    arc     label address    little-endian, 8 * offset + flags: 1 final, 2 last, 4 target is next

    CFSA2   "\fsa" C6 flags(2) count label... node...   flag 0100: nodes have numbers
    node    [varint] arc...
    arc     flags [label] [varint]   80 the target is next, 40 last, 20 final, 1F the label's number

The first node of CFSA2, and the second of FSA5, has one arc, to the root. An entry is
`form;lemma;tag`. Up to three letters before the lemma, counted from A, say which bytes of the form
to cut: where a stretch inside it starts, how long that is, and how many to cut at its end.
"""

import codecs
import os
import re
from collections.abc import Iterator

from morpho import limits
from morpho.dictionary._fsa import Entries
from morpho.dictionary.entry import Batch, PackedRows
from morpho.errors import SourceError, warn
from morpho.files.decoding import read_lines
from morpho.files.streams import COMPRESSED, StrPath, display_name, read_bytes

_FSA5, _CFSA2 = 5, 0xC6
_CODES = {"NONE": 0, "SUFFIX": 1, "PREFIX": 2, "INFIX": 3}
_PROPERTY = re.compile(r"\s*([^\s=:#!]+)\s*[=:]?\s*(.*)")
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.)")


def read_morfologik(path: StrPath, _options: object) -> Iterator[Batch]:
    name, content = display_name(path), read_bytes(path)
    info = _Info(name)
    try:
        entries = _entries(content, info)
    except ValueError as error:
        raise SourceError(f"a damaged Morfologik dictionary: {error}", name) from None
    if entries.count > limits.MAX_FSA_ENTRIES or entries.size > limits.MAX_FSA_BYTES:
        limit = f"{limits.MAX_FSA_ENTRIES:,} entries or {limits.MAX_FSA_BYTES >> 20} MiB of text"
        raise SourceError(f"holds more than the limit of {limit}", name)
    for block, count in entries:
        try:
            text = block.decode(info.encoding)
        except UnicodeError:
            cause = f"an entry is not {info.encoding}, as {info.path} says, or its encoder is wrong"
            raise SourceError(cause, name) from None
        yield Batch(PackedRows(block if info.encoding == "utf-8" else text.encode(), count), None)
    if entries.skipped:
        warn(
            f"{name}: {entries.skipped:,} entries are left out, as they give no form or lemma, or "
            f"hold a tab or a line break; is the encoder in {info.path} right?"
        )


def _entries(content: bytes, info: "_Info") -> Entries:
    if len(content) < 9:
        raise ValueError("it ends too early")
    version, sizes, view = content[4], content[7], memoryview(content)
    rest = info.separator, info.codes, info.has_frequency
    if version == _CFSA2:
        return Entries(view[8 + sizes :], content[8 : 8 + sizes], content[5] & 1, 0, *rest)
    if version != _FSA5:
        raise ValueError(f"version {version} is neither FSA5 nor CFSA2")
    if not 0 < sizes & 15 <= 4:
        raise ValueError("its addresses have an impossible size")
    return Entries(view[8:], b"", sizes >> 4, sizes & 15, *rest)


class _Info:
    """A file of Java properties."""

    def __init__(self, dictionary: str) -> None:
        stem, suffix = os.path.splitext(dictionary)
        self.path = f"{os.path.splitext(stem)[0] if suffix in COMPRESSED else stem}.info"
        if not os.path.isfile(self.path):
            raise SourceError(f"a Morfologik dictionary needs {self.path} beside it", dictionary)
        self._values: dict[str, tuple[str, int]] = {}
        for number, line in enumerate(read_lines(self.path), 1):
            if found := _PROPERTY.fullmatch(line):
                value = _ESCAPE.sub(_unescaped, found[2])
                self._values[found[1].removeprefix("fsa.dict.")] = value, number
        self.encoding = self._encoding()
        separator = self._get("separator")
        try:
            (self.separator,) = (separator.strip() or separator).encode(self.encoding)
        except ValueError:
            raise self._fault("separator", "must be a character of one byte") from None
        self.codes = self._codes()
        self.has_frequency = self._is_set("frequency-included")
        if self._get("input-conversion", ""):
            warn(self._fault("input-conversion", "is not applied; words are looked up as they are"))

    def _get(self, key: str, default: str | None = None) -> str:
        if key in self._values:
            return self._values[key][0]
        if default is None:
            raise self._fault(key, "is missing")
        return default

    def _is_set(self, key: str, default: str = "") -> bool:
        return self._get(key, default).strip().lower() == "true"

    def _fault(self, key: str, cause: str) -> SourceError:
        return SourceError(f"fsa.dict.{key} {cause}", self.path, self._values.get(key, ("", 0))[1])

    def _encoding(self) -> str:
        name = self._get("encoding").strip()
        try:
            if b"\0a;".decode(name) == "\0a;":
                return codecs.lookup(name).name
        except (LookupError, ValueError):
            pass
        raise self._fault("encoding", f"names {name!r}, which cannot be read")

    def _codes(self) -> int:
        if "encoder" not in self._values:
            # Older files say it with three switches.
            if self._is_set("uses-infixes") or self._is_set("uses-prefixes"):
                return 2 + self._is_set("uses-infixes")
            return int(self._is_set("uses-suffixes", "true"))
        if (encoder := self._get("encoder").strip().upper()) not in _CODES:
            raise self._fault("encoder", f"is one of {', '.join(_CODES)}")
        return _CODES[encoder]


def _unescaped(escape: re.Match[str]) -> str:
    code = escape[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else {"t": "\t", "n": "\n"}.get(code, code)
