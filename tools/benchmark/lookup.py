"""Form lists beside foma, HFST and marisa-trie: compiling, size, analysis and generation."""

import random
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import marisa_trie

from morpho.dictionary import read_entries
from tools.benchmark.harness import MORPHO, Bench, Command, Cost, Result, speed

_DISTINCT_WORDS = 300_000
_MOST_BYTES = {"it": 510_000, "de": 1_760_000}
_Row = tuple[str, str, str]
_TRIE_LOOP = """
import sys, marisa_trie
trie = marisa_trie.BytesTrie().mmap(sys.argv[1])
for form in sys.stdin.read().splitlines():
    [value.decode().split("\\t") for value in trie.get(form, ())]
"""
_OUR_LOOP = """
import sys, morpho
model = morpho.load(sys.argv[1])
for form in sys.stdin.read().splitlines():
    model.analyse(form)
"""


def run(bench: Bench) -> Iterator[Result]:
    for language in ("it", "de"):
        rows = list(read_entries(bench.data / "lists" / f"{language}.tsv.xz"))
        yield from _compile(bench, language, rows)
        rng = random.Random(0)
        forms = rng.sample(sorted({row[0] for row in rows}), _DISTINCT_WORDS)
        analyses = rng.sample(sorted({f"{row[1]}+{row[2]}" for row in rows}), _DISTINCT_WORDS)
        if language == "de":  # the `everyday` part has Italian
            yield _lookup(bench, language, "analyse", "300,000 distinct forms", forms)
        yield _lookup(bench, language, "generate", "300,000 distinct analyses", analyses)
        yield _python_loop(bench, language, rows, forms)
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
    table, model, foma = (
        bench.scratch / f"{language}.{suffix}" for suffix in ("tsv", "morpho", "foma")
    )
    table.write_text("".join(f"{form}\t{lemma}\t{tag}\n" for form, lemma, tag in rows), "utf-8")
    ours = bench.measure([MORPHO, "compile", table, "-o", model], repeat=1)
    theirs = compile_with_foma(bench, rows, foma)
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


def compile_with_foma(bench: Bench, rows: list[_Row], saved: Path) -> Cost:
    _write_lexc(rows, lexc := saved.with_suffix(".lexc"))
    return bench.measure(
        ["foma", "-e", f"read lexc {lexc}", "-e", f"save stack {saved}", "-s"], repeat=1
    )


def _write_lexc(rows: list[_Row], path: Path) -> None:
    def escaped(text: str) -> str:
        return re.sub(r"([^\w]|0)", r"%\1", text)

    tags = {tag: escaped(f"+{tag}") for tag in sorted({row[2] for row in rows})}
    with path.open("w", encoding="utf-8") as file:
        file.write("Multichar_Symbols\n" + "\n".join(tags.values()) + "\nLEXICON Root\n")
        file.writelines(
            f"{escaped(lemma)}{tags[tag]}:{escaped(form)} # ;\n" for form, lemma, tag in rows
        )


def _lookup(bench: Bench, language: str, command: str, work: str, lines: list[str]) -> Result:
    source = bench.scratch / "input.txt"
    source.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    model = bench.scratch / f"{language}.morpho"
    direction = ["-i"] if command == "generate" else []
    peers: dict[str, Command] = {
        "flookup": ["flookup", *direction, model.with_suffix(".foma")],
        "hfst-optimized-lookup": ["hfst-optimized-lookup", model.with_suffix(f".{command}")],
    }
    ours = [MORPHO, command, "-m", str(model)]
    _check_agreement([*ours, "--exact", "--format", "xerox"], peers["flookup"], lines[:2000])
    best = bench.race({"": ours, **peers}, source)
    name = min(peers, key=best.__getitem__)
    label = f"{command.capitalize()} {work}, `{language}`"
    return speed(label, best[""], best[name], name, 2)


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


def _python_loop(bench: Bench, language: str, rows: list[_Row], forms: list[str]) -> Result:
    trie, source = bench.scratch / "rows.marisa", bench.scratch / "input.txt"
    marisa_trie.BytesTrie((form, f"{lemma}\t{tag}".encode()) for form, lemma, tag in rows).save(
        str(trie)
    )
    source.write_text("".join(f"{form}\n" for form in forms), "utf-8")
    racers: dict[str, Command] = {
        "ours": [sys.executable, "-c", _OUR_LOOP, bench.scratch / f"{language}.morpho"],
        "peer": [sys.executable, "-c", _TRIE_LOOP, trie],
    }
    best = bench.race(racers, source)
    work = f"`analyse(word)` in a Python loop, 300,000 distinct forms, `{language}`"
    return speed(work, best["ours"], best["peer"], "marisa-trie", 4)
