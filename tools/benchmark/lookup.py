"""Form lists beside foma, HFST and marisa-trie: compiling, size, analysis and generation."""

import random
import re
import subprocess
from collections.abc import Callable, Iterator
from itertools import cycle, islice
from pathlib import Path
from timeit import timeit

import marisa_trie

import morpho
from morpho.dictionary import read_entries
from morpho.text import conllu
from tools.benchmark.harness import MORPHO, Bench, Command, Result, speed

_RUNNING_WORDS, _DISTINCT_WORDS = 1_000_000, 300_000
_ROUNDS = 5
_MOST_BYTES = {"it": 510_000, "de": 1_760_000}
_Row = tuple[str, str, str]


def run(bench: Bench) -> Iterator[Result]:
    for language in ("it", "de"):
        rows = list(read_entries(bench.data / "lists" / f"{language}.tsv.xz"))
        yield from _compile(bench, language, rows)
        rng = random.Random(0)
        forms = rng.sample(sorted({row[0] for row in rows}), _DISTINCT_WORDS)
        analyses = rng.sample(sorted({f"{row[1]}+{row[2]}" for row in rows}), _DISTINCT_WORDS)
        running = _running_words(bench, language)
        yield _lookup(bench, language, "analyse", "1M running words", running, 5, 10)
        yield _lookup(bench, language, "analyse", "300,000 distinct forms", forms, 2, 5)
        yield _lookup(bench, language, "generate", "300,000 distinct analyses", analyses, 2, 5)
        yield from _python_loop(bench, language, rows, forms)
        model = bench.scratch / f"{language}.morpho"
        one = bench.measure([MORPHO, "analyse", "-m", model, forms[0]], repeat=10)
        yield Result(
            f"One word from the shell, `{language}` list",
            f"{one.seconds * 1000:.0f} ms, {one.megabytes:.0f} MB",
            "",
            "100 ms, 40 MB",
            one.seconds < 0.1 and one.megabytes < 40,
        )


def _compile(bench: Bench, language: str, rows: list[_Row]) -> Iterator[Result]:
    table, lexc, model, foma = (
        bench.scratch / f"{language}.{suffix}" for suffix in ("tsv", "lexc", "morpho", "foma")
    )
    table.write_text("".join(f"{form}\t{lemma}\t{tag}\n" for form, lemma, tag in rows), "utf-8")
    _write_lexc(rows, lexc)
    ours = bench.measure([MORPHO, "compile", table, "-o", model], repeat=1)
    theirs = bench.measure(_foma(f"read lexc {lexc}", f"save stack {foma}"), repeat=1)
    if language == "de":
        yield speed("Compile the `de` list", ours.seconds, theirs.seconds, "foma", 2)
        yield Result(
            "Compile the `de` list, peak memory",
            f"{ours.megabytes:.0f} MB",
            f"foma {theirs.megabytes:.0f} MB",
            "less",
            ours.megabytes < theirs.megabytes,
        )
    size = model.stat().st_size
    yield Result(
        f"Size of the `{language}` list, both directions",
        f"{size:,} B",
        f"foma, gzipped {foma.stat().st_size:,} B",
        f"{_MOST_BYTES[language]:,} B",
        size <= _MOST_BYTES[language],
    )
    # HFST takes the same transducer from foma: its own lexc compiler needs far longer.
    plain = subprocess.run(["gzip", "-dc", foma], capture_output=True, check=True).stdout
    upright = foma.with_suffix(".plain")
    upright.write_bytes(plain)
    inverted = foma.with_suffix(".inverted")
    conversions: list[Command] = [
        ["hfst-invert", upright, "-o", inverted],
        ["hfst-fst2fst", "-O", inverted, "-o", foma.with_suffix(".analyse")],
        ["hfst-fst2fst", "-O", upright, "-o", foma.with_suffix(".generate")],
    ]
    for command in conversions:
        bench.measure(command, repeat=1)


