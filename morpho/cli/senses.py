"""`morpho senses`: train, run and score a model of semantic classes."""

import argparse
import json
import sys
from collections.abc import Iterator

from morpho.cli.options import add_encoding
from morpho.cli.outputs import check_model_output
from morpho.cli.progress import progress
from morpho.cli.subcommands import Run, add_subcommand, add_subcommands
from morpho.corpus.senses.model import METHODS, SenseModel
from morpho.text import conllu

_EXAMPLES = """\
examples:
  morpho senses train annotated.conllu -o senses.morpho
  morpho tag -m it text.txt | morpho senses tag -m senses.morpho
  morpho senses eval -m senses.morpho gold.conllu"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    commands = add_subcommands(parser)

    def command(name: str, action: Run, summary: str) -> argparse.ArgumentParser:
        added = add_subcommand(commands, name, action, summary)
        if action is not _train:
            added.add_argument("-m", "--model", required=True, help="from `morpho senses train`")
        if action is not _dictionary:
            add_encoding(added)
        return added

    add = command("train", _train, "learn from CoNLL-U with Sense= in MISC").add_argument
    add("files", nargs="+", metavar="CORPUS")
    add("-o", "--output", required=True, metavar="OUT.morpho")
    add("--dictionary", metavar="LIST", help="rows of lemma, part of speech and possible classes")

    tag = command("tag", _tag, "write Sense= in tagged and lemmatised CoNLL-U")
    tag.add_argument("files", nargs="*", metavar="FILE", help="default: standard input")
    tag.add_argument("--method", choices=METHODS, default="context", help="default: context")
    tag.add_argument("--keep", action="store_true", help="leave the senses that the input has")

    score = command("eval", _evaluate, "score each method against gold senses")
    score.add_argument("files", nargs="+", metavar="GOLD")
    score.add_argument("--format", choices=("text", "json"), default="text")

    for each in (tag, score):
        each.add_argument(
            "--pos",
            action="append",
            type=_pos_pattern,
            default=[],
            metavar="POS=REGEX",
            help="the input's tags for a part of speech of the dictionary: NOUN='S.*'",
        )
    command("dictionary", _dictionary, "print a model's reference dictionary")


def _train(args: argparse.Namespace) -> None:
    check_model_output(args.output, [*args.files, args.dictionary or ""])
    with progress("training"):
        model = SenseModel.train(_sentences(args), args.dictionary, args.encoding)
        model.save(args.output)
    ambiguous = sum(len(classes) > 1 for classes in model.dictionary.values())
    summary = f"{len(model.dictionary):,} lemmas, {ambiguous:,} with more than one class"
    print(f"{args.output}: {summary}", file=sys.stderr)


def _tag(args: argparse.Namespace) -> None:
    model = SenseModel.load(args.model)
    for file in args.files or ["-"]:
        sentences = conllu.read(file, args.encoding)
        tagged = model.tag(sentences, args.method, keep=args.keep, pos=dict(args.pos))
        conllu.write(tagged, sys.stdout)


def _evaluate(args: argparse.Namespace) -> None:
    model = SenseModel.load(args.model)
    with progress("scoring"):
        ambiguous, every, unknown = model.evaluate(_sentences(args), pos=dict(args.pos))
    if args.format == "json":
        report = {
            name: {"words": score.words, **{m: round(100 * score.accuracy(m), 2) for m in METHODS}}
            for name, score in (("ambiguous", ambiguous), ("all", every))
        }
        return print(json.dumps({**report, "unknown": unknown}))
    print(f"{'':16}{'ambiguous':>10}{'all':>10}")
    print(f"{'words':16}{ambiguous.words:10,}{every.words:10,}")
    for method in METHODS:
        print(f"{method:16}{ambiguous.accuracy(method):10.1%}{every.accuracy(method):10.1%}")
    print(f"{'not in dictionary':26}{unknown:10,}")


def _dictionary(args: argparse.Namespace) -> None:
    from morpho.dictionary.cells import quote

    print("lemma\tpos\tclasses")
    for key, classes in SenseModel.load(args.model).dictionary.items():
        print(*(quote(cell, "\t") for cell in (*key, " ".join(classes))), sep="\t")


def _sentences(args: argparse.Namespace) -> Iterator[conllu.Sentence]:
    for file in args.files:
        yield from conllu.read(file, args.encoding)


def _pos_pattern(text: str) -> tuple[str, str]:
    name, _, pattern = text.partition("=")
    if not name or not pattern:
        raise argparse.ArgumentTypeError(f"expected POS=REGEX, as in NOUN='S.*', found {text!r}")
    return name, pattern
