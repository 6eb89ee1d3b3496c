"""`morpho tagset`: split tags into categories, and convert tags or a corpus to another tagset."""

import argparse
from collections import Counter

from morpho.analysis.tagset import Tagset
from morpho.analysis.tagset_file import read_tagset
from morpho.cli.options import add_encoding
from morpho.cli.outputs import output
from morpho.cli.subcommands import add_subcommand, add_subcommands
from morpho.errors import UsageError, warn
from morpho.files.decoding import read_lines
from morpho.text import conllu
from morpho.text.conllu.columns import convert_columns

_COLUMNS = ("ud", "upos", "xpos")
_SHOWN = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = add_subcommands(parser)
    split = add_subcommand(actions, "split", run, "print the categories of each tag")
    convert = add_subcommand(actions, "convert", run, "print each tag in the other tagset")
    corpus = add_subcommand(actions, "corpus", run, "convert the tags of CoNLL-U files")
    for action in (split, convert, corpus):
        action.add_argument(
            "-t", "--tagset", metavar="FILE", required=action is not split, help="a .tagset file"
        )
        add_encoding(action)
    for action in (split, convert):
        action.add_argument("tags", nargs="*", metavar="TAG", help="default: a tag per input line")
    corpus.add_argument("files", nargs="*", metavar="CORPUS", help="default: standard input")
    corpus.add_argument(
        "--from",
        dest="source",
        choices=_COLUMNS,
        default="ud",
        help="the column to read; ud, the default, is UPOS with FEATS",
    )
    corpus.add_argument(
        "--to", dest="target", choices=_COLUMNS, help="the column to write (default: the same)"
    )
    corpus.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def run(args: argparse.Namespace) -> None:
    tagset = read_tagset(args.tagset, args.encoding) if args.tagset else Tagset()
    if args.subcommand_name != "split" and not tagset.groups:
        raise UsageError(f"{args.tagset} has no rules, so it can only split tags")
    unmatched: Counter[str] = Counter()
    if args.subcommand_name != "corpus":
        for tag in args.tags or map(str.strip, read_lines("-", args.encoding)):
            cells = _describe(args.subcommand_name, tagset, tag, unmatched) if tag else []
            print(tag, *cells, sep="\t", flush=True)
    else:
        source, target = (
            "tag" if c == "ud" else c for c in (args.source, args.target or args.source)
        )
        with output(args.output) as file:
            for path in args.files or ["-"]:
                for sentence in conllu.read(path, args.encoding):
                    unmatched.update(convert_columns(sentence, tagset, source, target, path))
                    file.write(str(sentence))
    if unmatched:
        shown = ", ".join(f"{tag} ({count})" for tag, count in unmatched.most_common(_SHOWN))
        more = f" and {len(unmatched) - _SHOWN} more" if len(unmatched) > _SHOWN else ""
        warn(f"no rule fits these tags, which were left as they are: {shown}{more}")


def _describe(action: str, tagset: Tagset, tag: str, unmatched: Counter[str]) -> list[str]:
    if action == "split":
        return [" ".join(f"{name}={value}" for name, value in tagset.split(tag).items())]
    if tagset.match(tag) is None:
        unmatched[tag] += 1
    return [tagset.convert(tag)]
