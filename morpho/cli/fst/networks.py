"""The actions on a whole transducer, from sources or a built model: info, paths, draw, export."""

import argparse
import dataclasses
import sys
from array import array
from itertools import islice

import twolevel
from morpho.cli.fst.operands import (
    AddAction,
    open_grammar,
    open_hunspell,
    open_network,
    open_undirected,
    split_operands,
)
from morpho.cli.options import natural
from morpho.cli.outputs import check_output
from morpho.errors import UsageError, notice, warn
from morpho.files.decoding import source_suffix
from morpho.files.kinds import ATT, FOMA, HFSTOL, HUNSPELL, Kind, endings, kinds_for, named_kind
from morpho.files.output import write_chunks
from twolevel.automata.graph import building
from twolevel.calculus.sides import for_lookup
from twolevel.network import ANALYSIS_ONLY, GENERATION_ONLY, directed


def add_actions(action: AddAction) -> None:
    counting = action("info", info)
    listing = action("paths", paths)
    listing.add_argument(
        "--limit", type=natural, default=100, metavar="N", help="how many (default 100; 0 is all)"
    )
    listing.add_argument("--random", action="store_true", help="sample, instead of shortest first")
    listing.add_argument("--seed", type=int, metavar="N", help="make the sample repeatable")
    drawing = action("draw", draw)
    drawing.add_argument("--rule", metavar="NAME", help="the rule to draw")
    drawing.add_argument(
        "--format", choices=("dot", "svg"), help="default: dot, or svg for an output named .svg"
    )
    exporting = action("export", export)
    exporting.add_argument(
        "--invert",
        action="store_true",
        help="put the surface side first; for .hfstol, write the generator",
    )
    exporting.add_argument(
        "--foma", action="store_true", help="write a space as foma reads it, not as @_SPACE_@"
    )
    exporting.epilog = f"The output's name chooses its format: {endings(_exported())}."
    for parser in (counting, listing, drawing, exporting):
        parser.add_argument(
            "--generator",
            action="store_true",
            help="where the two directions differ, take the paths of generation",
        )
    for parser in (drawing, exporting):
        parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def info(args: argparse.Namespace) -> None:
    """Count the states, arcs, symbols and paths of a transducer, or list the rules of a file."""
    if _only_rules(args):
        for name in open_grammar(args, split_operands(args)[0]).rule_names:
            print(f"rule\t{name}")
        return
    named = [*filter(None, [args.model]), *args.operands]
    if {*map(named_kind, named)} == {HUNSPELL} and not args.then:
        for name, count in open_hunspell(split_operands(args)[0]).counts().items():
            print(f"{name}\t{count}")
        return
    summary = twolevel.summarise(open_network(args))
    shown = summary._asdict() | {"weighted": "yes" if summary.weighted else "no"}
    if summary.paths is None:
        shown["paths"] = "infinite"
    elif summary.paths >= 10**30:
        shown["paths"] = "over 10^30"
    for name, value in shown.items():
        print(f"{name}\t{value}")


def paths(args: argparse.Namespace) -> None:
    """List or sample the paths of a transducer, as analysis, form and any weight."""
    network = open_network(args)
    sampling = args.random or args.seed is not None
    found = twolevel.random_paths(network, args.seed) if sampling else twolevel.paths(network)
    for upper, lower, weight in islice(found, args.limit or None):
        print(f"{upper}\t{lower}" + (f"\t{weight:g}" if weight else ""))
    if not sampling and next(found, None):
        sys.stdout.flush()
        warn(f"the list was cut after {args.limit} paths; --limit sets how many")


def draw(args: argparse.Namespace) -> None:
    """Draw a rule or a small transducer, in DOT or SVG."""
    if args.rule is not None or _only_rules(args):
        grammar = open_grammar(args, split_operands(args)[0], lexicon=False)
        names = grammar.rule_names if args.rule is None else [args.rule]
        if len(names) != 1:
            raise UsageError("choose a rule with --rule; `morpho fst info` lists their names")
        dot = grammar.draw(names[0])
    else:
        dot = twolevel.draw(open_network(args))
    suffix = source_suffix(args.output) if args.output else ""
    if not args.format and suffix in (".png", ".pdf", ".jpg"):
        raise UsageError(f"write DOT or SVG; Graphviz's `dot -T{suffix[1:]}` converts the DOT")
    _write(args, twolevel.to_svg(dot) if (args.format or suffix[1:]) == "svg" else dot)


def export(args: argparse.Namespace) -> None:
    """Write a transducer for HFST or foma: as AT&T text, or in their binary formats."""
    kind = next((kind for kind in _exported() if kind is named_kind(args.output or "-")), ATT)
    if kind is ATT:
        network = open_network(args)
        _write(
            args, twolevel.write_att(network.inverse() if args.invert else network, foma=args.foma)
        )
        return
    # Optimized lookup runs in one direction, so it is an analyser unless it is inverted.
    inverted = args.invert != (kind is HFSTOL)
    generating = args.generator or inverted == (kind.reads == "lower")
    whole = open_undirected(args)
    network = directed(whole, generating=generating)
    if kind is not HFSTOL and {ANALYSIS_ONLY, GENERATION_ONLY} & set(whole.symbols):
        kept = "generation" if generating else "analysis"
        notice(f"the two directions differ, and this file has the paths of {kept}")
    if kind is FOMA and network.is_weighted:
        notice("foma's format has no weights, so they are left out")
        weights = array("f", [0]) * len(network.weights)
        network = dataclasses.replace(
            network, weights=weights, finals=dict.fromkeys(network.finals, 0.0)
        )
    with building(twolevel.Source(args.output, "")):
        network = for_lookup(network.inverse() if inverted else network, spelled=kind is HFSTOL)
    _write(args, kind.write(network))


def _exported() -> list[Kind]:
    return [kind for kind in kinds_for("network") if kind.writer]


def _only_rules(args: argparse.Namespace) -> bool:
    kinds = set(map(named_kind, args.operands))
    return bool(kinds) and not args.model and kinds <= {*kinds_for("rules")}


def _write(args: argparse.Namespace, content: str | bytes) -> None:
    check_output(args.output or "-", [*args.operands, *args.then, *filter(None, [args.model])])
    write_chunks(args.output or "-", [content.encode() if isinstance(content, str) else content])
