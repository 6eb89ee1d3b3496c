"""`morpho matrix`: look at a transition matrix, its ambiguous contexts and rules for them."""

import argparse
from collections.abc import Callable
from contextlib import closing
from typing import TextIO

from morpho.cli.options import add_encoding, add_model, natural
from morpho.cli.outputs import output
from morpho.cli.subcommands import add_subcommand, add_subcommands
from morpho.cli.tagger_options import add_tagger, open_tagger
from morpho.disambiguation.candidates.categories import factor
from morpho.disambiguation.matrix import find_contexts, read_contexts, suggest_rules, write_contexts
from morpho.disambiguation.matrix.contexts import matrix_of
from morpho.text import conllu

_EXAMPLES = """\
examples:
  morpho train corpus.conllu -m it --backend matrix -o matrix.morpho
  morpho matrix contexts -m matrix.morpho other.conllu -o contexts.tsv
  morpho matrix suggest contexts.tsv -o context.rules
  morpho tag -m matrix.morpho -O rules=context.rules story.txt"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    commands = add_subcommands(parser)

    def command(
        name: str, action: Callable[[argparse.Namespace, TextIO], None], summary: str
    ) -> argparse.ArgumentParser:
        added = add_subcommand(commands, name, run, summary)
        added.set_defaults(action=action)
        if action is not _suggest:
            add_model(added)
            add_tagger(added)
        added.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
        add_encoding(added)
        return added

    command("show", _show, "print each pair of categories, with its count and its value")
    command("categories", _categories, "print a model's category set, to edit it")
    contexts = command("contexts", _contexts, "list the ambiguous words of a tagged corpus")
    contexts.add_argument("files", nargs="+", metavar="GOLD.conllu")
    add = command("suggest", _suggest, "suggest context rules from ambiguous contexts").add_argument
    add("files", nargs="*", metavar="CONTEXTS", help="default: standard input")
    add("--min-support", type=natural, default=5, metavar="N", help="contexts that a rule fits (5)")
    add("--min-accuracy", type=_percentage, default=95.0, metavar="PERCENT", help="default: 95")
    add("--min-mends", type=natural, default=2, metavar="N", help="net errors that it mends (2)")
    add("--no-validation", action="store_true", help="keep rules that fail on held-out contexts")


def run(args: argparse.Namespace) -> None:
    with output(args.output, getattr(args, "files", ())) as file:
        args.action(args, file)


def _show(args: argparse.Namespace, file: TextIO) -> None:
    with closing(open_tagger(args)) as tagger:
        transitions = list(matrix_of(tagger).transitions())
    print("first\tsecond\tcount\tvalue", file=file)
    for first, second, times, value in transitions:
        print(f"{first}\t{second}\t{times}\t{value:.4g}", file=file)


def _categories(args: argparse.Namespace, file: TextIO) -> None:
    with closing(open_tagger(args)) as tagger:
        file.write(matrix_of(tagger).setup.options["categories"])


def _contexts(args: argparse.Namespace, file: TextIO) -> None:
    with closing(open_tagger(args)) as tagger:
        matrix_of(tagger)
        sentences = (s for path in args.files for s in conllu.read(path, args.encoding))
        write_contexts(find_contexts(tagger, sentences), file)


def _suggest(args: argparse.Namespace, file: TextIO) -> None:
    contexts = [c for path in args.files or ["-"] for c in read_contexts(path, args.encoding)]
    least = args.min_support, args.min_accuracy / 100, args.min_mends
    suggestions = suggest_rules(contexts, *least, validate=not args.no_validation)
    wrong = sum(context.chosen != context.gold for context in contexts)
    print(f"# {len(contexts):,} ambiguous contexts, {wrong:,} of them decided wrongly", file=file)
    for suggestion in suggestions:
        print(suggestion, file=file)


def _percentage(text: str) -> float:
    value = factor(text.removesuffix("%"))
    if value is None or value > 100:
        raise argparse.ArgumentTypeError(f"{text!r} is not a percentage")
    return value
