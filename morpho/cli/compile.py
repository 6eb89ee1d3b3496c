"""`morpho compile`."""

import argparse

from morpho import model
from morpho.cli.grammar_options import add_grammar_options, choices
from morpho.cli.list_options import add_list_options, list_options
from morpho.cli.options import add_encoding
from morpho.cli.outputs import check_model_output
from morpho.cli.progress import progress
from morpho.files.kinds import KINDS

_EXAMPLES = """\
examples:
  morpho compile words.tsv -o words.morpho --guesser
  morpho compile nouns.lexc umlaut.twol irregular.tsv -o mine.morpho
  morpho compile xyz.lexd xyz.twol --then spelling.twol --directions -o xyz.morpho"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows = [(" ".join(kind.suffixes) or "any name", kind.summary) for kind in KINDS if kind.summary]
    rows.append(("a folder", "a language: its language.toml, or else every source in it"))
    table = "".join(f"  {endings:14} {summary}\n" for endings, summary in rows)
    parser.epilog = f"sources, each perhaps with .gz or .xz:\n{table}\n{_EXAMPLES}"
    parser.add_argument(
        "sources", nargs="+", metavar="SOURCE", help="lists and grammars, in any mix"
    )
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="the .morpho file to write"
    )
    parser.add_argument("--strict", action="store_true", help="turn warnings into errors")
    parser.add_argument(
        "--guesser", action="store_true", help="learn to guess unknown words from their endings"
    )
    add_encoding(parser)
    add_grammar_options(parser)
    add_list_options(parser)


def run(args: argparse.Namespace) -> None:
    check_model_output(args.output, [*args.sources, *args.then])
    with progress("compiling") as update:
        model.compile(
            args.sources,
            strict=args.strict,
            resolve=args.resolve,
            guesser=args.guesser,
            lists=list_options(args),
            progress=update,
            **choices(args)._asdict(),
        ).save(args.output)
