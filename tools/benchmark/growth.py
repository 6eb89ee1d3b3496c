"""The main job at ten times its usual size: time may grow tenfold, and a stream's memory not."""

import random
from collections.abc import Iterator
from pathlib import Path

from tools.benchmark.harness import MORPHO, Bench, Cost, Result

_ENTRIES = 100_000
# Ten times, and what sorting and larger tables add.
_MOST_GROWTH = 15
_MOST_STREAM_GROWTH = 1.5


def run(bench: Bench) -> Iterator[Result]:
    costs = [dict(_costs(bench, _ENTRIES * factor)) for factor in (1, 10)]
    for work, small in costs[0].items():
        large = costs[1][work]
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        most_memory = _MOST_GROWTH if work.startswith("Compile") else _MOST_STREAM_GROWTH
        yield Result(
            f"{work}, then ten times as many",
            f"{time:.1f}× the time, {memory:.1f}× the memory",
            "",
            f"{_MOST_GROWTH}×, {most_memory:g}×",
            time <= _MOST_GROWTH and memory <= most_memory,
        )


def _costs(bench: Bench, count: int) -> Iterator[tuple[str, Cost]]:
    rng = random.Random(0)
    stems = ["".join(rng.choices("abcdefghilmnoprstuvz", k=8)) for _ in range(count)]

    def written(name: str, head: str, line: str) -> Path:
        path = bench.scratch / name
        path.write_text(head + "".join(map(line.format, stems)))
        return path

    rules = bench.scratch / "rules.twol"
    rules.write_text('Alphabet c i c:k ;\nRules\n"hard" c:k <=> _ i ;\n')
    sources = {
        "list rows": [written("list.tsv", "", "{0}i\t{0}o\tNOUN\n")],
        "lexc entries": [written("stems.lexc", "LEXICON Root\n", "{0}o:{0}i # ;\n"), rules],
    }
    for name, paths in sources.items():
        command: list[str | Path] = [MORPHO, "compile", *paths, "-o", bench.scratch / "model"]
        yield f"Compile {_ENTRIES:,} {name}", bench.measure(command, repeat=1)
    words = written("words.txt", "", "{0}i\n")
    yield (
        f"Analyse or guess {_ENTRIES:,} distinct words",
        bench.measure([MORPHO, "analyse", "-m", "it"], words, repeat=1),
    )
