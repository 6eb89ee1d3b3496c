"""Running a job in several processes, with the results in the order of the input."""

import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Protocol

from morpho.disambiguation.tagger.batches import Batch
from morpho.disambiguation.tagger.job import Job
from morpho.errors import MorphoError

_SWITCH_SECONDS = 0.0002

_job: Job  # of a worker process


class Pending(Protocol):
    def result(self) -> bytes: ...


def in_order(
    submit: Callable[[Batch], Pending], batches: Iterable[Batch], ahead: int
) -> Iterator[bytes]:
    """The result of each batch. A thread reads on meanwhile, by at most `ahead` batches."""
    pending: queue.Queue[Pending | Exception | None] = queue.Queue(ahead)

    def read(_stdin: object) -> None:
        # Holding standard input keeps Python from closing it at exit, fatal during a read.
        try:
            for batch in batches:
                pending.put(submit(batch))
        except Exception as error:
            pending.put(error)
        else:
            pending.put(None)

    threading.Thread(target=read, args=(sys.stdin,), daemon=True).start()
    while (item := pending.get()) is not None:
        if isinstance(item, Exception):
            raise item
        yield item.result()


class Pool:
    """Worker processes that each have the job. Use it in a `with` block."""

    def __init__(self, job: Job, size: int) -> None:
        self._size = size
        self._others = set(multiprocessing.active_children())
        self._pool = ProcessPoolExecutor(size, initializer=_start, initargs=(job,))
        # Workers that are forked must start before the reading thread does.
        self._pool.submit(int)
        # Each pipeful to or from a worker needs the GIL, which the reader would keep for 5 ms.
        self._interval = sys.getswitchinterval()
        sys.setswitchinterval(_SWITCH_SECONDS)

    def __enter__(self) -> Callable[[Iterable[Batch]], Iterator[bytes]]:
        return self._run_all

    def __exit__(self, failure: object, *_: object) -> None:
        sys.setswitchinterval(self._interval)
        if failure:
            for worker in set(multiprocessing.active_children()) - self._others:
                worker.terminate()
        self._pool.shutdown(cancel_futures=True)

    def _run_all(self, batches: Iterable[Batch]) -> Iterator[bytes]:
        try:
            yield from in_order(
                lambda batch: self._pool.submit(_run, batch), batches, 3 * self._size
            )
        except BrokenExecutor:
            raise MorphoError("a worker process was killed, perhaps for lack of memory") from None


def _start(job: Job) -> None:
    global _job
    _job = job
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(batch: Batch) -> bytes:
    return _job(batch)
