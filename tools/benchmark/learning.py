"""`learn` and `train` beside an earlier release's `train`, and a learnt language at work.

MORPHO_RELEASE names that release's `morpho` command.
"""

import os
from collections.abc import Iterator
from pathlib import Path

from morpho.text import conllu
from tools.benchmark.harness import MORPHO, Bench, Result, speed
from tools.learnt_accuracy import parts
from tools.peers.hunspell import debian_dictionary

_SMALL = ("cs_fictree-ud-dev", "pl_pdb-ud-dev", "ru_pud-ud-test", "tr_imst-ud-train")
_MANY_WORDS = 1_000_000


def run(bench: Bench) -> Iterator[Result]:
    os.environ["XDG_CACHE_HOME"] = str(bench.scratch)
    corpus, model = bench.scratch / "treebank.conllu", bench.scratch / "learnt.morpho"
    for name in _SMALL:
        corpus.write_text("".join(map(str, parts(bench.data, name)[0])), "utf-8")
        yield from _race(bench, f"12,000 words of `{name.partition('-')[0]}`", name[:2], [corpus])
    czech = sorted((bench.data / "treebanks").glob("cs_*"))
    sentences = [sentence for path in czech for sentence in conllu.read(path)]
    count = sum(len(sentence.words) for sentence in sentences)
    yield from _race(bench, f"{count:,} words of Czech", "cs", czech)

    polish = conllu.read(next((bench.data / "treebanks").glob("pl_pdb*")))
    (text := bench.scratch / "text").write_text("\n".join(s.text for s in polish), "utf-8")
    _learn(bench, "pl", sorted((bench.data / "treebanks").glob("pl_pud*")), model)
    words = len(text.read_text("utf-8").split())
    cost = bench.measure([MORPHO, "tag", "-m", model, text], repeat=1)
    yield Result(f"Tag {words:,} words of new Polish text", f"{cost.seconds:.2f} s", "", "", True)
    cost = bench.measure([MORPHO, "analyse", "-m", model, "kotami"])
    yield Result("One word from the shell", f"{1000 * cost.seconds:.0f} ms", "", "", True)

    _write_large(corpus, sentences, count)
    cost = bench.measure([MORPHO, "learn", corpus, *_lexicon("cs"), "-o", model], repeat=1)
    ours = f"{cost.seconds:.0f} s, {cost.megabytes:.0f} MB"
    yield Result("Learn from a million words", ours, "", "2 GB", cost.megabytes <= 2000)


def _lexicon(code: str) -> list[str]:
    return ["--lexicon", f"{debian_dictionary(code)}.dic"]


def _learn(bench: Bench, code: str, corpora: list[Path], model: Path) -> None:
    bench.measure([MORPHO, "learn", *corpora, *_lexicon(code), "-o", model], repeat=1)


def _race(bench: Bench, work: str, code: str, corpora: list[Path]) -> Iterator[Result]:
    """The dictionary is in the cache, as it is from its second use on."""
    bench.measure([MORPHO, "analyse", "-m", _lexicon(code)[1], "a"], repeat=1)
    output = ["-o", str(bench.scratch / "learnt.morpho")]
    racers = {
        "release": [os.environ.get("MORPHO_RELEASE", MORPHO), "train", *corpora, *output],
        "train": [MORPHO, "train", *corpora, *output],
        "learn": [MORPHO, "learn", *corpora, *_lexicon(code), *output],
    }
    times = bench.race(racers, rounds=1)  # type: ignore[arg-type]
    for command in "train", "learn":
        yield speed(f"`{command}`, {work}", times[command], times["release"], "cb2ba29", 3)


def _write_large(path: Path, sentences: list[conllu.Sentence], count: int) -> None:
    """Copies of a treebank. In each, half of the longer lemmas get another beginning."""
    with path.open("w", encoding="utf-8") as file:
        for copy in range(-(-_MANY_WORDS // count)):
            for sentence in sentences:
                for row in sentence.words:
                    changes = copy and len(row.lemma) > 5 and (len(row.lemma) + copy) % 2
                    start = "bdfgklmnprstvz"[copy % 14] + "a" if changes else ""
                    cells = [row.id, start + row.form, start + row.lemma, row.upos, "_", row.feats]
                    file.write("\t".join([*cells, "_", "_", "_", row.misc]) + "\n")
                file.write("\n")
