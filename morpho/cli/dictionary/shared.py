"""The arguments and the output that the subcommands of `morpho dict` have in common."""

import argparse
import sys
from collections.abc import Callable
from typing import Any

from morpho.cli import subcommands
from morpho.cli.list_options import add_list_options, list_options
from morpho.cli.options import add_encoding, natural
from morpho.dictionary.editable import Dictionary
from morpho.dictionary.options import ListOptions
from morpho.errors import UsageError
from morpho.files import kinds

Commands = subcommands.Subcommands

_CONDITIONS = ("prefix", "pattern", "regex", "lemma", "tag", "pos", "min_count", "max_count")


def add_subcommand(
    commands: Commands,
    name: str,
    run: Callable[[argparse.Namespace], None],
    summary: str,
    details: str = "",
    aliases: tuple[str, ...] = (),
) -> argparse.ArgumentParser:
    parser = subcommands.add_subcommand(commands, name, run, summary, details, aliases)
    add_encoding(parser)
    add_list_options(parser)
    return parser


def add_dictionary(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "dictionary", metavar="DICT", help=f"a {kinds.endings(kinds.dictionaries())} file"
    )


def add_dict_encoding(parser: argparse.ArgumentParser, other_input: str) -> None:
    parser.add_argument(
        "--dict-encoding",
        metavar="NAME",
        help=f"encoding of DICT, where --encoding is that of {other_input}",
    )


def dictionary_options(args: argparse.Namespace, other_input: bool) -> ListOptions:
    """How to read DICT. Read in the encoding of another input, it would be saved garbled."""
    encoding = args.dict_encoding or (None if other_input else args.encoding)
    return list_options(args)._replace(encoding=encoding)


def add_output(parser: argparse.ArgumentParser, packed: bool = True) -> None:
    formats = kinds.endings(kinds.dictionaries() if packed else (kinds.TSV, kinds.CSV))
    parser.add_argument(
        "-o",
        "--output",
        default="-",
        metavar="FILE",
        help=f"a {formats} file to write (default: TSV on standard output)",
    )
    if packed:
        add_huffman(parser)


def add_huffman(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--huffman", action="store_true", help="Huffman-code the .fcd file")


def save(dictionary: Dictionary, args: argparse.Namespace) -> None:
    """Write to where the options of `add_output` say."""
    if args.huffman and kinds.named_kind(args.output) is not kinds.FCD:
        raise UsageError("--huffman needs an .fcd file as the output")
    dictionary.save(args.output, list_options(args), args.huffman)


def add_conditions(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("conditions, of which an entry must meet all")
    group.add_argument("--prefix", help="the form starts with this")
    group.add_argument("--pattern", help="the form matches this pattern of *, ? and [abc]")
    group.add_argument("--regex", help="the whole form matches this regular expression")
    group.add_argument("--lemma", help="the lemma is this")
    group.add_argument("--tag", help="the tag is this, or matches this pattern")
    group.add_argument("--pos", help="the part of speech is this")
    group.add_argument("--min-count", type=natural, metavar="N", help="the counter is at least N")
    group.add_argument("--max-count", type=natural, metavar="N", help="the counter is at most N")


def conditions(args: argparse.Namespace) -> dict[str, Any]:
    """The arguments for `select` that the options of `add_conditions` give."""
    if args.max_count is not None and (args.min_count or 0) > args.max_count:
        raise UsageError("--min-count is greater than --max-count")
    return {name: getattr(args, name) for name in _CONDITIONS if getattr(args, name) is not None}


def report(message: str) -> None:
    print(message, file=sys.stderr)


def entries(number: int) -> str:
    return f"{number:,} {'entry' if number == 1 else 'entries'}"
