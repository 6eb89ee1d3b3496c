"""Tagging on a Dask cluster.

The job, with its model, is the result of a task, so the scheduler can send it to new workers and
make it again when one dies. Every task gives the same bytes each time that it runs.
"""

import os
import pickle
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache, partial
from importlib import import_module
from typing import Any

from morpho.cache.locks import Turns
from morpho.disambiguation.tagger.batches import Batch
from morpho.disambiguation.tagger.job import Job, tag_file
from morpho.disambiguation.tagger.parallel import in_order
from morpho.errors import MorphoError, MorphoWarning, notice, warn

_CONNECT_SECONDS = 15
_BATCHES_PER_THREAD = 4
_LEAST_AHEAD = 8

# Tagging holds the GIL, so a worker's threads lose nothing by taking turns with one job.
_turns = Turns()


class Cluster:
    """A connection to a scheduler."""

    def __init__(self, address: str, job: Job) -> None:
        try:
            distributed = import_module("distributed")
        except ImportError:
            raise MorphoError("--dask needs Dask: pip install 'morpho-fst[dask]'") from None
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise MorphoError(f"no Dask scheduler answers at {address}: {error}") from error
        if not self._client.nthreads():
            notice(f"the Dask scheduler at {address} has no worker; waiting for one to join")
        self._job = self._client.submit(bytes, pickle.dumps(job))

    def close(self) -> None:
        self._client.close()

    def run_all(self, batches: Iterable[Batch]) -> Iterator[bytes]:
        """Send the input from here, and get the output back, in order."""

        def submit(batch: Batch) -> Any:
            return self._client.submit(_tag_batch, self._job, pickle.dumps(batch), pure=False)

        ahead = _BATCHES_PER_THREAD * sum(self._client.nthreads().values())
        with _cluster_faults():
            yield from in_order(submit, batches, max(ahead, _LEAST_AHEAD))

    def tag_files(self, targets: Mapping[str, str], kind: str, encoding: str | None) -> None:
        """Have the workers read each file and write its target, on a file system that all share."""
        paths = [tuple(map(os.path.abspath, pair)) for pair in targets.items()]
        with _cluster_faults():
            options = kind, encoding, len(paths) > 1
            submit = partial(self._client.submit, _tag_file, self._job, pure=False)
            for messages in self._client.gather([submit(*pair, *options) for pair in paths]):
                for message in messages:
                    warn(message)


@contextmanager
def _cluster_faults() -> Iterator[None]:
    from concurrent.futures import CancelledError

    from distributed import KilledWorker
    from distributed.comm.core import CommClosedError

    try:
        yield
    except KilledWorker as error:
        raise MorphoError("workers keep dying on one task, perhaps for lack of memory") from error
    except (CancelledError, CommClosedError) as error:
        raise MorphoError("the connection to the Dask scheduler was lost") from error


@lru_cache(maxsize=2)
def _started(job: bytes) -> Job:
    """A worker keeps its job, and so what the job has cached, from task to task."""
    started: Job = pickle.loads(job)
    return started


def _tag_batch(job: bytes, batch: bytes) -> bytes:
    with _turns.lock:
        return _started(job)(pickle.loads(batch))


def _tag_file(
    job: bytes, source: str, target: str, kind: str, encoding: str | None, among_others: bool
) -> list[str]:
    """Return the warnings, which nobody would see on the worker."""
    with _turns.lock, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MorphoWarning)
        tag_file(_started(job), source, target, kind, encoding, among_others=among_others)
    return [str(each.message) for each in caught if issubclass(each.category, MorphoWarning)]
