"""The `.morpho` file: named sections behind a checksum, mapped into memory.

    0   magic      8 bytes, 89 "MORPHO" 0A
    8   version    u32
    12  checksum   u32, CRC-32 of everything from byte 16 on
    16  size       u64, of the whole file
    24  count      u32
    28  directory  for each section, by name: offset u64, length u64, name length u16, name
        sections   each at a multiple of 8

Numbers are little-endian. `Container.open` reads what `Container.to_bytes` writes.
"""

import mmap
import os
import struct
import zlib
from collections.abc import Mapping
from typing import Any

from morpho.errors import ModelError

MAGIC = b"\x89MORPHO\n"
VERSION = 1

Bytes = bytes | bytearray | memoryview

_HEADER = struct.Struct("<8sIIQI")
_ENTRY = struct.Struct("<QQH")
_CHECKED_FROM = 16

# Windows, whose mmap lacks this name, cannot replace a file while it is mapped.
_MAY_MAP = hasattr(mmap, "MAP_SHARED")


class Container:
    """An immutable set of sections. `origin` names it in messages."""

    def __init__(self, sections: Mapping[str, Bytes], origin: str = "model") -> None:
        self._sections = {name: memoryview(sections[name]) for name in sorted(sections)}
        self.origin = origin

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> "Container":
        origin = os.fspath(path)
        try:
            with open(path, "rb") as file:
                head = file.read(len(MAGIC))
                if head != MAGIC:
                    return cls.from_bytes(head, origin)
                if not (file.seekable() and _MAY_MAP):
                    return cls.from_bytes(head + file.read(), origin)
                mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        except OSError as error:
            raise ModelError(f"{origin}: cannot read: {error.strerror}") from error
        return cls.from_bytes(memoryview(mapped), origin)

    @classmethod
    def from_bytes(cls, content: Bytes, origin: str = "model") -> "Container":
        view = memoryview(content)
        if view[: len(MAGIC)] != MAGIC:
            raise ModelError(f"{origin}: not a morpho model; `morpho compile` makes one")
        try:
            _, version, checksum, size, count = _HEADER.unpack_from(view)
            if version != VERSION:
                raise ModelError(
                    f"{origin}: format version {version} is unknown to this morpho, which reads "
                    f"version {VERSION}; the file is damaged or needs a newer morpho"
                )
            if size != len(view):
                raise ValueError(f"it has {len(view)} bytes of {size}")
            if checksum != zlib.crc32(view[_CHECKED_FROM:]):
                raise ValueError("the checksum does not match")
            return cls(_read_directory(view, count), origin)
        except struct.error:
            raise ModelError(f"{origin}: damaged file: it ends too early") from None
        except ValueError as error:
            raise ModelError(f"{origin}: damaged file: {error}") from None

    @property
    def names(self) -> list[str]:
        return list(self._sections)

    def get(self, name: str) -> memoryview | None:
        return self._sections.get(name)

    def json(self, name: str) -> Any:
        """The value of a JSON section, or None where there is no such section."""
        section = self.get(name)
        if section is None:
            return None
        import json

        try:
            content = bytes(section)
            value = json.loads(content.decode())
            if b"\\u" in content:
                # An escape can spell half a surrogate pair, which could never be printed.
                json.dumps(value, ensure_ascii=False).encode()
            return value
        except (ValueError, RecursionError):
            raise self.damaged(name) from None

    def damaged(self, name: str) -> ModelError:
        """The error for a section whose content makes no sense."""
        return ModelError(f"{self.origin}: damaged file: section {name!r} cannot be read")

    def with_sections(self, sections: Mapping[str, Bytes | None]) -> "Container":
        """A copy with these sections added or replaced; None removes one."""
        merged = {**self._sections, **sections}
        return Container({k: v for k, v in merged.items() if v is not None}, self.origin)

    def to_bytes(self) -> bytes:
        names = [name.encode() for name in self._sections]
        content = bytearray(_HEADER.size + sum(_ENTRY.size + len(name) for name in names))
        directory = bytearray()
        for name, section in zip(names, self._sections.values(), strict=True):
            content += bytes(-len(content) % 8)
            directory += _ENTRY.pack(len(content), section.nbytes, len(name)) + name
            content += section
        content[_HEADER.size : _HEADER.size + len(directory)] = directory
        _HEADER.pack_into(content, 0, MAGIC, VERSION, 0, len(content), len(names))
        return with_checksum(content)

    def save(self, path: str | os.PathLike[str]) -> None:
        from morpho.files.atomic import atomic_write

        with atomic_write(path) as file:
            file.write(self.to_bytes())

    def __reduce__(self) -> tuple[Any, ...]:
        # The content travels, because a worker on another machine cannot open our path.
        return Container.from_bytes, (self.to_bytes(), self.origin)


def json_section(value: object) -> bytes:
    """`value` as a section that `Container.json` reads, the same bytes every time."""
    import json

    return json.dumps(value, ensure_ascii=False, sort_keys=True, separators=(",", ":")).encode()


def with_checksum(content: Bytes) -> bytes:
    checksum = zlib.crc32(content[_CHECKED_FROM:]).to_bytes(4, "little")
    return b"".join((content[: _CHECKED_FROM - 4], checksum, content[_CHECKED_FROM:]))


def _read_directory(view: memoryview, count: int) -> dict[str, memoryview]:
    sections = {}
    position = _HEADER.size
    for _ in range(count):
        offset, length, name_length = _ENTRY.unpack_from(view, position)
        position += _ENTRY.size + name_length
        if offset % 8 or offset + length > len(view):
            raise ValueError("a section lies outside the file")
        name = bytes(view[position - name_length : position]).decode(errors="replace")
        sections[name] = view[offset : offset + length]
    return sections
