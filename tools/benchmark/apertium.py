"""Apertium's sources beside lt-comp, lexd and HFST, and `morpho proc` beside lt-proc.

MORPHO_APERTIUM may name further grammars, with the system's separator of paths between them. Each
is a lexicon, its rules and its stages, with spaces between them.
"""

import os
import random
import shlex
import subprocess
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

from tools.benchmark.harness import MORPHO, Bench, Command, Result, speed
from twolevel.automata.paths import ArcIndex
from twolevel.formats.lttoolbox import read_lttoolbox
from twolevel.network import directed

_INSTALLED = Path("/usr/share/apertium")
_LANGUAGES = {
    "Italian": ("apertium-cat-ita/ita-cat.automorf.bin", "apertium-cat-ita/cat-ita.autogen.bin"),
    "Spanish": ("apertium-spa-ita/spa-ita.automorf.bin", "apertium-spa-ita/ita-spa.autogen.bin"),
}
_WORDS, _SLOW = 100_000, 2


def run(bench: Bench) -> Iterator[Result]:
    grammars = [
        sorted(path for path in folder.iterdir() if path.suffix != ".tsv")
        for folder in sorted((bench.data / "apertium").iterdir())
    ]
    given = filter(None, os.environ.get("MORPHO_APERTIUM", "").split(os.pathsep))
    for files in [*grammars, *([*map(Path, each.split())] for each in given)]:
        yield _compiling(bench, files)
    for language, (analyser, generator) in _LANGUAGES.items():
        text, units = bench.scratch / "text", bench.scratch / "units"
        text.write_text(_sample(_INSTALLED / analyser, "{}"), "utf-8")
        units.write_text(_sample(_INSTALLED / generator, "^{}$"), "utf-8")
        yield _proc(bench, f"Analyse {_WORDS:,} distinct words, {language}", "-w", analyser, text)
        yield _proc(
            bench, f"Generate {_WORDS:,} distinct words, {language}", "-g", generator, units
        )


def _compiling(bench: Bench, files: list[Path]) -> Result:
    """The peers build only the analyser. The model also generates."""
    lexicon, *rest = (path.resolve() for path in files)
    constraints = [path for path in rest if path.suffix == ".twoc"]
    rules = [path for path in rest if path not in constraints]
    stages = [f"--then={path}" for path in rules[1:]]
    sources: Command = [lexicon, *constraints, *rules[:1], *stages, "--directions"]
    ours: Command = [MORPHO, "compile", *sources, "-o", bench.scratch / "a.morpho"]
    notes = subprocess.run(ours, capture_output=True, text=True, check=True).stderr
    peer, script = _peer(lexicon, constraints, rules, "lexd -U" in notes)
    theirs: Command = ["env", "-C", bench.scratch, "bash", "-eo", "pipefail", "-c", script]
    mine, others = _in_turns(bench, ours, theirs, None, 2)
    row = speed(f"Compile `{lexicon.name}`", mine, others, peer, 2)
    return row if others > _SLOW else Result(row.work, row.ours, row.peer, "none", True, row.ratio)


def _peer(lexicon: Path, above: list[Path], rules: list[Path], split: bool) -> tuple[str, str]:
    name = shlex.quote(str(lexicon))
    if lexicon.suffix == ".dix":
        return "lt-comp", f"lt-comp lr {name} a.bin"
    is_lexd = lexicon.suffix == ".lexd"
    reader = f"lexd {'-U' * split} a.txt | hfst-txt2fst" if is_lexd else "hfst-lexc -q a.txt"
    lines, pipe = [f"grep -v Dir/RL {name} > a.txt"], [reader]
    for number, path in enumerate([*above, *rules]):
        is_regex = path.suffix == ".xfst"
        compiler = "hfst-regexp2fst -S" if is_regex else "hfst-twolc -q"
        lines.append(f"{compiler} {shlex.quote(str(path))} -o {number}.hfst")
        step = f"{'hfst-compose' if is_regex else 'hfst-compose-intersect'} -q -2 {number}.hfst"
        pipe += ["hfst-invert", step, "hfst-invert"] if path in above else [step]
    lines.append(" | ".join([*pipe, "hfst-invert", "hfst-minimize", "hfst-fst2fst -O -o a.hfstol"]))
    return "lexd and HFST" if is_lexd else "HFST", "\n".join(lines)


def _proc(bench: Bench, work: str, flag: str, model: str, text: Path) -> Result:
    theirs: Command = ["lt-proc", flag, _INSTALLED / model]
    ours: Command = [MORPHO, "proc", *theirs[1:]]
    outputs = {
        subprocess.run(command, input=text.read_bytes(), capture_output=True, check=True).stdout
        for command in (ours, theirs)
    }
    if len(outputs) > 1:
        raise SystemExit(f"{model}: lt-proc has another output")
    return speed(work, *_in_turns(bench, ours, theirs, text, 5), "lt-proc", 2)


def _in_turns(
    bench: Bench, ours: Command, theirs: Command, stdin: Path | None, rounds: int
) -> tuple[float, float]:
    times = [[bench.measure(c, stdin, 1).seconds for c in (ours, theirs)] for _ in range(rounds)]
    return min(mine for mine, _ in times), min(others for _, others in times)


def _sample(model: Path, frame: str) -> str:
    """What paths without loops read, each once, twelve to a line. All letters are small."""
    network, rng = (
        directed(read_lttoolbox(model.read_bytes(), model.name)[0].network.inverse()),
        random.Random(0),
    )
    index = ArcIndex(network.sources, network.state_count)
    names, targets = ["", *network.symbols[1:]], network.targets
    usable = [not name or name.islower() if len(name) < 2 else "^" in frame for name in names]
    ways: dict[int, tuple[list[int], list[int]]] = {}

    def count(state: int) -> int:
        if state not in ways:
            ways[state] = [], [0]
            arcs = [arc for arc in index[state] if usable[network.lowers[arc]]]
            counts = [*(count(targets[arc]) for arc in arcs), int(state in network.finals)]
            ways[state] = [*arcs, -1], list(accumulate(counts))
        return ways[state][1][-1]

    if count(network.start) < 2 * _WORDS:
        raise SystemExit(f"{model}: too few words")
    words: dict[str, None] = {}
    while len(words) < _WORDS:
        state, word = network.start, ""
        while (arc := rng.choices(ways[state][0], cum_weights=ways[state][1])[0]) >= 0:
            state, word = targets[arc], word + names[network.lowers[arc]]
        words[frame.format(word)] = None
    return "".join(word + " \n"[at % 12 == 11] for at, word in enumerate(words)) + "\n"
