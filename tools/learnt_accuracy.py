"""Measure `morpho learn`: `python -m tools.learnt_accuracy [TREEBANK...] [--lexicon SOURCE]`.

A language is learnt from the first 12,000 words of a treebank, or its first three quarters, and
tested on up to 8,000 of the words after those. It is compared with `train` without a lexicon.
"""

import argparse
import os
from pathlib import Path
from statistics import mean

import morpho
from morpho.learning.report import measure
from morpho.text import conllu
from tools.peers.hunspell import debian_dictionary

TREEBANKS = """
    cs_cac-ud-dev cs_fictree-ud-dev cs_pud-ud-test pl_lfg-ud-dev pl_pdb-ud-dev pl_pud-ud-test
    ru_gsd-ud-dev ru_pud-ud-test ru_taiga-ud-dev tr_imst-ud-train
""".split()  # noqa: SIM905
_LEARNT, _TESTED, _QUERIES = 12_000, 8_000, 500
_COLUMNS = (
    "Treebank", "UPOS", "Features", "Lemma", "Fewer errors", "Among the readings", "Readings",
    "Form first", "Sentences", "Words",
)  # fmt: skip


def parts(data: Path, name: str) -> tuple[list[conllu.Sentence], list[conllu.Sentence]]:
    sentences = list(conllu.read(next((data / "treebanks").glob(f"{name}.conllu*"))))
    most = min(_LEARNT, 0.75 * sum(len(each.words) for each in sentences))
    learnt, tested, words = [], [], 0
    for sentence in sentences:
        words += len(sentence.words)
        if words <= most:
            learnt.append(sentence)
        elif words <= most + _TESTED:
            tested.append(sentence)
    return learnt, tested


def figures(data: Path, name: str, lexicon: list[str] | None) -> list[float]:
    learnt, tested = parts(data, name)
    sources = [f"{debian_dictionary(name[:2])}.dic"] if lexicon is None else lexicon
    ours = measure(morpho.learn(learnt, sources).container, tested, _QUERIES)
    plain = morpho.train(learnt).evaluate(tested)
    tagging = ours.pos, ours.features, ours.lemmas
    before = plain.pos, plain.features, plain.lemma
    fewer = [100 * (new - old) / (100 - old) for new, old in zip(tagging, before, strict=True)]
    cutting = ours.sentences_cut, ours.words_cut
    return [*tagging, *fewer, ours.recall, ours.readings, ours.generated, *cutting]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.learnt_accuracy", description=__doc__)
    parser.add_argument("treebanks", nargs="*", default=TREEBANKS, metavar="TREEBANK")
    parser.add_argument("--lexicon", nargs="*", help="in the place of Debian's Hunspell dictionary")
    args = parser.parse_args()
    row = "| {} |" + " {:.1f} |" * 3 + " {:.0f} / {:.0f} / {:.0f} |" + " {:.1f} |" * 4 + " {:.2f} |"
    print(f"| {' | '.join(_COLUMNS)} |\n{'|---' * len(_COLUMNS)}|")
    rows = []
    for name in args.treebanks:
        rows.append(figures(Path(os.environ["MORPHO_DATA"]), name, args.lexicon))
        print(row.format(f"`{name.partition('-')[0]}`", *rows[-1]), flush=True)
    print(row.format("Mean", *map(mean, zip(*rows, strict=True))))


if __name__ == "__main__":
    main()
