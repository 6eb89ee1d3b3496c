"""`morpho eval`: a tagger's accuracy, or a lexicon's coverage, on gold CoNLL-U."""

import argparse
import json
from collections.abc import Iterable
from contextlib import closing

from morpho.cli.options import add_encoding, add_model, natural, open_model
from morpho.cli.progress import progress
from morpho.cli.tagger_options import add_tagger, open_tagger
from morpho.disambiguation.tagger import Tagger
from morpho.disambiguation.training.evaluation import evaluate
from morpho.text import conllu
from morpho.text.conllu.parser import read_tagged


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", nargs="+", metavar="GOLD.conllu", help="correctly tagged text")
    add_model(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text", help="default: text")
    parser.add_argument(
        "--confusions",
        type=natural,
        default=5,
        metavar="N",
        help="how many of the commonest errors of each kind to show (default: 5)",
    )
    parser.add_argument(
        "--coverage", action="store_true", help="measure the lexicon and the tokeniser instead"
    )
    parser.add_argument(
        "--misses",
        type=natural,
        default=0,
        metavar="N",
        help="with --coverage, list the N commonest misses of each kind",
    )
    add_tagger(parser)
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    gold = (sentence for path in args.gold for sentence in read_tagged(path, args.encoding))
    with progress("scoring"):
        figures, text = _coverage(args, gold) if args.coverage else _accuracy(args, gold)
    print(json.dumps(figures, ensure_ascii=False) if args.format == "json" else text.rstrip("\n"))


def _accuracy(args: argparse.Namespace, gold: Iterable[conllu.Sentence]) -> tuple[object, str]:
    with closing(open_tagger(args)) as tagger:
        report = evaluate(tagger, gold)
    return report.as_dict(args.confusions), report.as_text(args.confusions)


def _coverage(args: argparse.Namespace, gold: Iterable[conllu.Sentence]) -> tuple[object, str]:
    from morpho.text.coverage import measure

    model = open_model(args)
    split = open_tagger(args, model).split if Tagger.available(model.container) else None
    coverage = measure(model.analyser, gold, split)
    return coverage.figures(), coverage.report(args.misses)
