"""`morpho learn`."""

import argparse
import sys

from morpho import model
from morpho.cli.options import add_encoding
from morpho.cli.outputs import check_model_output, check_output, output
from morpho.cli.progress import progress
from morpho.errors import UsageError
from morpho.learning.tokeniser import as_toml

_EPILOG = """\
The command ends with a report on sentences that it held out.

examples:
  morpho learn lt-train.conllu --lexicon /usr/share/hunspell/lt_LT.dic -o lt.morpho
  morpho learn pl-train.conllu --lexicon polish.dict --write-settings pl.toml -o pl.morpho
  morpho package lt.morpho --code lt -o dist"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.add_argument(
        "treebanks",
        nargs="+",
        metavar="TREEBANK",
        help="tagged CoNLL-U; where the files' conventions differ, those of the first win",
    )
    parser.add_argument(
        "--lexicon",
        action="append",
        default=[],
        metavar="SOURCE",
        help="anything that -m takes, or one source that `compile` takes, in any tags or none; "
        "may be repeated",
    )
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT.morpho", help="the model to write"
    )
    parser.add_argument(
        "--write-settings", metavar="FILE", help="also write the tokeniser's settings, as TOML"
    )
    parser.add_argument(
        "--settings", metavar="FILE", help="take a name and the tokeniser's settings from this TOML"
    )
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    inputs = [*args.treebanks, *args.lexicon, *filter(None, [args.settings])]
    check_model_output(args.output, inputs)
    if args.write_settings:
        if args.write_settings == "-" or args.write_settings == args.output:
            raise UsageError("--write-settings must name a file of its own")
        check_output(args.write_settings, inputs)
    reports: list[str] = []
    with progress("learning") as update:
        learnt = model.learn(
            args.treebanks,
            args.lexicon,
            settings=args.settings,
            encoding=args.encoding,
            progress=update,
            report=reports.append,
        )
        learnt.save(args.output)
    if args.write_settings:
        with output(args.write_settings) as file:
            file.write(as_toml(learnt.analyser.settings["tokeniser"]))
    sys.stdout.writelines(reports)
