"""Options that `train`, `tag` and `eval` share."""

import argparse
from typing import TYPE_CHECKING

from morpho.cli.options import open_model

if TYPE_CHECKING:
    from morpho.disambiguation.tagger import Tagger
    from morpho.model import Model


def add_chain(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--backend",
        metavar="NAME[,NAME...]",
        help="perceptron, hmm, matrix, trigram, cascade, cg3 or an installed one; "
        f"several run in turn (default: {default})",
    )
    parser.add_argument(
        "-O",
        "--option",
        action="append",
        default=[],
        type=_setting,
        metavar="[BACKEND.]NAME=VALUE",
        help="a setting or file for a back end; `morpho train --list` names them all",
    )


def add_tagger(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--statistics", metavar="NAME", help="which of the model's sets of statistics to use"
    )
    add_chain(parser, "those that were trained")


def open_tagger(args: argparse.Namespace, model: "Model | None" = None) -> "Tagger":
    """The tagger that the options of `add_model` and `add_tagger` describe."""
    return (
        (model or open_model(args))
        .with_tagger(
            args.statistics, backend=args.backend, options=dict(args.option), encoding=args.encoding
        )
        .tagger
    )


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    return name, value
