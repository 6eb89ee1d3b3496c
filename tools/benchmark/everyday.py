"""What a user meets: default flags, input that is never repeated, and whole processes.

The text is that of the Italian treebanks, once. It leaves out ParTUT, on which both taggers are
trained, and Dante. UDPipe is given the words, as its model has no tokeniser.
"""

import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from morpho.dictionary import read_entries
from morpho.text import conllu
from tools.benchmark.grammars import compile_with_hfst
from tools.benchmark.harness import MORPHO, Bench, Command, Result, speed
from tools.benchmark.lookup import compile_with_foma
from tools.benchmark.tagging import train_on_partut

_LIST_WORDS, _GRAMMAR_WORDS, _LONGEST_WORD = 300_000, 35_000, 25
_UDPIPE = """
import sys
from ufal.udpipe import Model, Pipeline
model = Model.load(sys.argv[1])
pipeline = Pipeline(model, "conllu", Pipeline.DEFAULT, Pipeline.NONE, "conllu")
sys.stdout.write(pipeline.process(open(sys.argv[2], encoding="utf-8").read()))
"""
_LOOP = """
import sys, morpho
model = morpho.load(sys.argv[1])
for line in open(sys.argv[2], encoding="utf-8"):
    lemmas = [token.lemma for sentence in model.tag(line) for token in sentence]
"""


def run(bench: Bench) -> Iterator[Result]:
    yield from _tagging(bench)
    yield from _list(bench)
    for name in ("tur", "kaz"):
        yield _grammar(bench, name)


def _tagging(bench: Bench) -> Iterator[Result]:
    paths = sorted((bench.data / "treebanks").glob("it_*.conllu"))
    unseen = [path for path in paths if not path.name.startswith(("it_partut", "it_old"))]
    sentences = [sentence for path in unseen for sentence in conllu.read(path)]
    text, words = bench.scratch / "text.txt", bench.scratch / "words.conllu"
    text.write_text("".join(f"{sentence.text}\n" for sentence in sentences), "utf-8")
    words.write_text("".join(map(str, sentences)), "utf-8")
    model, _ = train_on_partut(bench)
    tag: Command = [MORPHO, "tag", "-m", model, text]
    racers: dict[str, Command] = {"one": tag, "two": [*tag, "--jobs=2"]}
    racers |= {name: [*tag, "--format", name] for name in ("jsonl", "cg3", "apertium", "tsv")}
    racers["loop"] = [sys.executable, "-c", _LOOP, model, text]
    peer: Command = [sys.executable, "-c", _UDPIPE, bench.data / "peers/partut.udpipe", words]
    ours, theirs = bench.race(racers, rounds=3), bench.measure(peer, repeat=1).seconds
    count = sum(len(sentence.words) for sentence in sentences)
    yield speed(f"`morpho tag`, {count:,} words of raw text", ours["one"], theirs, "UDPipe", 15)
    for name in ("jsonl", "cg3", "apertium", "tsv"):
        yield speed(f"`morpho tag --format {name}`", ours[name], theirs, "UDPipe", 8)
    yield speed("`model.tag(sentence)` in a Python loop", ours["loop"], theirs, "UDPipe", 10)
    yield speed("`morpho tag --jobs 2`", ours["two"], ours["one"], "one job", 1.6)


def _list(bench: Bench) -> Iterator[Result]:
    source = bench.data / "lists/it.tsv.xz"
    rows = list(read_entries(source))
    model, foma, words = (bench.scratch / f"it.{end}" for end in ("morpho", "foma", "txt"))
    bench.measure([MORPHO, "compile", source, "-o", model], repeat=1)
    compile_with_foma(bench, rows, foma)
    forms = random.Random(0).sample(sorted({row[0] for row in rows}), _LIST_WORDS)
    words.write_text("".join(f"{form}\n" for form in forms), "utf-8")
    analyse: Command = [MORPHO, "analyse", "-m", model]
    racers: dict[str, Command] = {
        "tsv": analyse,
        "jsonl": [*analyse, "--format=jsonl"],
        "peer": ["flookup", foma],
    }
    best = bench.race(racers, words)
    work = f"`morpho analyse`, {_LIST_WORDS:,} distinct forms of the `it` list"
    yield speed(work, best["tsv"], best["peer"], "flookup", 3)
    yield speed("`morpho analyse --format jsonl`", best["jsonl"], best["peer"], "flookup", 1.5)


def _grammar(bench: Bench, name: str) -> Result:
    """The words are those of the grammar's table, and then random paths in small letters."""
    folder = bench.data / "grammars" / name
    lexc, twol = folder / f"{name}.lexc", folder / f"{name}.twol"
    model, peer, words = (bench.scratch / f"{name}.{end}" for end in ("morpho", "hfstol", "txt"))
    bench.measure([MORPHO, "compile", lexc, twol, "-o", model], repeat=1)
    compile_with_hfst(bench, lexc, twol, peer)
    sample: Command = [MORPHO, "fst", "paths", model, "--seed=0", f"--limit={6 * _GRAMMAR_WORDS}"]
    drawn = _column(subprocess.run(sample, capture_output=True, check=True).stdout, 1)
    forms = _column(Path(folder, "analyses.tsv").read_bytes(), 0)
    forms += [form for form in drawn if form.islower() and len(form) <= _LONGEST_WORD]
    forms = list(dict.fromkeys(forms))[:_GRAMMAR_WORDS]
    random.Random(0).shuffle(forms)
    words.write_text("".join(f"{form}\n" for form in forms), "utf-8")
    racers: dict[str, Command] = {
        "ours": [MORPHO, "analyse", "-m", model],
        "peer": ["hfst-optimized-lookup", peer],
    }
    best = bench.race(racers, words, 9)
    work = f"`morpho analyse`, {len(forms):,} distinct words of the `{name}` grammar"
    return speed(work, best["ours"], best["peer"], "hfst-optimized-lookup", 3)


def _column(table: bytes, index: int) -> list[str]:
    return [line.split("\t")[index] for line in table.decode().split("\n")[:-1]]
