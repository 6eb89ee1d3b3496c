"""Options that several commands share."""

import argparse
import sys
from typing import TYPE_CHECKING

from morpho.analysis.settings import SIDES
from morpho.errors import MorphoError
from morpho.files.bundled import LANGUAGES

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser
    from morpho.analysis.tagset import Tagset
    from morpho.model import Model


def add_model(parser: argparse.ArgumentParser, required: bool = True) -> None:
    parser.add_argument(
        "-m",
        "--model",
        required=required,
        help="a .morpho or .fcd file, another tool's compiled file, or a language: "
        f"{', '.join(LANGUAGES)}, or another that `morpho languages` lists",
    )
    add_surface(parser)
    parser.add_argument(
        "--user",
        action="append",
        default=[],
        metavar="LIST",
        help="a form list to consult before the model; may be repeated",
    )


def add_surface(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "--surface",
        choices=SIDES,
        default="",
        help="the side of another tool's transducer that has the words (default: by its tags)",
    )


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help="encoding of the input (default: UTF-8, or UTF-16 or Windows-1252 where detected)",
    )


def add_format(
    parser: argparse.ArgumentParser, command: str, default: str | None, note: str = ""
) -> None:
    from morpho.text.formats import formats_of

    formats = formats_of(command)
    summaries = "; ".join(f"{name}: {each.summary}" for name, each in formats.items())
    parser.add_argument(
        "--format",
        choices=list(formats),
        default=default,
        help=f"{summaries} (default: {note or default})",
    )


def add_tagset(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--tagset", metavar="FILE", help="convert the tags with this mapping file")


def open_tagset(args: argparse.Namespace) -> "Tagset | None":
    if not args.tagset:
        return None
    from morpho.analysis.tagset_file import read_tagset

    return read_tagset(args.tagset, args.encoding)


def natural(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return min(int(text), sys.maxsize)


def checked_text(arguments: list[str]) -> list[str]:
    """Arguments that are words, not file names. Stray bytes in one would silently match nothing."""
    for argument in arguments:
        try:
            argument.encode()
        except UnicodeEncodeError:
            raise MorphoError(f"the argument {argument!a} is not UTF-8") from None
    return arguments


def open_model(args: argparse.Namespace) -> "Model":
    """The model that the options of `add_model` name."""
    from morpho.model import load

    encoding = getattr(args, "encoding", None)
    return load(args.model, user=args.user, encoding=encoding, surface=args.surface)


def open_analyser(args: argparse.Namespace) -> "Analyser":
    analyser = open_model(args).analyser
    analyser.require_lexicon()
    return analyser
