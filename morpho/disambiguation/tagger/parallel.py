"""Running a job in several processes, with the results in the order of the input.

Any of the processes may die at any moment. So each worker has a pipe of its own, which closes with
it, and they share no queue or lock. Only daemon threads touch the input and the pipes. The main
thread waits for those in short spells, so that it always notices Ctrl-C and a dead worker.
"""

import atexit
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import connection
from queue import Empty, SimpleQueue
from typing import Protocol, Self, TypeVar

from morpho.disambiguation.tagger.batches import Batch
from morpho.disambiguation.tagger.job import Job
from morpho.disambiguation.tagger.worker import GRACE_SECONDS, SWITCH_SECONDS, work
from morpho.errors import MorphoError

Item = TypeVar("Item")
#: Raises if there is no point in waiting any longer.
Check = Callable[[], None]

_SPELL_SECONDS = 0.05
# One to work on, and the next at hand.
_BATCHES_PER_WORKER = 2


class Pending(Protocol):
    def result(self) -> bytes: ...


def _in_background(task: Callable[[], None], report: Callable[[Exception | None], None]) -> None:
    """Start a task that the process need not finish. Its error, or None, is reported at its end."""

    def run(_stdin: object) -> None:
        # Holding standard input keeps Python from closing it at exit, fatal during a read.
        try:
            task()
        except Exception as error:
            report(error)
        else:
            report(None)

    with _ctrl_c_put_off():
        threading.Thread(target=run, args=(sys.stdin,), daemon=True).start()


def _awaited(queue: SimpleQueue[Item | Exception], *checks: Check) -> Item:
    """The next item of the queue, which is raised if it is an exception."""
    while True:
        try:
            item = queue.get(timeout=_SPELL_SECONDS)
            break
        except Empty:
            pass
        for check in checks:
            check()
    if isinstance(item, Exception):
        raise item
    return item


def in_order(
    submit: Callable[[Batch], Pending],
    batches: Iterable[Batch],
    ahead: int,
    check: Check = lambda: None,
) -> Iterator[bytes]:
    """The result of each batch. A thread reads on meanwhile, by at most `ahead` batches."""
    pending: SimpleQueue[Pending | Exception | None] = SimpleQueue()
    # Unlike a bounded Queue, these have no lock that Ctrl-C could leave in disorder.
    taken: SimpleQueue[None] = SimpleQueue()

    def read() -> None:
        for count, batch in enumerate(batches):
            pending.put(submit(batch))
            if count >= ahead:
                taken.get()

    _in_background(read, pending.put)
    while (item := _awaited(pending, check)) is not None:
        taken.put(None)
        yield item.result()


class _Answer:
    def __init__(self, check: Check) -> None:
        self.slot: SimpleQueue[bytes | Exception] = SimpleQueue()
        self._check = check

    def result(self) -> bytes:
        return _awaited(self.slot, self._check)


class _Worker:
    def __init__(self, job: Job | bytes, earlier: list["_Worker"]) -> None:
        self.pipe, theirs = multiprocessing.Pipe()
        self.owed: deque[_Answer] = deque()
        # As an argument, a pickled job would hang `start` if the new process died too soon.
        self._unsent = [job] if isinstance(job, bytes) else []
        ours = [each.pipe for each in (*earlier, self)]
        arguments = (None, []) if self._unsent else (job, ours)
        self.process = multiprocessing.Process(target=work, args=(theirs, *arguments))
        with theirs:
            self.process.start()

    def send(self, batch: Batch) -> None:
        with suppress(OSError):  # it is dead, which shows when its pipe is read
            if self._unsent:
                self.pipe.send_bytes(self._unsent.pop())
            self.pipe.send(batch)

    def dismiss(self) -> None:
        with suppress(OSError):
            self.pipe.send_bytes(b"")


class Pool:
    """Worker processes that each have the job. They live for the length of a `with` block."""

    def __init__(self, job: Job, size: int) -> None:
        self._job, self._size = job, size
        self._workers: list[_Worker] = []
        self._free: SimpleQueue[_Worker] = SimpleQueue()
        self._failure: Exception | None = None
        self._interval = sys.getswitchinterval()

    def __enter__(self) -> Self:
        method = multiprocessing.get_start_method()
        job = self._job if method == "fork" else pickle.dumps(self._job)
        if method != "fork" and os.name == "posix":
            from multiprocessing import resource_tracker

            # If the first worker started it, that would unblock SIGINT.
            with _ctrl_c_put_off():
                resource_tracker.ensure_running()
        # Ctrl-C can keep `__exit__` from running, and Python would then wait for the workers.
        atexit.register(self._stop)
        try:
            for _ in range(self._size):
                with _ctrl_c_put_off():
                    self._workers.append(_Worker(job, self._workers))
            for worker in self._workers * _BATCHES_PER_WORKER:
                self._free.put(worker)
            sys.setswitchinterval(SWITCH_SECONDS)
            _in_background(self._collect, self._fail)
        except BaseException:
            self._stop()
            raise
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        self._stop(is_done=not failure)

    def run_all(self, batches: Iterable[Batch]) -> Iterator[bytes]:
        return in_order(self._submit, batches, 3 * self._size, self._check)

    def watch(self, task: Callable[[], None], check: Check) -> None:
        """Do a task that may block, such as writing to a pipe, unless a worker dies meanwhile."""
        outcome: SimpleQueue[Exception | None] = SimpleQueue()
        _in_background(task, outcome.put)
        _awaited(outcome, self._check, check)

    def _check(self) -> None:
        if self._failure:
            raise self._failure

    def _submit(self, batch: Batch) -> _Answer:
        worker, answer = self._free.get(), _Answer(self._check)
        worker.owed.append(answer)
        worker.send(batch)
        return answer

    def _collect(self) -> None:
        by_pipe: dict[object, _Worker] = {worker.pipe: worker for worker in self._workers}
        try:
            while True:
                for ready in connection.wait([worker.pipe for worker in self._workers]):
                    worker = by_pipe[ready]
                    answer = worker.pipe.recv()
                    worker.owed.popleft().slot.put(answer)
                    self._free.put(worker)
        except (EOFError, OSError):
            raise MorphoError("a worker process was killed, perhaps for lack of memory") from None

    def _fail(self, failure: Exception | None) -> None:
        self._failure = failure

    def _stop(self, is_done: bool = False) -> None:
        with _ctrl_c_put_off():
            sys.setswitchinterval(self._interval)
            for worker in self._workers:
                if is_done:
                    worker.dismiss()
                else:
                    worker.process.terminate()
            deadline = time.monotonic() + GRACE_SECONDS
            for worker in self._workers:
                worker.process.join(max(deadline - time.monotonic(), 0))
                worker.process.kill()
                worker.process.join()
            atexit.unregister(self._stop)


@contextmanager
def _ctrl_c_put_off() -> Iterator[None]:
    """It comes after the block. A process or thread that starts in it begins with it blocked."""
    came: list[int] = []
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            handler = signal.signal(signal.SIGINT, lambda number, _: came.append(number))
            stack.callback(signal.signal, signal.SIGINT, handler)
        if sys.platform != "win32":
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        yield
    if came:
        signal.raise_signal(signal.SIGINT)
