"""Other tools' compiled files: opening them, and lookup afterwards beside the file's own tool.

The optimized-lookup file is HFST's own conversion of a real grammar, made larger by copies of its
words behind other first letters. The Polish dictionary is that of Debian's Morfologik.
"""

import random
import subprocess
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from morpho.dictionary.sources import read_entries
from tools.benchmark.harness import MORPHO, Bench, Command, Result, speed
from tools.peers import morfologik

_POLISH = Path("/usr/share/java/morfologik-polish.jar")
_BYTES, _WORDS = 25_000_000, 300_000


def run(bench: Bench) -> Iterator[Result]:
    yield from _optimized(bench)
    yield from _polish(bench)


def _optimized(bench: Bench) -> Iterator[Result]:
    folder, path = bench.data / "grammars/kaz", bench.scratch / "kaz.hfstol"
    sources = [*folder.glob("*.lexc"), *folder.glob("*.twol")]
    text = _output([MORPHO, "fst", "export", "--invert", *sources])
    rows = [line.split("\t") for line in text.splitlines()]
    size = max(int(row[0]) for row in rows) + 1
    lines: list[str] = []
    while not path.exists() or path.stat().st_size < _BYTES:
        first = 1 + len(lines) // (len(rows) + 1) * size
        letter = chr(0x561 + first // size) if lines else "@0@"
        lines.append(f"0\t{first}\t{letter}\t{letter}")
        for row in rows:
            count = 2 if len(row) > 2 else 1
            lines.append("\t".join([*(str(int(n) + first) for n in row[:count]), *row[count:]]))
        convert = ["bash", "-c", 'hfst-txt2fst | hfst-fst2fst -O -o "$0"', path]
        subprocess.run(convert, input="\n".join(lines) + "\n", text=True, check=True)  # type: ignore[arg-type]
    sample = _output([MORPHO, "fst", "paths", *sources, "--seed", "0", "--limit", "150000"])
    words = list({line.split("\t")[1]: None for line in sample.splitlines()})
    name = f"a {path.stat().st_size / 1e6:.0f} MB `.hfstol`"
    yield from _rows(bench, name, path, words, ["hfst-optimized-lookup", path])


def _polish(bench: Bench) -> Iterator[Result]:
    if not (_POLISH.exists() and (java := morfologik(bench.scratch))):
        raise SystemExit("the benchmark needs libmorfologik-stemming2-java and a JDK")
    with zipfile.ZipFile(_POLISH) as jar:
        for member in jar.namelist():
            if member.endswith((".dict", ".info")):
                (bench.scratch / Path(member).name).write_bytes(jar.read(member))
    path = bench.scratch / "polish.dict"
    words = list({form: None for form, _, _ in islice(read_entries(path), 0, None, 14)})
    random.Random(0).shuffle(words)
    peer: Command = [*java, "lookup", path]
    yield from _rows(bench, "Morfologik's Polish", path, words[:_WORDS], peer)


def _rows(bench: Bench, name: str, path: Path, words: list[str], peer: Command) -> Iterator[Result]:
    cost = bench.measure([MORPHO, "analyse", "-m", path, words[0]])
    shown = f"{cost.seconds:.3g} s, {cost.megabytes:.0f} MB"
    is_met = cost.seconds < 10 and cost.megabytes < 1000
    yield Result(f"Open {name} with `-m`", shown, "", "under 10 s and 1 GB", is_met)
    model, text = bench.scratch / "a.morpho", bench.scratch / "words"
    bench.measure([MORPHO, "compile", path, "-o", model], repeat=1)
    text.write_text("".join(f"{word}\n" for word in words), "utf-8")
    ours: Command = [MORPHO, "analyse", "-m", model, "--exact", "--format", "xerox"]
    if _readings(_output(ours, text)) != _readings(_output(peer, text)):
        raise SystemExit(f"{name}: its own tool has other answers")
    times = [[bench.measure(c, text, 1).seconds for c in (ours, peer)] for _ in range(3)]
    mine, theirs = map(min, zip(*times, strict=True))
    tool = "Morfologik" if peer[0] == "java" else str(peer[0])
    yield speed(f"Then analyse {len(words):,} distinct words", mine, theirs, tool, 2)


def _output(command: Command, stdin: Path | None = None) -> str:
    given = stdin.read_bytes() if stdin else b""
    return subprocess.run(command, input=given, capture_output=True, check=True).stdout.decode()


def _readings(output: str) -> set[str]:
    lines = (line for line in output.split("\n") if line and not line.endswith("+?"))
    return {"+".join(line.split("\t")).rstrip("+") for line in lines}
