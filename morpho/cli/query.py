"""`morpho query`: concordances and counts from CoNLL-U files, and their indexes."""

import argparse
import json
import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from morpho.cli.options import add_encoding, checked_text, natural
from morpho.corpus.query import Corpus, Hit, concordance, write_index
from morpho.corpus.query.corpus import STRATEGIES
from morpho.corpus.query.parser import parse
from morpho.errors import UsageError
from morpho.files.output import write_lines

_EXAMPLES = """\
examples:
  morpho query '[lemma="essere"] []{0,2} [pos="VERB" & VerbForm="Part"]' corpus.conllu
  morpho query 'a:[pos="ADJ"] [lemma="libro"]' corpus.conllu --by a.lemma
  morpho query --index corpus.conllu

attributes: word, lemma, pos, tag, any feature (Gender) or key of MISC (Sense), upos, xpos, feats,
  token, lc, lemma_lc, id, head, deprel, deps, misc, class, sent_id, doc, file"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] QUERY [FILE...]\n       %(prog)s --index FILE... [-o INDEX]"
    parser.epilog = _EXAMPLES
    add = parser.add_argument
    add("query", metavar="QUERY", help="a query in CQL; put it in single quotes")
    add("files", nargs="*", metavar="FILE", help="CoNLL-U or an index (default: standard input)")
    add("--format", choices=("text", "tsv", "csv", "jsonl"), default="text", help="default: text")
    add("--count", action="store_true", help="print the number of hits")
    _add_list(parser, "--by", "count the hits by these, each ATTRIBUTE or LABEL.ATTRIBUTE")
    _add_list(parser, "--show", "attributes to print with each word of a hit")
    add("--context", type=natural, default=5, metavar="N", help="words each side (default: 5)")
    add("--sort", choices=concordance.ORDERS, help="default: corpus order")
    add("--limit", type=natural, metavar="N", help="print at most N hits or groups")
    add(
        "--strategy",
        choices=STRATEGIES,
        default="shortest",
        help="which hit to take from each word (default: shortest, CWB's standard)",
    )
    add("--tagset", metavar="FILE", help="a hierarchy from `morpho induce`, for [class=...]")
    add("--index", action="store_true", help="write FILE.index, which later queries use")
    add("-o", "--output", metavar="INDEX", help="with --index: write the index here instead")
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    operands = [args.query, *args.files]
    if args.index:
        return _index(operands, args)
    if args.output:
        raise UsageError("-o goes with --index; redirect the output to save hits")
    if os.path.isfile(operands[0]) and not os.path.exists(operands[-1]):
        operands.insert(0, operands.pop())
    query, *files = operands
    checked_text([query])
    parse(query)  # A slip shows before a large file is read.
    if not files and sys.stdin.isatty():
        raise UsageError("name a CoNLL-U file to search, or pipe one in")
    tagset = None
    if args.tagset:
        from morpho.corpus.induction import Hierarchy

        tagset = Hierarchy.load(args.tagset)
    corpora = (Corpus.open(file, args.encoding, tagset) for file in files or ["-"])
    if args.count or args.by:
        lines = _count_lines(corpora, query, args)
    else:
        lines = _hit_lines(_hits(corpora, query, args), len(files) > 1, args)
    write_lines("-", lines, mark=args.format == "csv")


def _hits(corpora: Iterable[Corpus], query: str, args: argparse.Namespace) -> Iterator[Hit]:
    for corpus in corpora:
        for attribute in args.show:
            corpus.values(attribute)  # A misspelt one is an error even without a hit.
        yield from corpus.search(query, args.strategy)


def _hit_lines(hits: Iterable[Hit], with_file: bool, args: argparse.Namespace) -> Iterator[str]:
    if args.sort:
        hits = concordance.sort_hits(hits, args.sort, max(1, args.context))
    hits = islice(hits, args.limit)
    if args.format == "jsonl":
        return (_json(hit.as_dict(args.context, tuple(args.show))) for hit in hits)
    lines = (concordance.line(hit, args.context, args.show, with_file) for hit in hits)
    if args.format == "tsv":
        return map("\t".join, lines)
    if args.format == "csv":
        return map(concordance.csv_row, chain([concordance.HEADINGS], lines))
    return concordance.aligned(lines, sys.stdout.isatty() and not os.environ.get("NO_COLOR"))


def _count_lines(corpora: Iterable[Corpus], query: str, args: argparse.Namespace) -> Iterator[str]:
    counts: Counter[tuple[str, ...]] = Counter({} if args.by else {(): 0})
    for corpus in corpora:
        counts.update(corpus.count(query, args.by, args.strategy))
    groups = sorted(counts.items(), key=lambda group: (-group[1], group[0]))[: args.limit]
    if args.format == "csv":
        yield concordance.csv_row(("count", *args.by))
    for values, count in groups:
        if args.format == "jsonl":
            yield _json({"count": count, **dict(zip(args.by, values, strict=True))})
        elif args.format == "csv":
            yield concordance.csv_row((str(count), *values))
        elif args.format == "tsv":
            yield "\t".join((str(count), *values))
        else:
            yield "  ".join((str(count).rjust(len(str(groups[0][1]))), *values))


def _index(files: list[str], args: argparse.Namespace) -> None:
    from morpho.cli.outputs import check_model_output
    from morpho.cli.progress import progress

    if args.output and len(files) > 1:
        raise UsageError("-o names the index of one file")
    if args.output:
        check_model_output(args.output, files)
    for file in files:
        with progress(f"indexing {file}"):
            write_index(file, args.output, args.encoding)


def _add_list(parser: argparse.ArgumentParser, flag: str, help: str) -> None:
    def names(text: str) -> list[str]:
        return [name.strip() for name in text.split(",")]

    parser.add_argument(flag, type=names, action="extend", default=[], metavar="A,B", help=help)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