def _foma(*commands: str) -> Command:
    return ["foma", *(part for command in commands for part in ("-e", command)), "-s"]


def _write_lexc(rows: list[_Row], path: Path) -> None:
    def escaped(text: str) -> str:
        return re.sub(r"([^\w]|0)", r"%\1", text)

    tags = {tag: escaped(f"+{tag}") for tag in sorted({row[2] for row in rows})}
    with path.open("w", encoding="utf-8") as file:
        file.write("Multichar_Symbols\n" + "\n".join(tags.values()) + "\nLEXICON Root\n")
        file.writelines(
            f"{escaped(lemma)}{tags[tag]}:{escaped(form)} # ;\n" for form, lemma, tag in rows
        )


def _running_words(bench: Bench, language: str) -> list[str]:
    words = [
        word.form
        for path in sorted((bench.data / "treebanks").glob(f"{language}_*.conllu"))
        for sentence in conllu.read(path)
        for word in sentence.words
    ]
    return list(islice(cycle(words), _RUNNING_WORDS))


def _lookup(
    bench: Bench, language: str, command: str, work: str, lines: list[str], target: int, aim: int
) -> Result:
    source = bench.scratch / "input.txt"
    source.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    model = bench.scratch / f"{language}.morpho"
    direction = ["-i"] if command == "generate" else []
    peers: dict[str, Command] = {
        "flookup": ["flookup", *direction, model.with_suffix(".foma")],
        "hfst-optimized-lookup": ["hfst-optimized-lookup", model.with_suffix(f".{command}")],
    }
    ours = [MORPHO, command, "-m", str(model), "--exact", "--format", "xerox"]
    _check_agreement(ours, peers["flookup"], lines[:2000])
    # In turns, so that a slow spell of the machine meets them all.
    racers = {"": ours, **peers}
    rounds = [
        {name: bench.measure(each, source, 1).seconds for name, each in racers.items()}
        for _ in range(_ROUNDS)
    ]
    best = {name: min(times[name] for times in rounds) for name in racers}
    name = min(peers, key=best.__getitem__)
    label = f"{command.capitalize()} {work}, `{language}`"
    return speed(label, best[""], best[name], name, target, aim)


def _check_agreement(ours: Command, theirs: Command, lines: list[str]) -> None:
    """A race means something only if both give the same answers."""
    given = "".join(f"{line}\n" for line in lines).encode()
    first, second = (
        set(
            subprocess.run(command, input=given, capture_output=True, check=True).stdout.split(
                b"\n"
            )
        )
        for command in (ours, theirs)
    )
    if first != second:
        raise SystemExit(f"{theirs[0]} disagrees on {sorted(first ^ second)[:5]}")


def _python_loop(
    bench: Bench, language: str, rows: list[_Row], forms: list[str]
) -> Iterator[Result]:
    trie = marisa_trie.BytesTrie((form, f"{lemma}\t{tag}".encode()) for form, lemma, tag in rows)

    def from_trie(form: str) -> list[list[str]]:
        return [value.decode().split("\t") for value in trie.get(form, ())]

    model = morpho.load(bench.scratch / f"{language}.morpho")
    loops: dict[str, Callable[[], object]] = {
        "": lambda: sum(len(from_trie(form)) for form in forms),
        "`analyse(word)`": lambda: sum(len(model.analyse(form)) for form in forms),
        "`analyse(word, exact=True)`": lambda: sum(
            len(model.analyse(form, exact=True)) for form in forms
        ),
    }
    rounds = [
        {call: timeit(loop, number=1) for call, loop in loops.items()} for _ in range(_ROUNDS)
    ]
    best = {call: min(times[call] for times in rounds) for call in loops}
    for call in filter(None, loops):
        work = f"{call} in a Python loop, 300,000 distinct forms, `{language}`"
        yield speed(work, best[call], best[""], "marisa-trie", 4)
