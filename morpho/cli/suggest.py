"""`morpho suggest`."""

import argparse
import json
import sys

from morpho import limits
from morpho.cli.options import add_encoding, add_model, checked_text, natural, open_analyser
from morpho.files.decoding import read_lines

_EPILOG = """\
Each line has the word, a tab and a suggestion, the best first. A known word is its own first
suggestion, and a word with none keeps a line.

example:
  morpho suggest -m it gattto"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.add_argument(
        "words", nargs="*", metavar="WORD", help="default: each line of standard input"
    )
    add_model(parser)
    parser.add_argument(
        "--limit", type=natural, default=5, metavar="N", help="suggestions for a word (default 5)"
    )
    parser.add_argument(
        "--distance",
        type=natural,
        choices=range(limits.MAX_SUGGESTION_DISTANCE + 1),
        default=2,
        metavar="N",
        help=f"the most edits, up to {limits.MAX_SUGGESTION_DISTANCE} (default 2)",
    )
    parser.add_argument("--format", choices=("tsv", "jsonl"), default="tsv")
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    suggester = open_analyser(args).suggester
    for word in map(str.strip, checked_text(args.words) or read_lines("-", args.encoding)):
        found = suggester.suggest(word, args.limit, args.distance)
        if args.format == "jsonl":
            print(json.dumps({"form": word, "suggestions": found}, ensure_ascii=False))
        elif word:
            shown = word.replace("\t", " ")
            print(*(f"{shown}\t{each}" for each in found or [""]), sep="\n")
        else:
            print()
        sys.stdout.flush()
