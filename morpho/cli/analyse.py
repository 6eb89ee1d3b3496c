"""`morpho analyse`."""

import argparse
import os
import sys
from collections.abc import Callable
from functools import partial

from morpho.analysis.analyser import Analyser
from morpho.analysis.reading import Reading
from morpho.cli.answering import answer_all
from morpho.cli.options import (
    add_encoding,
    add_format,
    add_model,
    add_tagset,
    checked_text,
    open_analyser,
    open_tagset,
)
from morpho.errors import notice
from morpho.text.formats import Writer
from morpho.text.formats._writers import Answerer

_Convert = Callable[[list[Reading]], list[Reading]]

_EPILOG = """\
examples:
  morpho analyse -m it vino
  morpho analyse -m de --format jsonl < words.txt
  morpho analyse -m es --text --format cg3 < story.txt"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.add_argument(
        "inputs", nargs="*", metavar="WORD", help="default: each line of standard input"
    )
    add_model(parser)
    parser.add_argument(
        "--exact",
        action="store_true",
        help="ask the transducer alone: no case folding, normalising or guessing",
    )
    parser.add_argument("--no-guess", action="store_true", help="leave unknown words unknown")
    parser.add_argument("--text", action="store_true", help="the input is running text")
    add_format(parser, "analyse", "tsv")
    add_tagset(parser)
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    analyser = open_analyser(args)
    tagset = open_tagset(args)
    convert = partial(tagset.convert_readings, boundary=analyser.boundary) if tagset else None
    writer = Writer(args.format, "analyse")
    analyser = analyser if tagset else analyser.finding(writer.format.words)
    if args.text:
        _analyse_text(args, analyser, convert)
        return
    write, guess = sys.stdout.buffer.write, not args.no_guess
    answer_all(
        args, Answerer(analyser.finder, writer.kernel, write, args.exact, guess, None, convert)
    )


def _analyse_text(args: argparse.Namespace, analyser: Analyser, convert: _Convert | None) -> None:
    from morpho.text.running import analyse_text
    from morpho.text.tokeniser import read_pieces

    text = " ".join(checked_text(args.inputs))
    if len(args.inputs) == 1 and "." in text and os.path.isfile(text):
        notice(f"this analyses the name {text}; for the file's text, write --text < {text}")
    pieces = text if args.inputs else read_pieces("-", args.encoding)
    for part in analyse_text(
        analyser, pieces, args.format, exact=args.exact, guess=not args.no_guess, convert=convert
    ):
        sys.stdout.write(part)
        sys.stdout.flush()
