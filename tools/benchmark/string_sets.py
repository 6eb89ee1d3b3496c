"""Each kind of string set that morpho builds in memory, beside a marisa-trie that does its job.

A time covers building the set and asking it, in one process, as the product would. The last row
shows why no marisa-trie is read from a file: it trusts its bytes.
"""

import random
import subprocess
import sys
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from timeit import timeit

import marisa_trie

from morpho.dictionary import read_entries
from morpho.folding import fold
from morpho.text import conllu
from tools.benchmark.harness import Bench, Result

_ROUNDS = 5
_WORDS, _FLIPS, _SECONDS = 3000, 300, 3
_USE = """
import resource, sys, marisa_trie
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
try:
    trie = marisa_trie.Trie().frombytes(sys.stdin.buffer.read())
    [key in trie for key in trie.keys()]
except Exception:
    pass
"""


def run(bench: Bench) -> Iterator[Result]:
    def forms_of(name: str) -> list[str]:
        sentences = conllu.read(bench.data / f"treebanks/it_{name}.conllu")
        return [fold(row.form) for sentence in sentences for row in sentence.words]

    corpus, text = forms_of("partut-ud-train"), forms_of("vit-ud-dev")
    backward = [form[::-1] for form in set(corpus)]
    endings = sorted({form[: -size - 1 : -1] for form in text for size in range(1, 5)})
    rows = list(read_entries(bench.data / "lists/it.tsv.xz"))
    forms = [row[0] for row in rows]
    blocks = sorted({(row[1], (number // 40,)) for number, row in enumerate(rows)})

    def by_bisection() -> list[int]:
        ordered = sorted(backward)
        return [bisect_left(ordered, e + "\U0010ffff") - bisect_left(ordered, e) for e in endings]

    def by_dictionary() -> dict[str, list[tuple[int]]]:
        index = defaultdict(list)
        for lemma, block in blocks:
            index[lemma].append(block)
        return index

    jobs: dict[str, tuple[Callable[[], object], Callable[[], object]]] = {
        "Whether a corpus has each word of a text: a set": (
            lambda: sum(map(set(corpus).__contains__, text)),
            lambda: sum(map(marisa_trie.Trie(corpus).__contains__, text)),
        ),
        "The words with each ending: a sorted list": (
            by_bisection,
            lambda: list(map(len, map(marisa_trie.Trie(backward).keys, endings))),
        ),
        "The distinct forms of a lexicon, in order: a set": (
            lambda: sorted(set(forms)),
            lambda: marisa_trie.Trie(forms, order=marisa_trie.LABEL_ORDER).keys(),
        ),
        "The blocks of each lemma of an `.fcd`: a dictionary": (
            by_dictionary,
            lambda: marisa_trie.RecordTrie(">I", blocks),
        ),
    }
    for work, pair in jobs.items():
        rounds = [[timeit(job, number=1) for job in pair] for _ in range(_ROUNDS)]
        plain, trie = map(min, zip(*rounds, strict=True))
        yield Result(work, f"{plain:.3g} s", f"marisa-trie {trie:.3g} s", "", True, trie / plain)
    yield _damaged(sorted(set(corpus))[:_WORDS])


def _damaged(words: list[str]) -> Result:
    whole, rng, failures = marisa_trie.Trie(words).tobytes(), random.Random(0), 0
    for bit in rng.sample(range(8 * len(whole)), _FLIPS):
        content = bytearray(whole)
        content[bit // 8] ^= 1 << bit % 8
        try:
            command = [sys.executable, "-c", _USE]
            done = subprocess.run(command, input=content, capture_output=True, timeout=_SECONDS)
            failures += done.returncode != 0
        except subprocess.TimeoutExpired:
            failures += 1
    work = f"Crashes or hangs, with one bit changed in a trie of {len(words):,} words"
    return Result(work, "", f"marisa-trie {failures} of {_FLIPS}", "", True)
