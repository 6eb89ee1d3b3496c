"""`morpho dict pack`, `unpack` and `merge`: from dictionaries to a new file."""

import argparse
import os
from collections.abc import Callable

from morpho.cli.dictionary.shared import Commands, add_huffman, add_output, add_subcommand, save
from morpho.cli.list_options import list_options
from morpho.cli.progress import progress
from morpho.dictionary.editable import Dictionary, edit
from morpho.dictionary.fcd.reader import PackedDictionary
from morpho.errors import SourceError, UsageError
from morpho.files import kinds
from morpho.files.locking import locked
from morpho.files.output import write_chunks
from morpho.files.streams import display_name, source_suffix


def add_subcommands(commands: Commands) -> None:
    parser = add_subcommand(commands, "pack", _pack, "front-code form lists into an .fcd file")
    parser.add_argument("sources", nargs="+", metavar="LIST", help="a dictionary in any format")
    parser.add_argument("-o", "--output", required=True, metavar="OUT.fcd", help="the new file")
    add_huffman(parser)

    parser = add_subcommand(commands, "unpack", _unpack, "write an .fcd file out as text")
    parser.add_argument("source", metavar="IN.fcd", help="a front-coded dictionary")
    parser.add_argument(
        "-o",
        "--output",
        default="-",
        metavar="LIST",
        help=f"a {_text_endings()} file to write (default: TSV on standard output)",
    )

    parser = add_subcommand(
        commands,
        "merge",
        _merge,
        "join dictionaries, or convert one to another format",
        "The counters of an entry add up. The output may be one of the inputs.",
    )
    parser.add_argument("sources", nargs="+", metavar="DICT", help="a dictionary in any format")
    add_output(parser)


def _text_endings() -> str:
    return kinds.endings(kind for kind in kinds.dictionaries() if not kind.magic)


def _pack(args: argparse.Namespace) -> None:
    if (
        kinds.named_kind(args.output) not in (None, kinds.FCD)
        or source_suffix(args.output) == kinds.MODEL
    ):
        raise UsageError(f"pack writes an .fcd file, and {args.output} is named as another kind")
    with locked(args.output), progress("reading") as show:
        dictionary = _read_all(args, show)
        if not dictionary:
            raise SourceError("no entries to pack", ", ".join(map(display_name, args.sources)))
        show(f"packing {args.output}")
        write_chunks(args.output, [dictionary.pack(args.huffman)])


def _unpack(args: argparse.Namespace) -> None:
    if kinds.named_kind(args.output) is kinds.FCD:
        raise UsageError(f"unpack writes text: name a {_text_endings()} file")
    with locked(args.output), progress(f"unpacking {args.source}"):
        Dictionary(PackedDictionary.open(args.source)).save(args.output, list_options(args))


def _merge(args: argparse.Namespace) -> None:
    others = [source for source in args.sources if not _same_file(source, args.output)]
    if len(others) == len(args.sources) - 1 and not args.huffman:
        # Merging into one of the inputs is an edit, which keeps its layout and its coding.
        with progress(f"editing {args.output}"), edit(args.output, list_options(args)) as target:
            for source in others:
                target.merge(Dictionary.open(source, list_options(args)))
        return
    with locked(args.output), progress("reading") as show:
        dictionary = _read_all(args, show)
        show(f"writing {args.output}")
        save(dictionary, args)


def _same_file(one: str, other: str) -> bool:
    return one != "-" and os.path.realpath(one) == os.path.realpath(other)


def _read_all(args: argparse.Namespace, show: Callable[[str], None]) -> Dictionary:
    show(f"reading {args.sources[0]}")
    dictionary = Dictionary.open(args.sources[0], list_options(args))
    for source in args.sources[1:]:
        show(f"reading {source}")
        dictionary.merge(Dictionary.open(source, list_options(args)))
    return dictionary
