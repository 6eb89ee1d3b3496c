"""The options of every command that compiles a grammar."""

import argparse

from morpho.analysis.settings import GRAPHEMES
from morpho.cli.options import add_surface
from morpho.compiling.sources import Choices


def add_grammar_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("grammars")
    group.add_argument(
        "--then",
        action="append",
        default=[],
        metavar="STAGE",
        help="two-level rules or a script for the surface side of all before it; may be repeated",
    )
    group.add_argument(
        "--resolve", action="store_true", help="resolve left-arrow conflicts, as hfst-twolc -R does"
    )
    group.add_argument(
        "--directions",
        action="store_true",
        help="in lexc and lexd, only analyse a Dir/LR line and only generate a Dir/RL line",
    )
    group.add_argument("--variant", default="", metavar="NAME", help="a .dix file's variant")
    group.add_argument("--alt", default="", metavar="NAME", help="a .dix file's alternative")
    group.add_argument(
        "--graphemes",
        choices=GRAPHEMES,
        default="auto",
        help="in lexd, a letter with combining marks is one symbol (whole) or, as with lexd -U, "
        "several (split); by default the rules decide",
    )
    group.add_argument(
        "--entry",
        default="",
        metavar="NAME",
        help="in a file of several transducers, the one to take",
    )
    if parser.get_default("surface") is None:
        add_surface(group)


def choices(args: argparse.Namespace) -> Choices:
    return Choices(tuple(args.then), *(getattr(args, name) for name in Choices._fields[1:]))
