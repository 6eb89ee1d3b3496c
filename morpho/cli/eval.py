"""`morpho eval`: a tagger's accuracy, or a lexicon's coverage, on gold CoNLL-U."""

import argparse
import json
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial

from morpho.cli.options import add_encoding, add_model, natural, open_model
from morpho.cli.progress import progress
from morpho.cli.tagger_options import add_tagger, open_tagger, read_tagged
from morpho.disambiguation.scoring import Report, evaluate
from morpho.disambiguation.tagger import Tagger
from morpho.text import conllu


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
    return report.as_dict(args.confusions), "\n".join(_lines(report, args.confusions))


def _lines(report: Report, confusions: int) -> Iterator[str]:
    yield f"{'':8}{'words':>9}{'POS':>8}{'features':>10}{'lemma':>8}{'tag':>8}"
    for name, group in ("all", report.all), ("known", report.known), ("unknown", report.unknown):
        pos, features, lemma, tag = (
            f"{percent:.2f}" if group.words else "-"
            for percent in (group.pos, group.features, group.lemma, group.tag)
        )
        yield f"{name:8}{group.words:>9}{pos:>8}{features:>10}{lemma:>8}{tag:>8}"
    yield f"\nambiguity: {report.ambiguity:.3f} readings a word; {report.undecided} words undecided"
    if report.undecided:
        yield f"the right POS remains for {100 * report.recalled / report.all.words:.2f}% of words"
    for measure, title in ("pos", "POS"), ("features", "features"), ("lemma", "lemmas"):
        if commonest := report.commonest(measure)[:confusions]:
            yield f"\ncommonest confusions of {title} (gold -> chosen):"
        for gold, chosen, forms in commonest:
            examples = " ".join(form for form, _ in forms.most_common(4))
            yield f"{forms.total():>7}  {gold} -> {chosen}  ({examples})"


def _coverage(args: argparse.Namespace, gold: Iterable[conllu.Sentence]) -> tuple[object, str]:
    from morpho.text.coverage import measure

    model = open_model(args)
    split = partial(_split, open_tagger(args, model)) if Tagger.available(model.container) else None
    coverage = measure(model.analyser, gold, split)
    return coverage.figures(), coverage.report(args.misses)


def _split(tagger: Tagger, text: str) -> Iterator[tuple[str, list[str]]]:
    for span in tagger.tokeniser.sentences(text):
        for form, spots in zip(span.forms, tagger.split(span.forms), strict=True):
            yield form, [spot.form for spot in spots]
