"""CORPUS.review: all that was done to a corpus, a JSON object a line, only ever appended to.

    {"format": "morpho review", "version": 1}
    {"do": "edit", "sentence": 3, "key": "0a1b2c3d", "reviewed": null, "changes": [[2, OLD, NEW]]}
    {"do": "undo", ...}          takes back the last edit that still stands, by changes of its own
    {"do": "place", "sentence": 3, "key": "0a1b2c3d", "word": 2}
    {"do": "saved", "edits": 7}  the corpus file has the first 7 edits and undos
    {"do": "saved", "edits": 7, "dropped": [[3, "0a1b2c3d", 2]]}
                                 but for these words, where another program's version is to stay

OLD and NEW are a word's LEMMA, UPOS, XPOS, FEATS and MISC. `reviewed` is the sentence's new mark,
or null. A last line without its line end was never confirmed to anyone, and does not count.
`Journal.read` reads what `Journal.append` writes.
"""

import json
import os
import re
from contextlib import suppress
from typing import NamedTuple

from morpho.errors import MorphoError, SourceError
from morpho.files.atomic import atomic_write
from morpho.files.locking import locked
from morpho.workbench.refusals import Conflict
from morpho.workbench.review.pieces import Cells
from morpho.workbench.stamps import stamp_of

_FORMAT = "morpho review"
_VERSION = 1
_CELL = re.compile(r"[^\t\r\n\0\ud800-\udfff]+")


class Change(NamedTuple):
    word: int
    old: Cells
    new: Cells


class Edit(NamedTuple):
    do: str
    sentence: int
    key: str
    reviewed: bool | None
    changes: tuple[Change, ...]


class Place(NamedTuple):
    sentence: int
    key: str
    word: int


class Saved(NamedTuple):
    edits: int
    dropped: tuple[Place, ...] = ()


Record = Edit | Place | Saved


def is_cell(text: object) -> bool:
    return isinstance(text, str) and _CELL.fullmatch(text) is not None


class Journal:
    def __init__(self, path: str) -> None:
        self.path = path
        self._stamp = stamp_of(path)
        self._end = 0

    def read(self) -> list[Record]:
        if not self._stamp:
            return []
        try:
            with open(self.path, "rb") as file:
                content = file.read()
        except OSError as error:
            raise MorphoError(f"{self.path}: cannot read: {error.strerror}") from error
        self._end = content.rfind(10) + 1
        header, *lines = content[: self._end].splitlines() or [b""]
        match _parsed(header):
            case {"format": name, "version": version} if name == _FORMAT:
                if version != _VERSION:
                    cause = f"format version {version!r}, and this morpho reads version {_VERSION}"
                    raise SourceError(cause, self.path, 1)
            case _:
                raise SourceError("not a review journal; move it away", self.path, 1)
        records = [_record(_parsed(line)) for line in lines]
        if None in records:
            cause = "damaged; remove this line, or the file to begin the review anew"
            raise SourceError(cause, self.path, records.index(None) + 2)
        return [record for record in records if record]

    def changed(self) -> bool:
        """Whether someone else, such as a second workbench, has written to it."""
        return stamp_of(self.path) != self._stamp

    def append(self, record: Record) -> None:
        """An edit is on the disk when this returns."""
        # Or a second workbench could write between our check and our line, and be cut off.
        with locked(self.path):
            self._append(record)

    def _append(self, record: Record) -> None:
        if self.changed():
            raise Conflict(f"{self.path} was changed by another program")
        if not self._stamp:
            with atomic_write(self.path) as file:
                self._end = file.write(_line({"format": _FORMAT, "version": _VERSION}))
        fields = {"do": type(record).__name__.lower(), **record._asdict()}
        if not fields.get("dropped"):
            fields.pop("dropped", None)
        line = _line(fields)
        try:
            if os.path.getsize(self.path) > self._end:
                os.truncate(self.path, self._end)
            with open(self.path, "ab") as file:
                file.write(line)
                file.flush()
                if not isinstance(record, Place):
                    os.fsync(file.fileno())
            self._end += len(line)
        except OSError as error:
            with suppress(OSError):
                os.truncate(self.path, self._end)
            raise MorphoError(f"{self.path}: cannot write: {error.strerror}") from error
        finally:
            # The size is what we made it: a line from another writer shows as a change.
            stamp = stamp_of(self.path)
            self._stamp = stamp if stamp[1:2] == (self._end,) else (-1,)


def _line(fields: dict[str, object]) -> bytes:
    return json.dumps(fields, ensure_ascii=False).encode() + b"\n"


def _parsed(line: bytes) -> object:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def _record(fields: object) -> Record | None:
    match fields:
        case {"do": "saved", "edits": int(edits), **rest} if edits >= 0:
            if isinstance(listed := rest.get("dropped", []), list):
                dropped = tuple(filter(None, map(_dropped, listed)))
                if len(dropped) == len(listed):
                    return Saved(edits, dropped)
        case {"do": "place", "sentence": int(sentence), "key": str(key), "word": int(word)}:
            return Place(sentence, key, word)
        case {
            "do": "edit" | "undo" as do,
            "sentence": int(sentence),
            "key": str(key),
            "reviewed": True | False | None as reviewed,
            "changes": list(listed),
        }:
            changes = tuple(filter(None, map(_change, listed)))
            if len(changes) == len(listed):
                return Edit(do, sentence, key, reviewed, changes)
    return None


def _dropped(fields: object) -> Place | None:
    match fields:
        case [int(sentence), str(key), int(word)]:
            return Place(sentence, key, word)
    return None


def _change(fields: object) -> Change | None:
    match fields:
        case [int(word), list(old), list(new)] if word > 0 and len(old) == len(new) == 5:
            if all(map(is_cell, old + new)):
                return Change(word, Cells(*old), Cells(*new))
    return None
