"""The workbench on a million words, through HTTP: opening, correcting and searching.

Corrections come in bursts, with pauses just long enough to set off the rewriting of the file, so
that some of them meet a save under way.
"""

import http.client
import json
import random
import statistics
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from morpho.text import conllu
from tools.benchmark.corpus import write_corpus
from tools.benchmark.harness import MORPHO, Bench, Result

_WORDS = 1_000_000
_BURSTS = 5
_BURST = 60
_PAUSE_SECONDS = 1.5
_SEARCH = "search?query=" + quote('[lemma="essere"] []{0,2} [VerbForm="Part"]')


class _Client:
    def __init__(self, url: str) -> None:
        self._connection = http.client.HTTPConnection(urlsplit(url).netloc)

    def call(self, path: str, body: object = None) -> Any:
        method, content = ("GET", None) if body is None else ("POST", json.dumps(body))
        headers = {"Content-Type": "application/json"}
        self._connection.request(method, f"/api/{path}", content, headers)
        response = self._connection.getresponse()
        answer = json.load(response)
        if response.status != 200:
            raise SystemExit(f"{path}: {answer}")
        return answer

    def time(self, path: str, body: object = None) -> float:
        started = time.perf_counter()
        self.call(path, body)
        return time.perf_counter() - started


def run(bench: Bench) -> Iterator[Result]:
    treebanks = bench.data / "treebanks"
    sentences = [s for path in sorted(treebanks.glob("it_*.conllu")) for s in conllu.read(path)]
    corpus = bench.scratch / "review.conllu"
    write_corpus(sentences, corpus, _WORDS)

    with _served(corpus) as (client, first):
        times = sorted(_corrections(client))
        indexing = client.time(_SEARCH)
        client.call("sentences/1/words/1", {"lemma": "essere", "tag": "AUX"})
        searching = client.time(_SEARCH)
    with _served(corpus) as (_, again):
        pass
    if corpus.read_bytes().count(b"\tcorrected\tX\t") != len(times):
        raise SystemExit("a correction has not reached the file")

    ours = f"{first:.2f} s; {again:.2f} s to resume"
    work = "Workbench: from the command to the first sentence of 1M words"
    yield Result(work, ours, "", "under 3 s", max(first, again) < 3)
    ours = f"median {1000 * statistics.median(times):.1f} ms, slowest {1000 * times[-1]:.0f} ms"
    work = f"Workbench: confirm a correction, {len(times)} times"
    yield Result(work, ours, "", "under 100 ms", times[-1] < 0.1)
    ours = f"{indexing:.1f} s, then {1000 * searching:.0f} ms"
    yield Result("Workbench: the first search, then one after a correction", ours, "", "", True)


@contextmanager
def _served(corpus: Path) -> Iterator[tuple[_Client, float]]:
    """A client, and the seconds until it had the sentence at which the review stands."""
    command = [MORPHO, "serve", "-m", "it", str(corpus), "--port", "0"]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            client = _Client(server.stdout.readline().strip())
            client.call(f"sentences/{client.call('status')['corpus']['place']['sentence']}")
            yield client, time.perf_counter() - started
        finally:
            server.terminate()


def _corrections(client: _Client) -> Iterator[float]:
    total = client.call("status")["corpus"]["sentences"]
    numbers = random.Random(0).sample(range(2, total + 1), _BURSTS * _BURST)
    for done, number in enumerate(numbers, 1):
        client.call(f"sentences/{number}")
        yield client.time(f"sentences/{number}/words/1", {"lemma": "corrected", "tag": "X"})
        if done % _BURST == 0:
            time.sleep(_PAUSE_SECONDS)
