"""The actions that run a grammar on strings: check, generate, analyse and trace."""

import argparse
import dataclasses
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from unicodedata import combining

from morpho.cli.fst.operands import AddAction, inputs, open_grammar, split_operands
from morpho.cli.options import natural
from morpho.errors import UsageError, warn
from twolevel import Route, Step, Trace
from twolevel.symbols import is_flag


def add_actions(action: AddAction) -> None:
    action("check", check, "PAIRS")
    generating = action("generate", generate, "LEXICAL")
    analysing = action("analyse", analyse, "SURFACE")
    tracing = action("trace", trace, "WORD")
    for parser, limit in ((generating, 100), (analysing, 100), (tracing, 20)):
        parser.add_argument(
            "--limit",
            type=natural,
            default=limit,
            metavar="N",
            help=f"results to show (default {limit})",
        )
    analysing.add_argument(
        "--zeros", type=natural, default=1, metavar="N", help="deletions in a row (default 1)"
    )
    tracing.add_argument("-g", "--generate", action="store_true", help="each WORD is an analysis")
    tracing.add_argument(
        "--expect", metavar="RESULT", help="trace only this analysis or, with --generate, this form"
    )
    tracing.add_argument("--format", choices=("text", "jsonl"), default="text")


def check(args: argparse.Namespace) -> None:
    """Say whether the rules alone accept a string of pairs."""
    sources, given = split_operands(args)
    grammar = open_grammar(args, sources, lexicon=False)
    for pairs in inputs(args, given):
        result = grammar.check(pairs)
        print(f"{pairs}\t{'accepted' if result else 'rejected'}")
        for stop in result.stops:
            print(f"  {stop.diagnostic}")
        sys.stdout.flush()


def generate(args: argparse.Namespace) -> None:
    """Print the surface strings that the rules alone give a lexical string."""
    sources, given = split_operands(args)
    grammar = open_grammar(args, sources, lexicon=False)
    for text in inputs(args, given):
        _print_results(text, grammar.generate(text, limit=_limit(args)), lambda r: r.surface)


def analyse(args: argparse.Namespace) -> None:
    """Print the lexical strings that the rules alone allow for a surface string."""
    sources, given = split_operands(args)
    grammar = open_grammar(args, sources, lexicon=False)
    for text in inputs(args, given):
        result = grammar.analyse(text, zeros=args.zeros, limit=_limit(args))
        _print_results(text, result, lambda route: route.lexical)


def trace(args: argparse.Namespace) -> None:
    """Step through the lexicon and the rules, and name what stops a word."""
    sources, given = split_operands(args)
    grammar = open_grammar(args, sources)
    if sources.lists or sources.networks:
        warn("only the lexicon is traced, not the form lists beside it")
    for number, text in enumerate(inputs(args, given)):
        word, analysis = (args.expect, text) if args.generate else (text, args.expect)
        result = grammar.trace(word, analysis, limit=_limit(args), generating=args.generate)
        if args.format == "jsonl":
            print(json.dumps({"input": text, **dataclasses.asdict(result)}, ensure_ascii=False))
        else:
            print(*[""] * bool(number), *_trace_lines(text, result, args), sep="\n")
        _finish(text, result)


def _limit(args: argparse.Namespace) -> int:
    if not args.limit:
        raise UsageError("--limit must be at least 1")
    limit: int = args.limit
    return limit


def _print_results(text: str, result: Trace, side: Callable[[Route], str]) -> None:
    for answer in dict.fromkeys(map(side, result.routes)) or ["+?"]:
        print(f"{text}\t{answer}")
    for stop in result.stops:
        warn(str(stop.diagnostic))
    _finish(text, result)


def _finish(text: str, result: Trace) -> None:
    sys.stdout.flush()
    if result.cut:
        warn(f"{text}: the list was cut after {len(result.routes)} results")


def _trace_lines(text: str, result: Trace, args: argparse.Namespace) -> Iterator[str]:
    for route in result.routes:
        weight = f"  (weight {route.weight:g})" if route.weight else ""
        yield f"{text}: {route.surface if args.generate else route.analysis}{weight}"
        yield from _table(route)
    if not result:
        wanted = "form" if args.generate else "analysis"
        yield f"{text}: no {wanted}{f' {args.expect}' if args.expect else ''}"
    shown = None
    for stop in result.stops:
        if stop.route != shown and (stop.route.steps or stop.route.changes):
            yield "  furthest path:" if shown is None else "  another path:"
            yield from _table(stop.route)
        shown = stop.route
        yield f"  {stop.diagnostic}"


def _table(route: Route) -> Iterator[str]:
    """In a script, a row for each rule that changed the string, with the lexicon's entries."""
    if not route.changes:
        yield from _entries(route)
        return
    rows = [("", route.analysis, "")]
    rows += [
        (each.rule, each.after, each.file and f"{each.file}:{each.line}") for each in route.changes
    ]
    lexicon = next(
        (at for at, each in enumerate(route.changes, 1) if each.after == route.lexical), 0
    )
    for at, line in enumerate(_aligned(rows)):
        yield line
        yield from (f"  {entry}" for entry in _entries(route) if at == lexicon)


def _entries(route: Route) -> Iterator[str]:
    """A row for each entry: its lexicon, its place and its pairs."""
    groups: list[list[Step]] = []
    for step in route.steps:
        if not groups or groups[-1][-1].entry:
            groups.append([])
        groups[-1].append(step)
    rows = [
        (
            group[0].lexicon,
            "".join(step.analysis for step in group if not is_flag(step.analysis)),
            " ".join(filter(None, map(_pair, group))),
            f"{group[-1].file}:{group[-1].line}" if group[-1].entry else "",
        )
        for group in groups
    ]
    return _aligned(rows)


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)
        )
        yield f"    {'  '.join(cells)}".rstrip()


def _pair(step: Step) -> str:
    lexical, surface = ({" ": "% ", "0": "%0"}.get(s, s) for s in (step.lexical, step.surface))
    return lexical if lexical == surface else f"{lexical or 0}:{surface or 0}"


def _width(text: str) -> int:
    return sum(not combining(character) for character in text)
