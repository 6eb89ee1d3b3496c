"""Real lexc and twolc grammars beside HFST: compile time and memory, and model size.

HFST runs once per grammar, as it takes minutes. MORPHO_GRAMMARS may name some of the grammars.
"""

import os
from collections.abc import Iterator
from pathlib import Path

from tools.benchmark.harness import MORPHO, Bench, Command, Cost, Result, speed

_GRAMMARS = "kaz tur kir fao"
_MOST_MEGABYTES = 1500


def run(bench: Bench) -> Iterator[Result]:
    for name in os.environ.get("MORPHO_GRAMMARS", _GRAMMARS).split():
        folder = bench.data / "grammars" / name
        lexc, twol = folder / f"{name}.lexc", folder / f"{name}.twol"
        model, analyser = bench.scratch / f"{name}.morpho", bench.scratch / f"{name}.hfstol"
        ours = bench.measure([MORPHO, "compile", lexc, twol, "-o", model])
        theirs = compile_with_hfst(bench, lexc, twol, analyser)
        yield speed(f"Compile `{name}`", ours.seconds, theirs.seconds, "HFST", 3)
        yield Result(
            f"Memory to compile `{name}`",
            f"{ours.megabytes:.0f} MB",
            f"HFST {theirs.megabytes:.0f} MB",
            f"under {_MOST_MEGABYTES} MB",
            ours.megabytes < _MOST_MEGABYTES,
        )
        size, their_size = model.stat().st_size, analyser.stat().st_size
        yield Result(
            f"Size of `{name}`, both directions",
            f"{size:,} B",
            f"HFST {their_size:,} B (analysis)",
            "under half",
            size < their_size / 2,
        )


def compile_with_hfst(bench: Bench, lexc: Path, twol: Path, analyser: Path) -> Cost:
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
