"""The options that say how to read a form list, shared by every command that reads one."""

import argparse

from morpho.dictionary.options import (
    PISA_SEPARATORS,
    UNIMORPH_COLUMNS,
    ListOptions,
    check_options,
)


def add_list_options(parser: argparse.ArgumentParser) -> None:
    """Add the options for lists. `--encoding` is added apart, as it serves every source."""
    group = parser.add_argument_group("reading lists")
    order = group.add_mutually_exclusive_group()
    order.add_argument(
        "--columns",
        metavar="NAMES",
        type=column_names,
        help="the columns of a table with no header, from form, lemma, pos, tag, count and - "
        "(default: form,lemma,tag)",
    )
    order.add_argument(
        "--unimorph",
        dest="columns",
        action="store_const",
        const=UNIMORPH_COLUMNS,
        help="the same as --columns lemma,form,tag",
    )
    group.add_argument(
        "--separators",
        metavar="SIGNS",
        default=PISA_SEPARATORS,
        help="the five separators of the Pisa format (default: %(default)s)",
    )
    group.add_argument(
        "--keep-spaces", action="store_true", help="keep the spaces around a form, lemma or tag"
    )


def column_names(text: str) -> tuple[str, ...]:
    return tuple(name.strip().lower() for name in text.split(","))


def list_options(args: argparse.Namespace) -> ListOptions:
    """The options that `add_list_options` and `add_encoding` gathered."""
    encoding = getattr(args, "encoding", None)
    return check_options(ListOptions(encoding, args.columns, args.separators, args.keep_spaces))
