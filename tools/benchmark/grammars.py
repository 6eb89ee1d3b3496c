"""Real lexc and twolc grammars beside HFST: compile time and memory, lookup speed, model size.

HFST runs once per grammar, as it takes minutes. MORPHO_GRAMMARS may name some of the grammars.
"""

import os
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from tools.benchmark.harness import MORPHO, Bench, Command, Cost, Result, speed

_GRAMMARS = "kaz tur kir fao"
_MOST_MEGABYTES = 1500


def run(bench: Bench) -> Iterator[Result]:
    for name in os.environ.get("MORPHO_GRAMMARS", _GRAMMARS).split():
        folder = bench.data / "grammars" / name
        lexc, twol = folder / f"{name}.lexc", folder / f"{name}.twol"
        model, analyser = bench.scratch / f"{name}.morpho", bench.scratch / f"{name}.hfstol"
        ours = bench.measure([MORPHO, "compile", lexc, twol, "-o", model])
        theirs = _compile_with_hfst(bench, lexc, twol, analyser)
        yield speed(f"Compile `{name}`", ours.seconds, theirs.seconds, "HFST", 3, aim=10)
        yield Result(
            f"Memory to compile `{name}`",
            f"{ours.megabytes:.0f} MB",
            f"HFST {theirs.megabytes:.0f} MB",
            f"under {_MOST_MEGABYTES} MB",
            ours.megabytes < _MOST_MEGABYTES,
        )
        yield _lookup(bench, name, folder / "analyses.tsv", model, analyser)
        size, their_size = model.stat().st_size, analyser.stat().st_size
        yield Result(
            f"Size of `{name}`, both directions",
            f"{size:,} B",
            f"HFST {their_size:,} B (analysis)",
            "under half",
            size < their_size / 2,
        )


def _compile_with_hfst(bench: Bench, lexc: Path, twol: Path, analyser: Path) -> Cost:
    """Only the five steps of the target count; turning the result around for analysis does not."""
    lexicon, rules, joined, minimal, inverse = (
        bench.scratch / f"{step}.hfst" for step in ("lexc", "twol", "joined", "minimal", "inverse")
    )
    steps: list[Command] = [
        ["hfst-lexc", "-q", lexc, "-o", lexicon],
        ["hfst-twolc", "-q", twol, "-o", rules],
        ["hfst-compose-intersect", "-q", "-1", lexicon, "-2", rules, "-o", joined],
        ["hfst-minimize", joined, "-o", minimal],
    ]
    costs = [bench.measure(step, repeat=1) for step in steps]
    bench.measure(["hfst-invert", minimal, "-o", inverse], repeat=1)
    costs.append(bench.measure(["hfst-fst2fst", "-O", inverse, "-o", analyser], repeat=1))
    return Cost(sum(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def _lookup(bench: Bench, name: str, table: Path, model: Path, analyser: Path) -> Result:
    """Each word once, so that no cache helps. The time of a run on one word is taken off."""
    lines = table.read_text(encoding="utf-8").removesuffix("\n").split("\n")
    distinct = list(dict.fromkeys(line.split("\t")[0] + "\n" for line in lines))
    words, one_word = bench.scratch / "words.txt", bench.scratch / "one-word.txt"
    words.write_text("".join(distinct), encoding="utf-8")
    one_word.write_text(distinct[0], encoding="utf-8")

    def seconds(command: Command) -> float:
        # In pairs, as the machine's speed drifts by more than the difference.
        pairs = [
            [bench.measure(command, stdin, 1).seconds for stdin in (words, one_word)]
            for _ in range(41)
        ]
        # A millisecond is the least that two runs can be told apart by.
        return max(median(whole - start_up for whole, start_up in pairs), 0.001)

    ours = seconds([MORPHO, "analyse", "-m", model, "--exact", "--format", "xerox"])
    theirs = seconds(["hfst-optimized-lookup", analyser])
    work = f"Analyse {len(distinct):,} distinct `{name}` words, start-up aside"
    return speed(work, ours, theirs, "hfst-optimized-lookup", 2)
