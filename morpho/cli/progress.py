"""One line on a terminal that shows what long work is doing, and for how long."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 0.7
_REFRESH_SECONDS = 0.2
_ERASE_LINE = "\r\x1b[K"


@contextmanager
def progress(message: str) -> Iterator[Callable[[str], None]]:
    """Show `message` while the block runs. The block gets a function that changes the message."""
    current = [message]
    done = threading.Event()

    def update(message: str) -> None:
        current[0] = message

    def show() -> None:
        started = time.monotonic()
        if done.wait(_QUIET_SECONDS):
            return
        while True:
            # The cursor goes back to the margin, so that a warning overwrites this line.
            sys.stderr.write(
                f"{_ERASE_LINE}{current[0][-70:]} {time.monotonic() - started:.0f} s\r"
            )
            sys.stderr.flush()
            if done.wait(_REFRESH_SECONDS):
                break
        sys.stderr.write(_ERASE_LINE)
        sys.stderr.flush()

    if not sys.stderr.isatty():
        yield update
        return
    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield update
    finally:
        done.set()
        thread.join()
