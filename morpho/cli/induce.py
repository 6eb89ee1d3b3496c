"""`morpho induce`: a hierarchy of word classes from a dependency treebank."""

import argparse
import os
import sys
from collections.abc import Iterable

from morpho.cli.options import add_encoding, checked_text
from morpho.cli.outputs import check_output, output
from morpho.cli.progress import progress
from morpho.corpus.induction import Hierarchy, Reduction, inducer, report
from morpho.corpus.induction.chart import Chart
from morpho.corpus.induction.treebank import count_uses, lexicon_of, read_uses
from morpho.errors import UsageError

_EXAMPLES = """\
examples:
  morpho induce train.conllu -o classes.json
  morpho induce --load classes.json --word che
  morpho induce --load classes.json --format dot | dot -Tsvg > classes.svg
  morpho induce --load classes.json train.conllu --relabel classes.conllu"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    add = parser.add_argument
    add("treebanks", nargs="*", metavar="TREEBANK", help="CoNLL-U with HEAD and DEPREL")
    add("-o", "--output", metavar="FILE", help="save the hierarchy as JSON")
    add("--load", metavar="FILE", help="use a saved hierarchy instead of inducing one")
    add("--word", action="append", default=[], help="print a word's classes; may be repeated")
    add("--relabel", metavar="FILE", help="write the treebank with the classes as its tags")
    add("--depth", type=int, default=1, metavar="N", help="levels below X to use (default: 1)")
    add("--format", choices=("text", "json", "dot"), default="text", help="default: text")
    add("--stage", choices=("types", "chart", "forest"), help="print an earlier stage instead")
    add_encoding(parser)
    add = parser.add_argument_group("the method").add_argument
    add("--reduction", metavar="TOML", help="the tags of N and V, and the relations of arguments")
    add(
        "--function-heads",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="make the function words of a UD tree heads (default: yes)",
    )
    add(
        "--min-count",
        type=int,
        default=inducer.MIN_COUNT,
        metavar="N",
        help="leave rarer words out of the chart (default: %(default)s)",
    )
    add(
        "--noise",
        type=_share,
        default=inducer.NOISE,
        metavar="SHARE",
        help="ignore a type below this share of a word's uses (default: %(default)s)",
    )
    add(
        "--closeness",
        type=_share,
        default=inducer.CLOSENESS,
        metavar="SHARE",
        help="cut a link that keeps less of the pair frequency (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> None:
    _check(args)
    reduction = Reduction.read(args.reduction, args.encoding) if args.reduction else Reduction()
    if args.stage:
        return _print(_stage(args, reduction))
    with progress("inducing classes"):
        hierarchy = Hierarchy.load(args.load) if args.load else _induce(args, reduction)
    if args.output:
        hierarchy.save(args.output)
    if args.relabel:
        with output(args.relabel) as file:
            for sentence in hierarchy.relabel(args.treebanks, args.depth, args.encoding):
                file.write(str(sentence))
    if args.word:
        _print(line for word in args.word for line in report.word_classes(hierarchy, word))
    elif args.format == "json":
        sys.stdout.write(hierarchy.to_json())
    elif args.format == "dot":
        _print(report.hierarchy_drawing(hierarchy, args.depth))
    elif not (args.load and args.relabel):
        _print(report.outline(hierarchy, args.depth))


def _induce(args: argparse.Namespace, reduction: Reduction) -> Hierarchy:
    return inducer.induce(
        args.treebanks,
        reduction,
        function_heads=args.function_heads,
        min_count=args.min_count,
        noise=args.noise,
        closeness=args.closeness,
        encoding=args.encoding,
    )


def _stage(args: argparse.Namespace, reduction: Reduction) -> Iterable[str]:
    uses = count_uses(read_uses(args.treebanks, reduction, args.function_heads, args.encoding))
    if args.stage == "types":
        return report.type_lines(lexicon_of(uses, "NVX"))
    chart = Chart(lexicon_of(uses), args.min_count, args.noise, args.closeness)
    if args.format == "dot":
        return report.chart_drawing(chart, pruned=args.stage == "forest")
    return report.chart_lines(chart)


def _check(args: argparse.Namespace) -> None:
    if not args.treebanks and (args.relabel or not args.load):
        raise UsageError("name a treebank" + ("" if args.load else ", or a hierarchy with --load"))
    if args.load and (args.reduction or (args.treebanks and not args.relabel)):
        raise UsageError("--load takes no --reduction, and a treebank only for --relabel")
    if args.stage and (args.load or args.output or args.relabel or args.word):
        raise UsageError("--stage stops before the hierarchy that the other options need")
    if args.stage and args.format in ("json", "dot" if args.stage == "types" else ""):
        raise UsageError(f"--stage {args.stage} has no format {args.format}")
    if args.depth < 0:
        raise UsageError("--depth cannot be negative")
    for treebank in args.treebanks:
        once = treebank == "-" or (os.path.exists(treebank) and not os.path.isfile(treebank))
        if once and args.relabel and not args.load:
            raise UsageError("--relabel reads the treebank again, so it cannot be a pipe")
    for path in filter(None, (args.output, args.relabel)):
        check_output(path, args.treebanks)
    checked_text(args.word or [])


def _share(text: str) -> float:
    try:
        if 0 <= float(text) <= 1:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number from 0 to 1, found {text!r}")


def _print(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{line}\n" for line in lines)
