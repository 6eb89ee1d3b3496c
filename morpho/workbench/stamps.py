"""Telling cheaply whether a file has changed."""

import os

Stamp = tuple[int, ...]


def stamp_of(file: str | int) -> Stamp:
    """Of a path or a descriptor; empty for a file that is not there."""
    try:
        status = os.stat(file)
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns
