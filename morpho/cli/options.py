"""Options that several commands share."""

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from morpho.model import Model


def add_model(parser: argparse.ArgumentParser, required: bool = True) -> None:
    parser.add_argument(
        "-m",
        "--model",
        required=required,
        help="a .morpho or .fcd file, or a bundled language: it, es, de",
    )
    parser.add_argument(
        "--user",
        action="append",
        default=[],
        metavar="LIST",
        help="a form list to consult before the model; may be repeated",
    )


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help="encoding of the input (default: UTF-8, or UTF-16 or Windows-1252 where detected)",
    )


def open_model(args: argparse.Namespace) -> "Model":
    """The model that the options of `add_model` name."""
    from morpho.model import load

    return load(args.model, user=args.user, encoding=getattr(args, "encoding", None))
