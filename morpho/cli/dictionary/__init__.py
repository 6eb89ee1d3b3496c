"""`morpho dict`: the dictionary manager. Each module here declares a family of subcommands."""

import argparse
from collections.abc import Sequence
from typing import Any

from morpho.cli.dictionary import counting, editing, inspecting, packing

_EXAMPLES = """\
A dictionary is a .tsv, .csv, .dict (Pisa text) or .fcd (front-coded) file, maybe .gz or .xz.

examples:
  morpho dict pack words.tsv -o words.fcd --huffman
  morpho dict list words.fcd --lemma abbagliare
  morpho dict add words.fcd abbagli abbaglio SM+MP
  morpho dict unknown words.fcd novel.txt -o new.csv"""


class _Subcommand(argparse.ArgumentParser):
    """Takes operands on both sides of an option, which argparse does not do for a subcommand."""

    _mixing = False

    def parse_known_args(  # type: ignore[override]
        self, args: Sequence[str] | None = None, namespace: Any = None
    ) -> tuple[argparse.Namespace, list[str]]:
        parsed, left_over = super().parse_known_args(args, namespace)
        if not left_over or self._mixing:
            return parsed, left_over
        self._mixing = True
        try:
            return self.parse_known_intermixed_args(args, namespace)
        finally:
            self._mixing = False


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    commands: Any = parser.add_subparsers(
        title="subcommands", metavar="SUBCOMMAND", required=True, parser_class=_Subcommand
    )
    for family in (packing, inspecting, editing, counting):
        family.add_subcommands(commands)


def run(args: argparse.Namespace) -> None:
    args.subcommand(args)
