"""Options that `train`, `tag` and `eval` share."""

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from morpho.cli.options import open_model
from morpho.errors import SourceError
from morpho.files.decoding import display_name
from morpho.text import conllu

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser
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


def lexicon_of(model: "Model") -> "Analyser | None":
    return model.analyser if model.analyser.has_lexicon else None


def open_tagger(args: argparse.Namespace, model: "Model | None" = None) -> "Tagger":
    """The tagger that the options of `add_model` and `add_tagger` describe."""
    from morpho.disambiguation.tagger import Tagger

    model = model or open_model(args)
    return Tagger(
        model.container,
        lexicon_of(model),
        args.statistics,
        args.backend,
        dict(args.option),
        args.encoding,
    )


def read_tagged(path: str, encoding: str | None) -> Iterator[conllu.Sentence]:
    """The sentences of a CoNLL-U file that must have tags."""
    tagged = False
    for sentence in conllu.read(path, encoding):
        tagged = tagged or any(row.upos != "_" or row.xpos != "_" for row in sentence.words)
        yield sentence
    if not tagged:
        raise SourceError("it has no tagged word", display_name(path))


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE")
    return name, value
