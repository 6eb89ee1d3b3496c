"""The lines of Hunspell's files, their encodings and their flags.

The files are read as bytes, since a flag may be any byte even where the words are UTF-8.
"""

import codecs
import re
from typing import NamedTuple

from morpho.errors import SourceError
from morpho.hunspell.rules import Flags

_ALIASES = {"microsoftcp1251": "cp1251", "tis6202533": "tis620", "utf8": "utf-8"}
_ISCII = ("isciidevanagari", "xisciias")
# ISCII-91 from 0xA1 on. Python has no codec for it.
_DEVANAGARI = (
    "ँंःअआइईउऊऋऎएऐऍऒओऔऑकखगघङचछजझञटठडढणतथदधनऩपफबभमय\u095fरऱलळऴवशषसह\ufffd"
    "ािीुूृॆेैॅॊोौॉ़्।" + "\ufffd" * 6 + "०१२३४५६७८९"
)
_NUMBER = re.compile(rb"\s*\+?(\d{1,9})")


class Fault(NamedTuple):
    """A line that is sloppy, but that does not keep the dictionary from being used.

    A harmless one changes no word, so only `lint` lists it.
    """

    file: str
    line: int
    cause: str
    is_harmless: bool = False


class File(NamedTuple):
    """`is_unicode` says that a byte-order mark has settled its encoding."""

    name: str
    lines: list[bytes]
    is_unicode: bool


def split_lines(name: str, content: bytes) -> File:
    is_unicode = content.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if is_unicode and not content.startswith(codecs.BOM_UTF8):
        content = content.decode("utf-16", "replace").encode()
    if (zero := content.find(0)) >= 0:
        line = content.count(b"\n", 0, zero) + 1
        raise SourceError("a zero byte: this is not a text file of Hunspell's", name, line)
    return File(name, content.removeprefix(codecs.BOM_UTF8).splitlines(), is_unicode)


def codec_of(name: str) -> str | None:
    """The name that `decoded` knows for that of a SET line."""
    plain = re.sub("[^a-z0-9]", "", name.lower())
    if plain in _ISCII:
        return _ISCII[0]
    for each in _ALIASES.get(plain), re.sub("^iso8859", "iso8859-", plain), name:
        try:
            if each and b"SFX 09/".decode(each) == "SFX 09/" and b"\xe9a".decode(each, "replace"):
                return codecs.lookup(each).name
        except (LookupError, ValueError):
            continue
    return None


def decoded(text: bytes, codec: str) -> str:
    """A byte that the encoding lacks becomes U+FFFD."""
    if codec == _ISCII[0]:
        table = "".join(map(chr, range(0xA1))) + _DEVANAGARI
        return codecs.charmap_decode(text, "replace", table)[0]
    return text.decode(codec, "replace")


def number(text: bytes) -> int:
    """That which the text starts with, or 0."""
    found = _NUMBER.match(text)
    return int(found[1]) if found else 0


def parse_flags(text: bytes, kind: str) -> list[int]:
    """In their order. `kind` is that of the FLAG line."""
    if kind == "long":
        return [high << 8 | low for high, low in zip(text[::2], text[1::2], strict=False)]
    if kind == "num":
        return [number(piece) & 0xFFFF for piece in text.split(b",")] if text else []
    if kind == "UTF-8":
        return [min(ord(letter), 0xFFFD) for letter in text.decode(errors="replace")]
    return list(text)


def show_flags(flags: Flags, kind: str) -> str:
    if kind == "num":
        return ",".join(map(str, flags))
    if kind == "long":
        return "".join(chr(flag >> 8) + chr(flag & 255) for flag in flags)
    return "".join(chr(flag) for flag in flags if not 0xD800 <= flag < 0xE000)
