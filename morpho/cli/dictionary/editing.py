"""`morpho dict add`, `remove` and `rename`: each changes a dictionary in place, under its lock."""

import argparse
import os

from morpho.cli.dictionary.shared import (
    Commands,
    add_conditions,
    add_dict_encoding,
    add_dictionary,
    add_subcommand,
    conditions,
    dictionary_options,
    entries,
    report,
)
from morpho.cli.list_options import column_names, list_options
from morpho.cli.options import natural
from morpho.cli.progress import progress
from morpho.dictionary.codes import rename_codes
from morpho.dictionary.editable import Dictionary, edit
from morpho.dictionary.options import ListOptions
from morpho.dictionary.search import consult, select
from morpho.dictionary.table_reader import TableReader
from morpho.errors import MorphoError, UsageError
from morpho.files import kinds

_DASH = "Put -- before a word that starts with a hyphen."
_KINDS = {"pos": "a part of speech", "code": "a morphological code", "tag": "a whole tag"}


def add_subcommands(commands: Commands) -> None:
    details = f"A dictionary that does not exist is created. {_DASH}"
    parser = add_subcommand(commands, "add", _add, "add entries", details)
    _add_operands(parser, "FORM LEMMA TAG", "add")
    parser.add_argument("--count", type=natural, default=0, metavar="N", help="add N uses")

    details = f"Name a form, maybe with its lemma and tag, or a list, or conditions. {_DASH}"
    parser = add_subcommand(commands, "remove", _remove, "remove entries", details)
    _add_operands(parser, "FORM [LEMMA [TAG]]", "remove")
    add_conditions(parser)

    details = "All the names change at once, so two can swap. Entries that become equal are joined."
    summary = "rename parts of speech, morphological codes or tags"
    parser = add_subcommand(commands, "rename", _rename, summary, details)
    add_dictionary(parser)
    for kind, meaning in _KINDS.items():
        parser.add_argument(
            f"--{kind}",
            nargs=2,
            action="append",
            default=[],
            metavar=("OLD", "NEW"),
            help=f"rename {meaning}; may be repeated",
        )


def _add_operands(parser: argparse.ArgumentParser, fields: str, verb: str) -> None:
    add_dictionary(parser)
    parser.add_argument("fields", nargs="*", metavar="FIELD", help=fields)
    parser.add_argument(
        "--from",
        dest="source",
        metavar="LIST",
        help=f"{verb} the entries of this list; - is standard input",
    )
    add_dict_encoding(parser, "--from")
    parser.add_argument(
        "--dict-columns",
        type=column_names,
        metavar="NAMES",
        help="columns of DICT, where --columns gives those of --from",
    )


def _edit_options(args: argparse.Namespace) -> ListOptions:
    columns = args.dict_columns or (None if args.source else args.columns)
    options = dictionary_options(args, other_input=bool(args.source))._replace(columns=columns)
    if args.source and args.columns and not columns and _lacks_header(args.dictionary, options):
        raise UsageError(
            f"{args.dictionary} has no header, so give its columns too, "
            "as in --dict-columns form,lemma,tag"
        )
    return options


def _lacks_header(path: str, options: ListOptions) -> bool:
    is_table = os.path.isfile(path) and kinds.list_kind(path) in (kinds.TSV, kinds.CSV)
    return is_table and not TableReader(path, options).layout.has_header


def _add(args: argparse.Namespace) -> None:
    if len(args.fields) != (0 if args.source else 3) or (args.source and args.count):
        raise UsageError("give either FORM LEMMA TAG [--count N] or --from LIST")
    options = _edit_options(args)
    if args.source:
        new = Dictionary.open(args.source, list_options(args))
    else:
        new = Dictionary()
        form, lemma, tag = (text if args.keep_spaces else text.strip() for text in args.fields)
        new.add(form, lemma, tag, args.count)
    with progress(f"editing {args.dictionary}"), edit(args.dictionary, options, True) as dictionary:
        added = dictionary.merge(new)
    known = f"; it already had {len(new) - added:,}" if added < len(new) else ""
    report(f"{args.dictionary}: added {entries(added)}{known}")


def _remove(args: argparse.Namespace) -> None:
    wanted = conditions(args)
    if not (args.fields or args.source or any(value != "" for value in wanted.values())):
        raise UsageError("say what to remove: a FORM, --from LIST or a condition such as --lemma")
    if len(args.fields) > 3 or (args.fields and args.source):
        raise UsageError("give either FORM [LEMMA [TAG]] or --from LIST")
    options = _edit_options(args)
    listed = Dictionary.open(args.source, list_options(args)) if args.source else None
    with progress(f"editing {args.dictionary}"), edit(args.dictionary, options) as dictionary:
        named = dictionary
        if listed is not None:
            named = Dictionary(entry for entry in dictionary if entry in listed)
        elif args.fields:
            form, *rest = args.fields
            found = consult([dictionary], form)
            named = Dictionary(e for e in found if list(e[1 : 1 + len(rest)]) == rest)
        removed = sum(dictionary.remove(*entry.row) for entry in list(select(named, **wanted)))
        if not removed:
            raise MorphoError(f"{args.dictionary}: no such entry, so nothing was removed")
    missing = len(listed) - len(named) if listed else 0
    lacked = f"; it lacked {missing:,}" if missing else ""
    report(f"{args.dictionary}: removed {entries(removed)}{lacked}")


def _rename(args: argparse.Namespace) -> None:
    names = {kind: dict(getattr(args, kind)) for kind in _KINDS}
    if not any(names.values()):
        raise UsageError("say what to rename: --pos, --code or --tag, each with OLD NEW")
    if any(len(names[kind]) < len(getattr(args, kind)) for kind in _KINDS):
        raise UsageError("a name can be renamed only once")
    options = list_options(args)
    with progress(f"editing {args.dictionary}"), edit(args.dictionary, options) as dictionary:
        changed = rename_codes(dictionary, **names)
    report(f"{args.dictionary}: changed {entries(changed)}")
