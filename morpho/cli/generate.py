"""`morpho generate`."""

import argparse
import sys

from morpho.analysis.reading import Forms
from morpho.cli.answering import answer_all
from morpho.cli.options import add_encoding, add_format, add_model, open_analyser
from morpho.text.formats import Writer
from morpho.text.formats._writers import Answerer, InPython

_EPILOG = """\
A query is an analysis string, or a lemma, a tab and a tag. Without --exact it may be partial,
with its features in any order.

examples:
  morpho generate -m de Buch+NOUN+Case=Dat+Number=Plur
  morpho generate -m de Buch"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.add_argument(
        "inputs", nargs="*", metavar="QUERY", help="default: each line of standard input"
    )
    add_model(parser)
    parser.add_argument(
        "--exact", action="store_true", help="ask the transducer alone: no partial match"
    )
    parser.add_argument(
        "--best", action="store_true", help="leave out old, colloquial and other rarer forms"
    )
    parser.add_argument(
        "--guess", action="store_true", help="inflect an unknown lemma like those that end alike"
    )
    add_format(parser, "generate", None, "tsv, but a table for a bare lemma on a terminal")
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    writer = Writer(args.format or "tsv", "generate")
    analyser = open_analyser(args).finding(writer.format.words)
    as_table = args.format is None and not args.exact and sys.stdout.isatty()

    def find(query: str) -> Forms:
        forms = analyser.forms(query, args.exact, args.best, args.guess)
        if not (forms or args.exact):
            analyser.warn_of_slips(query)
        return forms

    def render(query: str, forms: Forms) -> str:
        if forms and forms[0][1].lemma == query:
            from morpho.text import paradigm

            note = "These forms are guesses.\n" if forms[0][1].source == "guess" else ""
            return note + paradigm.render(paradigm.tables(forms))
        return writer.render_forms(query, forms)

    kernel = InPython(None, render) if as_table else writer.kernel
    answer_all(
        args,
        Answerer(
            analyser.finder,
            kernel,
            sys.stdout.buffer.write,
            args.exact and not (args.best or args.guess),
            forms=find,
        ),
    )
