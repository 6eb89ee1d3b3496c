"""Subcommands, declared and parsed in the same way under every command."""

import argparse
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    Subcommands: TypeAlias = argparse._SubParsersAction["SubcommandParser"]
else:
    Subcommands = Any

#: It may return an exit status.
Run = Callable[[argparse.Namespace], int | None]


def add_subcommands(parser: argparse.ArgumentParser) -> Subcommands:
    """The group of subcommands; `args.subcommand_name` says which one was given."""
    return parser.add_subparsers(
        title="subcommands",
        dest="subcommand_name",
        metavar="SUBCOMMAND",
        required=True,
        parser_class=SubcommandParser,
    )


def add_subcommand(
    commands: Subcommands,
    name: str,
    run: Run,
    summary: str,
    details: str = "",
    aliases: Sequence[str] = (),
) -> argparse.ArgumentParser:
    description = f"{summary[0].upper()}{summary[1:]}. {details}"
    parser = commands.add_parser(
        name, aliases=aliases, help=summary, description=description, allow_abbrev=False
    )
    parser.set_defaults(run_command=run)
    return parser


class SubcommandParser(argparse.ArgumentParser):
    """Lets operands stand on both sides of an option, which a plain subparser does not."""

    _mixing = False

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        parsed, left_over = super().parse_known_args(args, namespace)
        if not left_over or self._mixing:
            return parsed, left_over
        self._mixing = True
        try:
            return self.parse_known_intermixed_args(args, namespace)
        finally:
            self._mixing = False
