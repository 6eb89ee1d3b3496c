"""The index of a corpus file: its columns, saved beside it, and a record of their source.

An index is fresh if the file has the same size and the same checksum. Where the file is large and
its times are unchanged too, reading it for the checksum is spared.
"""

import os
import zlib
from typing import Any

from morpho.corpus.query.columns import Columns, build
from morpho.errors import ModelError, MorphoError, UsageError, warn
from morpho.files.container import MAGIC, Container
from morpho.files.decoding import StrPath
from morpho.text import conllu

SUFFIX = ".index"
# A small file may be written twice within one tick of the file system's clock.
_ALWAYS_READ_BYTES = 4 << 20
_WORTH_INDEXING_BYTES = 50 << 20


def write_index(path: StrPath, output: StrPath | None = None, encoding: str | None = None) -> str:
    """Index a CoNLL-U file, and return the path of the index: by default, FILE.index."""
    path = os.fspath(path)
    if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
        raise UsageError(f"{path}: only a regular file can be indexed")
    target = path + SUFFIX if output is None else os.fspath(output)
    if os.path.exists(target) and os.path.samefile(path, target):
        raise UsageError(f"{target}: the index would replace its corpus")
    stamp = _stamp(path)
    source = {
        "path": os.path.relpath(os.path.realpath(path), os.path.dirname(os.path.realpath(target))),
        "stamp": stamp,
        "checksum": _checksum(path),
        "encoding": encoding,
    }
    container = build(conllu.read(path, encoding), source)
    if _stamp(path) != stamp:
        raise MorphoError(f"{path}: changed while it was being indexed; try again")
    container.save(target)
    return target


def open_columns(path: str, encoding: str | None) -> Columns:
    """The columns of a corpus: from its index if that is fresh, else from the file."""
    if _is_container(path):
        columns = Columns(Container.open(path))
        folder = os.path.dirname(os.path.realpath(path))
        index, path = path, os.path.normpath(os.path.join(folder, _source(columns)["path"]))
        if not os.path.isfile(path) or _is_fresh(columns, path, encoding):
            return columns
        encoding = encoding or _source(columns)["encoding"]
        _warn_of(f"{index} is stale", path)
    elif os.path.isfile(path) and os.path.isfile(path + SUFFIX):
        try:
            columns = Columns(Container.open(path + SUFFIX))
            if _is_fresh(columns, path, encoding):
                return columns
            encoding = encoding or _source(columns)["encoding"]
            _warn_of(f"{path}{SUFFIX} is stale", path)
        except ModelError as error:
            _warn_of(str(error), path)
    elif os.path.isfile(path) and os.path.getsize(path) > _WORTH_INDEXING_BYTES:
        warn(f"{path} is large; `morpho query --index {path}` makes later queries quick")
    return Columns(build(conllu.read(path, encoding)))


def _warn_of(fault: str, path: str) -> None:
    warn(f"{fault}; searching {path} itself. `morpho query --index` renews the index")


def _is_container(path: str) -> bool:
    if path == "-" or not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return file.read(len(MAGIC)) == MAGIC


def _source(columns: Columns) -> dict[str, Any]:
    match source := columns.meta.get("source"):
        case {"path": str(), "stamp": [_, *_], "checksum": int(), "encoding": str() | None}:
            if "\0" not in source["path"]:
                return dict(source)
    raise columns.container.damaged("query/meta")


def _is_fresh(columns: Columns, path: str, encoding: str | None) -> bool:
    source, stamp = _source(columns), _stamp(path)
    if stamp[0] != source["stamp"][0] or encoding not in (None, source["encoding"]):
        return False
    if stamp == source["stamp"] and stamp[0] > _ALWAYS_READ_BYTES:
        return True
    return bool(_checksum(path) == source["checksum"])


def _stamp(path: str) -> list[int]:
    try:
        status = os.stat(path)
    except OSError as error:
        raise MorphoError(f"{path}: cannot read: {error.strerror}") from error
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def _checksum(path: str) -> int:
    checksum = 0
    with open(path, "rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum
