"""Raw text beside lt-proc, one word from the shell, and growth on text with no sentence breaks.

The texts are the treebanks' own sentences, once through.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from morpho.text import conllu
from tools.benchmark.harness import MORPHO, Bench, Result, speed

_APERTIUM = Path("/usr/share/apertium")
_PEERS = {
    "it": _APERTIUM / "apertium-cat-ita/ita-cat.automorf.bin",
    "es": _APERTIUM / "apertium-spa-ita/spa-ita.automorf.bin",
}
_WORDS = {"it": "vino", "es": "cómpramelo", "de": "Bücher"}
_RUNNING_WORDS = 1_000_000


def run(bench: Bench) -> Iterator[Result]:
    for language in _PEERS:
        yield _beside_lt_proc(bench, language, _treebank_text(bench, language))
    for language, word in _WORDS.items():
        seconds = bench.measure([MORPHO, "analyse", "-m", language, word], repeat=10).seconds
        work = f"One word from the shell, {language}"
        yield Result(work, f"{seconds * 1000:.0f} ms", "", "100 ms", seconds < 0.1)
    yield _growth(bench)


def _treebank_text(bench: Bench, language: str) -> str:
    """Without the characters that lt-proc would need escaped, so both read the same file."""
    paths = sorted((bench.data / "treebanks").glob(f"{language}_*.conllu"))
    text = "".join(f"{sentence.text}\n" for path in paths for sentence in conllu.read(path))
    return re.sub(r"[\[\]{}^$/\\@<>]", " ", text)


def _beside_lt_proc(bench: Bench, language: str, text: str) -> Result:
    path = bench.scratch / f"{language}.txt"
    path.write_text(text, encoding="utf-8")
    ours = bench.measure([MORPHO, "analyse", "-m", language, "--text", "--format=apertium"], path)
    theirs = bench.measure(["lt-proc", _PEERS[language]], path)
    work = f"Analyse raw text, {language}, {len(text.split()):,} words"
    return speed(work, ours.seconds, theirs.seconds, "lt-proc", 1)


def _growth(bench: Bench) -> Result:
    words = re.findall(r"[^\W\d_]+", _treebank_text(bench, "it"))[: _RUNNING_WORDS // 10]
    path = bench.scratch / "unbroken.txt"
    costs = []
    for copies in (10, 100):
        path.write_text(f"{' '.join(words)}\n" * copies, encoding="utf-8")
        costs.append(bench.measure([MORPHO, "analyse", "-m", "it", "--text"], path, repeat=1))
    time, memory = costs[1].seconds / costs[0].seconds, costs[1].megabytes / costs[0].megabytes
    return Result(
        "Text with no sentence breaks, 10M words against 1M",
        f"{time:.1f}× time, {memory:.2f}× memory",
        "",
        "12× time, 1.2× memory",
        time <= 12 and memory <= 1.2,
    )
