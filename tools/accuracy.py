"""Measure the taggers' accuracy targets: `python -m tools.accuracy [CASE...]`.

With `--train FILE` it cross-validates any back end on any treebank instead. Folds are unbroken
stretches of the file, so that a text is seldom on both sides. Where a target is for a test split
that $MORPHO_DATA/treebanks lacks, the training file is cross-validated in its place; that figure
is a guide, and no measure of the target.
"""

import argparse
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

import morpho
from morpho.cli.tagger_options import add_chain
from morpho.disambiguation.tagger import Tagger
from morpho.disambiguation.tagger.statistics import DEFAULT_NAME
from morpho.disambiguation.training import train
from morpho.disambiguation.training.evaluation import Report, evaluate
from morpho.disambiguation.training.trainer import continue_training
from morpho.text import conllu
from morpho.text.conllu import Sentence

Figures = tuple[float, float, float]


@dataclass(frozen=True)
class Case:
    """`target` is the least POS, features and lemma accuracy. No `train` is the bundled tagger.

    With `learns`, the bundled tagger goes on with that many sentences of `train`, as in the
    workbench. Without `test`, it is then tested on the rest of them.
    """

    model: str | None
    train: Sequence[str]
    test: str | None = None
    target: Figures = (0, 0, 0)
    backend: str = "perceptron"
    options: dict[str, str] = field(default_factory=dict)
    learns: int | None = None


def _beyond_udpipe(pos: float, features: float, lemma: float) -> Figures:
    """A fifth fewer errors than UDPipe 1, trained on the same files."""
    return 20 + 0.8 * pos, 20 + 0.8 * features, 20 + 0.8 * lemma


_REVIEWED = 40
_PARTUT = ["it_partut-ud-train"]
CASES = {
    "partut": Case("it", _PARTUT, "it_partut-ud-dev", _beyond_udpipe(94.91, 95.61, 95.71)),
    "es": Case("es", ["es_gsd-ud-dev"], "es_gsd-ud-test", _beyond_udpipe(92.63, 93.19, 91.45)),
    "de": Case(
        "de",
        ["de_gsd-ud-dev", "de_pud-ud-test"],
        "de_gsd-ud-test",
        _beyond_udpipe(89.84, 65.19, 94.19),
    ),
    "en": Case("en", ["en_ewt-ud-train"], "en_ewt-ud-dev", (96.3, 96.8, 97.5)),
    "pt": Case("pt", ["pt_bosque-ud-train"], "pt_bosque-ud-dev", (97.5, 96.3, 98.5)),
    "fr": Case("fr", ["fr_gsd-ud-dev"], None, (97.0, 96.0, 98.0)),
    "old": Case("it", ["it_old-ud-dev"], "it_old-ud-test", _beyond_udpipe(89.46, 81.94, 90.16)),
    "bundled": Case("it", [], "it_partut-ud-train", (95, 0, 97)),
    "dante-before": Case("it", ["it_old-ud-dev"], learns=0),
    "dante-after": Case("it", ["it_old-ud-dev"], learns=_REVIEWED),
    "bundled-after": Case("it", ["it_old-ud-dev"], "it_partut-ud-train", learns=_REVIEWED),
    "corpus-only": Case(None, _PARTUT, "it_partut-ud-dev"),
    "hmm": Case("it", _PARTUT, None, (95, 0, 0), "hmm"),
    "hmm-corpus-only": Case(None, _PARTUT, None, (95, 0, 0), "hmm"),
    "trigram": Case("it", _PARTUT, None, (95, 0, 0), "trigram"),
    "matrix": Case("it", _PARTUT, None, (94, 0, 0), "matrix"),
}


def measure(case: Case, treebanks: Path, folds: int) -> tuple[Report, str]:
    """The report, and what it was measured on."""
    model = morpho.load(case.model) if case.model else None
    analyser = model.analyser if model else None
    corpora = [list(conllu.read(_path(treebanks, name))) for name in case.train]
    if case.test and _path(treebanks, case.test).exists():
        splits = [(corpora, list(conllu.read(_path(treebanks, case.test))))]
        basis = case.test
    elif case.learns is not None:
        splits, basis = [(corpora, corpora[0][_REVIEWED:])], "the rest"
    else:
        splits, basis = list(_folds(corpora, folds)), f"{folds} folds"
    report = Report()
    for training, test in splits:
        if model and (not training or case.learns == 0):
            container = model.container
        elif model and case.learns:
            sentences = training[0][: case.learns]
            container = continue_training(sentences, model.container, analyser, DEFAULT_NAME)
        else:
            container = train(training, None, analyser, case.backend, case.options)
        with closing(Tagger(container, analyser)) as tagger:
            evaluate(tagger, test, report)
    return report, basis


def _path(treebanks: Path, name: str) -> Path:
    if os.path.isfile(name):
        return Path(name)
    return next(treebanks.glob(f"{name}.conllu*"), treebanks / f"{name}.conllu")


def _folds(
    corpora: list[list[Sentence]], count: int
) -> Iterator[tuple[list[list[Sentence]], list[Sentence]]]:
    """Each stretch of the first corpus is the test once."""
    first, *others = corpora
    for fold in range(count):
        start, stop = fold * len(first) // count, (fold + 1) * len(first) // count
        yield [first[:start] + first[stop:], *others], first[start:stop]


def main() -> int:
    parser = argparse.ArgumentParser(description="Measure the taggers' accuracy.")
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of: {', '.join(CASES)}")
    parser.add_argument("--folds", type=int, default=5)
    parser.add_argument("--train", nargs="+", metavar="FILE", help="a case of your own")
    parser.add_argument("--test", metavar="FILE")
    parser.add_argument("-m", "--model")
    add_chain(parser, "perceptron")
    args = parser.parse_args()
    if not set(args.cases) <= set(CASES):
        parser.error(f"the cases are {', '.join(CASES)}")
    cases = {name: CASES[name] for name in args.cases or CASES}
    if args.train:
        backend = args.backend or "perceptron"
        own = Case(args.model, args.train, args.test, (0, 0, 0), backend, dict(args.option))
        cases = {backend: own}
    elif "MORPHO_DATA" not in os.environ:
        parser.error("MORPHO_DATA must name the folder that holds treebanks/")
    print("| Case | Test | POS | Features | Lemma | Target | Met | CPU s |\n" + "|---" * 8 + "|")
    missed = False
    for name, case in cases.items():
        started = time.process_time()
        report, basis = measure(
            case, Path(os.environ.get("MORPHO_DATA", ""), "treebanks"), args.folds
        )
        figures = report.pos, report.features, report.lemma
        met = all(ours >= least for ours, least in zip(figures, case.target, strict=True))
        missed |= not met
        target = " / ".join(f"{least:.2f}" if least else "-" for least in case.target)
        verdict = ("yes" if met else "NO") if any(case.target) else "-"
        cells = [name, basis, *(f"{figure:.2f}" for figure in figures), target, verdict]
        print(f"| {' | '.join(cells)} | {time.process_time() - started:.0f} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
