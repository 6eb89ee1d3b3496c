"""A worker process. It reads a job and then batches from its pipe, and answers each in turn.

It ends at an empty message, when the pipe closes because the parent is dead, or on SIGTERM. It
unwinds first, so that a back end can stop its programs and remove its files.
"""

import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue

from morpho.disambiguation.tagger.job import Job

#: How long a worker may take to unwind.
GRACE_SECONDS = 1.0
#: Each pipeful needs the GIL on both sides, which a busy thread would keep for 5 ms.
SWITCH_SECONDS = 0.0002


def work(pipe: Connection, job: Job | None, inherited: Iterable[Connection]) -> None:
    """A forked worker has its `job` already, but also the parent's ends of the pipes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for each in inherited:
        each.close()
    sys.setswitchinterval(SWITCH_SECONDS)
    messages: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_receive, args=(pipe, messages), daemon=True).start()
    try:
        signal.signal(signal.SIGTERM, _unwind)
        with suppress(OSError):  # from the pipe: nobody is left to tell
            _answer(pipe, messages, job)
    finally:
        signal.signal(signal.SIGTERM, _ignore)


def _answer(pipe: Connection, messages: SimpleQueue[bytes], job: Job | None) -> None:
    pickled = b"" if job else messages.get()
    if not (job or pickled):
        return
    while message := messages.get():
        answer: bytes | Exception
        try:
            if job is None:
                job, pickled = pickle.loads(pickled), b""
            answer = job(pickle.loads(message))
        except Exception as error:
            from traceback import format_exc

            error.add_note(f"In the worker process:\n{format_exc()}")
            answer = error
        pipe.send(answer)


def _receive(pipe: Connection, messages: SimpleQueue[bytes]) -> None:
    try:
        while True:
            messages.put(pipe.recv_bytes())
    except (EOFError, OSError, MemoryError):
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(GRACE_SECONDS)
        os._exit(1)


def _unwind(*_: object) -> None:
    signal.signal(signal.SIGTERM, _ignore)
    sys.exit(1)


def _ignore(*_: object) -> None:
    """With SIG_IGN, Python would report a signal that came just before as a race."""
