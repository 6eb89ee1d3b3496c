"""foma scripts beside foma: from script to model, and lookup in the result.

MORPHO_SCRIPTS names the scripts, with the system's separator of paths between them. Each must
leave its grammar on the stack. Its folder is copied, since foma writes what a script saves.
"""

import os
import random
import shutil
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from tools.benchmark.harness import MORPHO, Bench, Command, Cost, Result, speed
from twolevel.automata.paths import ArcIndex
from twolevel.formats.foma import read_foma
from twolevel.symbols import is_flag

_WORDS, _LONGEST_WORD = 200_000, 20
# foma's time in seconds above which a row has a target, and above which it has the higher one.
_SLOW, _VERY_SLOW = 3, 100


def run(bench: Bench) -> Iterator[Result]:
    for number, given in enumerate(
        filter(None, os.environ.get("MORPHO_SCRIPTS", "").split(os.pathsep))
    ):
        folder = Path(shutil.copytree(Path(given).parent, bench.scratch / str(number)))
        script, name = folder / Path(given).name, "/".join(Path(given).parts[-2:])
        model, saved = bench.scratch / "model.morpho", bench.scratch / "saved.bin"
        ours = bench.measure([MORPHO, "compile", script, "-o", model])
        foma: Command = [
            "env",
            "-C",
            folder,
            "foma",
            "-e",
            f"source {script.name}",
            "-e",
            f"save stack {saved}",
            "-s",
        ]
        theirs = bench.measure(foma, repeat=1)
        if theirs.seconds < _VERY_SLOW:
            theirs = min(theirs, bench.measure(foma, repeat=2), key=lambda cost: cost.seconds)
        yield from _compiling(name, ours, theirs)
        yield from _lookup(bench, name, model, saved)


def _compiling(name: str, ours: Cost, theirs: Cost) -> Iterator[Result]:
    times, megabytes = (5, 1500) if theirs.seconds > _VERY_SLOW else (2, 1000)
    row = speed(f"Compile `{name}`", ours.seconds, theirs.seconds, "foma", times)
    if theirs.seconds <= _SLOW:
        yield Result(row.work, row.ours, row.peer, "none", True, row.ratio)
        return
    yield row
    yield Result(
        f"Memory to compile `{name}`",
        f"{ours.megabytes:.0f} MB",
        f"foma {theirs.megabytes:.0f} MB",
        f"under {megabytes} MB",
        ours.megabytes < megabytes,
    )


def _lookup(bench: Bench, name: str, model: Path, saved: Path) -> Iterator[Result]:
    words, distinct = bench.scratch / "words.txt", _sample(saved)
    words.write_text("".join(f"{word}\n" for word in distinct), encoding="utf-8")
    ours: Command = [MORPHO, "analyse", "-m", model, "--exact", "--format", "xerox"]
    theirs: Command = ["flookup", saved]
    mine, others = (_answers(command, distinct[:5000]) for command in (ours, theirs))
    # flookup cuts a word only into the longest symbols, and so misses some of its own words.
    wrong = [word for word in distinct[:5000] if mine[word] != others[word] != {"+?"}]
    if wrong:
        raise SystemExit(f"{name}: flookup has other answers for {', '.join(wrong[:5])}")
    # In turns, as the machine's speed drifts.
    rounds = [[bench.measure(c, words, 1).seconds for c in (ours, theirs)] for _ in range(3)]
    mine_seconds, their_seconds = map(min, zip(*rounds, strict=True))
    work = f"Analyse {len(distinct):,} distinct words, `{name}`"
    yield speed(work, mine_seconds, their_seconds, "flookup", 3)


def _answers(command: Command, words: list[str]) -> dict[str, set[str]]:
    text = "".join(f"{word}\n" for word in words).encode()
    output = subprocess.run(command, input=text, capture_output=True, check=True).stdout.decode()
    found = defaultdict(set)
    for word, _, answer in (line.partition("\t") for line in output.split("\n")):
        found[word].add("+?" if answer.endswith("+?") else answer)
    return found


def _sample(saved: Path) -> list[str]:
    """The lower strings of random walks through foma's own result, without regard to flags."""
    network, rng = read_foma(saved.read_bytes(), saved.name)[-1].network(), random.Random(0)
    index = ArcIndex(network.sources, network.state_count)
    leaving = [index[state] for state in range(network.state_count)]
    shown = ["", "", "", *("" if is_flag(symbol) else symbol for symbol in network.symbols[3:])]
    words: dict[str, None] = {}
    for _ in range(10 * _WORDS):
        state, word = network.start, ""
        while len(word) <= _LONGEST_WORD and leaving[state]:
            if state in network.finals and rng.random() < 0.5:
                break
            arc = rng.choice(leaving[state])
            state, word = network.targets[arc], word + shown[network.lowers[arc]]
        if state in network.finals and word.isprintable() and word.split() == [word]:
            words[word] = None
            if len(words) == _WORDS:
                break
    return list(words)
