"""Let one writer at a time at a dictionary.

Saving replaces the file, so the lock is held on an empty file beside it. The system releases the
lock of a process that dies. Readers take none: they see the old file or the new one.
"""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from morpho.errors import MorphoError
from morpho.files.streams import StrPath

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
    with ExitStack() as stack:
        try:
            stack.enter_context(_lock(lock_path))
        except OSError as error:
            raise MorphoError(f"{os.fspath(path)}: cannot write: {error.strerror}") from error
        _held.add(holder)
        stack.callback(_held.discard, holder)
        yield


@contextmanager
def _lock(lock_path: str) -> Iterator[None]:
    try:
        import fcntl
    except ImportError:
        # Where there is flock, filelock is slow to import and may leave its file behind.
        from filelock import FileLock

        with FileLock(lock_path):
            yield
        return
    descriptor = _acquire(lock_path, lambda opened: fcntl.flock(opened, fcntl.LOCK_EX))
    try:
        yield
    finally:
        with suppress(OSError):
            os.unlink(lock_path)
        os.close(descriptor)


def _acquire(lock_path: str, wait: Callable[[int], None]) -> int:
    while True:
        descriptor = os.open(lock_path, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            wait(descriptor)
            # The last holder removed the file that we waited on, unless it was killed.
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(descriptor), os.stat(lock_path)):
                    return descriptor
        except BaseException:
            os.close(descriptor)
            raise
        os.close(descriptor)
