"""`morpho dict`: the dictionary manager. Each module here declares a family of subcommands."""

import argparse

from morpho.cli.dictionary import counting, editing, inspecting, packing
from morpho.cli.subcommands import add_subcommands
from morpho.files.kinds import dictionaries, endings

_EXAMPLES = """\
examples:
  morpho dict pack words.tsv -o words.fcd --huffman
  morpho dict list words.fcd --lemma sognare
  morpho dict add words.fcd sogni sogno SM+MP
  morpho dict unknown words.fcd novel.txt -o new.csv"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = endings(dictionaries())
    parser.epilog = f"A dictionary is a {kinds} file, maybe with .gz or .xz.\n\n{_EXAMPLES}"
    commands = add_subcommands(parser)
    for family in (packing, inspecting, editing, counting):
        family.add_subcommands(commands)
