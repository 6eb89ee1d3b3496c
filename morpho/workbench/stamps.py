"""Telling cheaply whether a file, or something that was sent to a page, has changed."""

import os
from hashlib import blake2b

Stamp = tuple[int, ...]


def stamp_of(file: str | int) -> Stamp:
    """Of a path or a descriptor; empty for a file that is not there."""
    try:
        status = os.stat(file)
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns


def digest_of(value: object) -> str:
    """Of strings, numbers and sequences of them; the same after a restart."""
    return blake2b(repr(value).encode(), digest_size=8).hexdigest()
