"""`morpho dict lookup`, `list`, `diff`, `stats` and `codes`: they change no dictionary."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from morpho.cli.dictionary.shared import (
    Commands,
    add_conditions,
    add_dict_encoding,
    add_dictionary,
    add_output,
    add_subcommand,
    conditions,
    dictionary_options,
    save,
)
from morpho.cli.list_options import list_options
from morpho.cli.options import checked_text
from morpho.cli.progress import progress
from morpho.dictionary.codes import count_codes
from morpho.dictionary.comparison import diff
from morpho.dictionary.editable import Dictionary
from morpho.dictionary.entry import Entry
from morpho.dictionary.options import ListOptions
from morpho.dictionary.search import consult, open_dictionary, select
from morpho.dictionary.summary import statistics
from morpho.files.decoding import read_blocks
from morpho.files.languages import folder_of

_Lookup = Callable[[str], Sequence[Entry]]


def add_subcommands(commands: Commands) -> None:
    parser = add_subcommand(
        commands,
        "lookup",
        _lookup,
        "print the entries of words",
        "The columns are form, lemma, tag and counter, and with --then the dictionary that "
        "answered. The most used reading comes first. An unknown word keeps a line. "
        "DICT may also be a language, such as it.",
    )
    add_dictionary(parser)
    parser.add_argument("words", nargs="*", metavar="WORD", help="default: lines of standard input")
    parser.add_argument(
        "--then",
        action="append",
        default=[],
        metavar="DICT",
        help="a dictionary to consult if those before it lack the word; may be repeated",
    )
    parser.add_argument("--all", action="store_true", help="answer from every dictionary")
    add_dict_encoding(parser, "standard input")

    parser = add_subcommand(
        commands,
        "list",
        _list,
        "list or extract entries by prefix, pattern, lemma, tag or counter",
        aliases=("extract",),
    )
    add_dictionary(parser)
    add_conditions(parser)
    parser.add_argument("--by-count", action="store_true", help="put the most used entries first")
    add_output(parser)

    parser = add_subcommand(
        commands,
        "diff",
        _diff,
        "compare two dictionaries",
        "A line starts with - (only in OLD), + (only in NEW) or ~ (then both counters follow).",
    )
    parser.add_argument("old", metavar="OLD")
    parser.add_argument("new", metavar="NEW")
    parser.add_argument("--ignore-counts", action="store_true", help="leave out the ~ lines")

    summary = "count entries, forms and lemmas, and the space that packing saves"
    add_dictionary(add_subcommand(commands, "stats", _stats, summary))

    summary = "list the parts of speech and morphological codes, with their numbers of entries"
    parser = add_subcommand(commands, "codes", _codes, summary)
    add_dictionary(parser)
    parser.add_argument("--tags", action="store_true", help="list whole tags instead")


def _lookup(args: argparse.Namespace) -> None:
    names = [args.dictionary, *args.then]
    options = dictionary_options(args, other_input=not args.words)
    dictionaries = [(name, _lookup_in(name, options)) for name in names]
    blocks = (block.decode().split("\n")[:-1] for block in read_blocks("-", args.encoding))
    for words in [checked_text(args.words)] if args.words else blocks:
        for word in words:
            for line in _answer(word, dictionaries, args.all):
                print(line)
        sys.stdout.flush()


def _lookup_in(name: str, options: ListOptions) -> _Lookup:
    if os.path.isfile(name) or not folder_of(name):
        return partial(consult, [open_dictionary(name, options)])
    from morpho.model import load

    analyse = load(name).analyser.analyse
    return lambda word: [Entry(word, r.lemma, r.tag) for r in analyse(word, guess=False)]


def _answer(word: str, dictionaries: Sequence[tuple[str, _Lookup]], every: bool) -> Iterator[str]:
    known = False
    for name, lookup in dictionaries:
        origin = f"\t{name}" if len(dictionaries) > 1 else ""
        for entry in lookup(word) or lookup(word.strip()):
            known = True
            yield f"{word.strip()}\t{entry.lemma}\t{entry.tag}\t{entry.uses}{origin}"
        if known and not every:
            break
    if not known:
        yield word.strip() + "\t" * (3 if len(dictionaries) == 1 else 4)


def _list(args: argparse.Namespace) -> None:
    wanted = conditions(args)
    with progress(f"searching {args.dictionary}"):
        entries = select(open_dictionary(args.dictionary, list_options(args)), **wanted)
        found = Dictionary(sorted(entries, key=lambda e: -e.uses) if args.by_count else entries)
    save(found, args)


def _diff(args: argparse.Namespace) -> None:
    with progress("comparing"):
        changes = diff(*(open_dictionary(n, list_options(args)) for n in (args.old, args.new)))
    for change in changes:
        if change.old is None or change.new is None:
            print("+" if change.old is None else "-", *change[:3], sep="\t")
        elif not args.ignore_counts:
            print("~", *change, sep="\t")


def _stats(args: argparse.Namespace) -> None:
    with progress(f"measuring {args.dictionary}"):
        found = statistics(Dictionary.open(args.dictionary, list_options(args)))
    for name, number in (
        ("entries", found.entries),
        ("forms", found.forms),
        ("ambiguous forms", found.ambiguous),
        ("lemmas", found.lemmas),
        ("tags", found.tags),
        ("entries used", found.used),
        ("uses", found.uses),
        ("bytes as TSV", found.tsv_bytes),
    ):
        print(name, number, sep="\t")
    for name, size in (("front-coded", found.fcd_bytes), ("with Huffman", found.huffman_bytes)):
        smaller = size < found.tsv_bytes
        saved = f"{1 - size / found.tsv_bytes:.1%} saved" if smaller else "nothing saved"
        print(f"bytes {name}", size, saved, sep="\t")


def _codes(args: argparse.Namespace) -> None:
    with progress(f"reading {args.dictionary}"):
        counts = count_codes(open_dictionary(args.dictionary, list_options(args)))
    for kind in ("tag",) if args.tags else ("pos", "code"):
        for name, number in sorted(getattr(counts, kind).items()):
            print(kind, name, number, sep="\t")
