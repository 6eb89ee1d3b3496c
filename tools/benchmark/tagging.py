"""Training time, and a tagger's memory on a text whose words never repeat."""

import random
from collections.abc import Iterator
from pathlib import Path

from morpho.dictionary import read_entries
from tools.benchmark.harness import MORPHO, Bench, Result

_WORDS, _SENTENCE = 100_000, 20


def run(bench: Bench) -> Iterator[Result]:
    model, seconds = train_on_partut(bench)
    yield Result("Train on ParTUT", f"{seconds:.1f} s", "", "30 s", seconds < 30)
    forms = sorted({form for form, _, _ in read_entries(bench.data / "lists/it.tsv.xz")})
    random.Random(0).shuffle(forms)
    text, costs = bench.scratch / "text.txt", []
    for size in (_WORDS, 3 * _WORDS):
        lines = (" ".join(forms[at : at + _SENTENCE]) for at in range(0, size, _SENTENCE))
        text.write_text("".join(f"{line}.\n" for line in lines), "utf-8")
        costs.append(bench.measure([MORPHO, "tag", "-m", model, text], repeat=1))
    small, large = costs
    yield Result(
        f"Tag {_WORDS:,} distinct words, then three times as many",
        f"{small.seconds:.1f} s, then {large.seconds:.1f} s; "
        f"{small.megabytes:.0f} MB, then {large.megabytes:.0f} MB",
        "",
        "1.2× the memory",
        large.megabytes <= 1.2 * small.megabytes,
    )


def train_on_partut(bench: Bench) -> tuple[Path, float]:
    """The model, and the seconds that it took."""
    model = bench.scratch / "partut.morpho"
    corpus = bench.data / "treebanks/it_partut-ud-train.conllu"
    return model, bench.measure(
        [MORPHO, "train", corpus, "-m", "it", "-o", model], repeat=1
    ).seconds
