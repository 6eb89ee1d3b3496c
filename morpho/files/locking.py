"""Let one writer at a time at a file.

Saving replaces the file, so the lock is held on an empty file beside it. The system releases the
lock of a process that dies. Readers take none: they see the old file or the new one.
"""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module

from morpho.errors import MorphoError, notice
from morpho.files.streams import StrPath

_PAUSE_SECONDS = 0.02
_OPEN_TRIES = 10

_held: set[tuple[int, int, str]] = set()


@contextmanager
def locked(path: StrPath) -> Iterator[None]:
    """Wait for other writers of `path`, and keep them waiting until the block ends."""
    folder, name = os.path.split(os.path.realpath(path))
    lock_path = os.path.join(folder, f".{name[:100]}.lock")
    holder = (os.getpid(), threading.get_ident(), lock_path)
    is_stream = path == "-" or (os.path.exists(path) and not os.path.isfile(path))
    if is_stream or holder in _held:
        yield
        return
    try:
        descriptor = _acquire(lock_path)
    except OSError as error:
        raise MorphoError(f"{os.fspath(path)}: cannot write: {error.strerror}") from error
    try:
        _held.add(holder)
        yield
    finally:
        _held.discard(holder)
        _release(lock_path, descriptor)


def _acquire(lock_path: str) -> int:
    while True:
        descriptor = _open(lock_path)
        try:
            _wait_for(descriptor)
            # The last holder removed the file that we waited on, unless it was killed.
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(descriptor), os.stat(lock_path)):
                    return descriptor
        except BaseException:
            os.close(descriptor)
            raise
        os.close(descriptor)


def _release(lock_path: str, descriptor: int) -> None:
    try:
        os.unlink(lock_path)
    except PermissionError:
        # Windows removes no open file. So this fails again if the next writer is waiting on it.
        os.close(descriptor)
        with suppress(OSError):
            os.unlink(lock_path)
        return
    except OSError:
        pass
    os.close(descriptor)


def _open(lock_path: str) -> int:
    # Windows refuses a file for the moment in which it is being removed.
    for _ in range(_OPEN_TRIES):
        with suppress(PermissionError):
            return os.open(lock_path, os.O_RDWR | os.O_CREAT, 0o666)
        time.sleep(_PAUSE_SECONDS)
    return os.open(lock_path, os.O_RDWR | os.O_CREAT, 0o666)


def _wait_for(descriptor: int) -> None:
    """Take the system's lock on an open file. Closing the file gives it back."""
    with suppress(ImportError):
        import fcntl

        return fcntl.flock(descriptor, fcntl.LOCK_EX)
    with suppress(ImportError):
        msvcrt = import_module("msvcrt")
        # Its own waiting gives up after ten seconds, and does not hear Ctrl-C.
        while True:
            with suppress(PermissionError):
                msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
                return None
            time.sleep(_PAUSE_SECONDS)
    return notice("this system cannot lock files, so let one program at a time write to each")
