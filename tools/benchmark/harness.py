"""Timing whole processes, and the rows that a benchmark reports."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

MORPHO = str(Path(sys.executable).with_name("morpho"))


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Result:
    """One row of the report. `ratio` is how many times faster than the peer, if that applies."""

    work: str
    ours: str
    peer: str
    target: str
    met: bool
    ratio: float | None = None


def speed(work: str, ours: float, theirs: float, peer: str, target: float) -> Result:
    """The row for two times in seconds, where we are to be `target` times faster."""
    ratio = theirs / ours
    return Result(
        work, f"{ours:.3g} s", f"{peer} {theirs:.3g} s", f"{target:g}×", ratio >= target, ratio
    )


@dataclass(frozen=True)
class Bench:
    """`data` is the folder of outside data, and `scratch` a folder for this run's files."""

    data: Path
    scratch: Path

    def measure(self, command: Command, stdin: Path | None = None, repeat: int = 3) -> Cost:
        """The best wall-clock time and the peak memory of `repeat` runs; output is thrown away."""
        costs = [self._run(command, stdin) for _ in range(repeat)]
        return Cost(min(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))

    def race(
        self, racers: Mapping[str, Command], stdin: Path | None = None, rounds: int = 5
    ) -> dict[str, float]:
        """The best time of each. They take turns, so that a slow spell of the machine meets all."""
        times = [
            {name: self._run(each, stdin).seconds for name, each in racers.items()}
            for _ in range(rounds)
        ]
        return {name: min(turn[name] for turn in times) for name in racers}

    def _run(self, command: Command, stdin: Path | None) -> Cost:
        # GNU time reports the memory: a direct child would inherit this process's peak.
        for program in ("/usr/bin/time", command[0]):
            if not shutil.which(program):
                raise SystemExit(f"the benchmark needs {program}")
        peak = self.scratch / "peak-kilobytes"
        with open(stdin or os.devnull, "rb") as source:
            started = time.perf_counter()
            done = subprocess.run(
                ["/usr/bin/time", "-f", "%M", "-o", peak, *command],
                stdin=source,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                check=False,
            )
            seconds = time.perf_counter() - started
        if done.returncode:
            raise SystemExit(f"{command} failed:\n{done.stderr.decode(errors='replace')[-2000:]}")
        return Cost(seconds, int(peak.read_text()) * 1024 / 1e6)
