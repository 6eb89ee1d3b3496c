"""Queries over ten million words, the growth of indexing and of sentences, induction and senses.

The large corpus repeats the Italian treebanks. Each copy respells a part of its rarer words, so
that the vocabulary keeps growing as that of real text does.
"""

import random
import subprocess
from collections import Counter
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from morpho.text import conllu
from tools.benchmark.harness import MORPHO, Bench, Result

_WORDS = 10_000_000
_SECONDS = 0.3
_SELECTIVE = {
    "a lemma and its adjective": ['[lemma="licenza"] [pos="ADJ"]'],
    "a regular expression": ['"licenz.*"%c'],
    "the number of hits over a gap": [
        '[lemma="essere"] []{0,2} [pos="VERB" & VerbForm="Part"]',
        "--count",
    ],
}
_GAPS = '[pos="DET"] []* [pos="NOUN"] []* </s>'


def run(bench: Bench) -> Iterator[Result]:
    sources = sorted((bench.data / "treebanks").glob("it_*.conllu"))
    sentences = [sentence for source in sources for sentence in conllu.read(source)]
    small, large = bench.scratch / "small.conllu", bench.scratch / "large.conllu"
    write_corpus(sentences, small, _WORDS // 10)
    write_corpus(sentences, large, _WORDS)
    one, ten = (bench.measure([MORPHO, "query", "--index", f], repeat=1) for f in (small, large))
    size = Path(f"{large}.index").stat().st_size / 1e6
    yield Result(
        "Index 1M, then 10M words",
        f"{one.seconds:.1f} s, {ten.seconds:.1f} s; {ten.megabytes:.0f} MB; index of {size:.0f} MB",
        "",
        "at most 12× the time and memory",
        ten.seconds <= 12 * one.seconds and ten.megabytes <= 12 * one.megabytes,
    )
    for name, arguments in _SELECTIVE.items():
        command = [MORPHO, "query", *arguments, str(large)]
        if subprocess.run(command, capture_output=True, check=True).stdout in (b"", b"0\n"):
            raise SystemExit(f"{arguments[0]} has no hit")
        seconds = bench.measure(command, repeat=5).seconds
        yield _within(f"Query 10M words: {name}", seconds, _SECONDS)
    yield _long_sentences(bench)

    treebank = bench.data / "treebanks/it_partut-ud-train.conllu"
    yield _within(
        "Induce a tagset from ParTUT", bench.measure([MORPHO, "induce", treebank]).seconds, 60
    )
    model = bench.scratch / "senses.morpho"
    train = [MORPHO, "senses", "train", str(bench.data / "senses/semcor-train.conllu.xz"), "-o"]
    cost = bench.measure([*train, model], repeat=1)
    yield Result(
        "Train senses on SemCor", f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB", "", "", True
    )


def _within(work: str, seconds: float, most: float) -> Result:
    return Result(work, f"{seconds:.2f} s", "", f"under {most:g} s", seconds < most)


def _long_sentences(bench: Bench) -> Result:
    """The same words in sentences ten times as long would cost a quadratic search tenfold."""
    times = []
    for length in (5_000, 50_000):
        path = bench.scratch / f"sentences-{length}.conllu"
        rows = (
            f"{n + 1}\tw\tw\t{('DET', 'NOUN')[n % 2]}" + "\t_" * 6 + "\n" for n in range(length)
        )
        path.write_text(("".join(rows) + "\n") * (1_000_000 // length))
        bench.measure([MORPHO, "query", "--index", path], repeat=1)
        times.append(bench.measure([MORPHO, "query", _GAPS, "--count", path]).seconds)
    work = "Query with open gaps, 1M words in sentences of 5,000, then 50,000"
    ours = ", ".join(f"{seconds:.2f} s" for seconds in times)
    return Result(work, ours, "", "at most 2× the time", times[1] <= 2 * times[0])


def write_corpus(sentences: list[conllu.Sentence], path: Path, words: int) -> None:
    rng = random.Random(0)
    frequency = Counter(row.form for sentence in sentences for row in sentence.words)
    with open(path, "w", encoding="utf-8") as file:
        for copy in count():
            respelt = {form for form, n in frequency.items() if n < 3 and rng.random() < 0.3}
            for number, sentence in enumerate(sentences):
                file.write(f"# sent_id = {copy}-{number}\n")
                for row in sentence.rows:
                    cells = str(row).split("\t")
                    if copy and row.form in respelt:
                        cells[1:3] = (f"{cell}{copy}" for cell in cells[1:3])
                    file.write("\t".join(cells) + "\n")
                file.write("\n")
                words -= len(sentence.words)
                if words <= 0:
                    return
