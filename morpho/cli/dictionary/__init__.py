"""`morpho dict`: the dictionary manager. Each module here declares a family of subcommands."""

import argparse

from morpho.cli.dictionary import counting, editing, inspecting, packing
from morpho.cli.subcommands import add_subcommands

_EXAMPLES = """\
A dictionary is a .tsv, .csv, .dict (Pisa text) or .fcd (front-coded) file, maybe .gz or .xz.

examples:
  morpho dict pack words.tsv -o words.fcd --huffman
  morpho dict list words.fcd --lemma abbagliare
  morpho dict add words.fcd abbagli abbaglio SM+MP
  morpho dict unknown words.fcd novel.txt -o new.csv"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    commands = add_subcommands(parser)
    for family in (packing, inspecting, editing, counting):
        family.add_subcommands(commands)


def run(args: argparse.Namespace) -> None:
    args.subcommand(args)
