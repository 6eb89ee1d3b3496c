"""Tagging beside UDPipe 1, whole process and one thread; `--jobs`, memory, and training time.

The input is every Italian treebank but Dante, repeated to a million words. That has about half
the distinct forms of a real text of the size, which favours a cache; so a second input swaps one
noun, verb or adjective in six for a form from the Italian list that can have the same tag.
"""

import random
import sys
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

import morpho
from morpho.dictionary import read_entries
from morpho.text import conllu
from morpho.text.conllu import Row, Sentence
from tools.benchmark.harness import MORPHO, Bench, Command, Cost, Result, speed

_WORDS = 1_000_000
_SWAPPED = 1 / 6
_UDPIPE = """
import sys
from ufal.udpipe import Model, Pipeline
model = Model.load(sys.argv[1])
pipeline = Pipeline(model, "conllu", Pipeline.DEFAULT, Pipeline.NONE, "conllu")
sys.stdout.write(pipeline.process(open(sys.argv[2], encoding="utf-8").read()))
"""


def run(bench: Bench) -> Iterator[Result]:
    model, partut = bench.scratch / "partut.morpho", "it_partut-ud-train.conllu"
    training: Command = [
        MORPHO,
        "train",
        bench.data / "treebanks" / partut,
        "-m",
        "it",
        "-o",
        model,
    ]
    seconds = bench.measure(training, repeat=1).seconds
    yield Result("Train on ParTUT", f"{seconds:.1f} s", "", "30 s", seconds < 30)

    def tag(*arguments: str | Path, repeat: int = 3) -> Cost:
        return bench.measure([MORPHO, "tag", "-m", model, *arguments], repeat=repeat)

    words, text = bench.scratch / "words.conllu", bench.scratch / "text.txt"
    for swapped in (_SWAPPED, 0):
        sentences = _sentences(bench, swapped)
        forms = len({row.form for sentence in sentences for row in sentence.words})
        words.write_text("".join(map(str, sentences)), "utf-8")
        peer: Command = [sys.executable, "-c", _UDPIPE, bench.data / "peers/partut.udpipe", words]
        theirs = bench.measure(peer, repeat=1).seconds
        work = f"Tag 1M words of CoNLL-U, {forms:,} distinct"
        yield speed(work, tag(words).seconds, theirs, "UDPipe", 25, None if swapped else 50)
    text.write_text("".join(f"{sentence.text}\n\n" for sentence in sentences), "utf-8")
    small = tag(text)
    yield speed("Tag the same as raw text", small.seconds, theirs, "UDPipe, given words,", 25)

    large, shared = tag(*[text] * 10, repeat=1), tag("--jobs=2", *[text] * 10, repeat=1)
    time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    yield Result(
        "Tag 10M words against 1M",
        f"{time:.1f}× time, {memory:.2f}× memory ({large.megabytes:.0f} MB)",
        "",
        "12× time, 1.2× memory",
        time <= 12 and memory <= 1.2,
    )
    gain = large.seconds / shared.seconds
    yield Result("Tag 10M words with `--jobs 2`", f"{gain:.2f}× one job", "", "1.5×", gain >= 1.5)


def _forms_by_tag(bench: Bench) -> dict[str, list[str]]:
    italian = morpho.load("it")
    forms: dict[str, list[str]] = {}
    for form in sorted({form for form, _, _ in read_entries(bench.data / "lists/it.tsv.xz")}):
        for reading in italian.analyse(form, exact=True):
            if reading.pos in ("NOUN", "VERB", "ADJ") and not reading.words:
                forms.setdefault(reading.tag, []).append(form)
    return forms


def _sentences(bench: Bench, swapped: float) -> list[Sentence]:
    """Untagged sentences, with this share of their nouns, verbs and adjectives replaced."""
    paths = sorted((bench.data / "treebanks").glob("it_*.conllu"))
    source = [s for path in paths if "_old-" not in path.name for s in conllu.read(path)]
    rare = _forms_by_tag(bench) if swapped else {}
    rng = random.Random(0)
    sentences, count = [], 0
    for sentence in cycle(source):
        rows = []
        for token in sentence.tokens:
            form, tag = token.form, token.row.tag
            if tag in rare and rng.random() < swapped:
                form = rng.choice(rare[tag])
            rows.append(
                Row(token.row.id, form, misc="_" if token.row.space_after else "SpaceAfter=No")
            )
            rows += [Row(word.id, word.form) for word in token.words if word is not token.row]
            count += len(token.words)
        sentences.append(Sentence(rows))
        if count >= _WORDS:
            break
    return sentences
