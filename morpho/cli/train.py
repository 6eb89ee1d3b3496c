"""`morpho train`: add a disambiguator to a model, or make a model of one."""

import argparse
import sys
from collections.abc import Iterator

from morpho.analysis.analyser import Analyser
from morpho.cli.options import add_encoding, add_model, open_model
from morpho.cli.outputs import check_model_output
from morpho.cli.progress import progress
from morpho.cli.tagger_options import add_chain
from morpho.errors import UsageError
from morpho.model import Model
from morpho.text.conllu import Sentence
from morpho.text.conllu.parser import read_tagged

_SHORT_DEFAULT = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "corpora",
        nargs="*",
        metavar="CORPUS",
        help="tagged CoNLL-U; where the files' conventions differ, those of the first win",
    )
    add_model(parser, required=False)
    parser.add_argument("-o", "--output", metavar="OUT.morpho", help="the model to write")
    add_chain(parser, "perceptron")
    parser.add_argument(
        "--name",
        default="default",
        help="a name for these statistics; the model keeps those with other names",
    )
    parser.add_argument(
        "--column",
        choices=("auto", "upos", "xpos"),
        default="auto",
        help="learn UPOS and FEATS, or any tagset in XPOS (default: upos, unless it is empty)",
    )
    parser.add_argument("--list", action="store_true", help="list the back ends and their options")
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    from morpho.disambiguation.tagger.registry import DEFAULT_BACKEND
    from morpho.disambiguation.training import train

    if args.list:
        return _list_backends()
    if not args.output:
        raise UsageError("name the model to write, with -o OUT.morpho")
    if args.user and not args.model:
        raise UsageError("--user needs a model, -m")
    check_model_output(args.output, args.corpora)
    model = open_model(args) if args.model else None
    backend = args.backend or DEFAULT_BACKEND
    container, analyser = (model.container, model.analyser) if model else (None, None)
    words = 0

    def read(path: str) -> Iterator[Sentence]:
        nonlocal words
        for sentence in read_tagged(path, args.encoding):
            words += len(sentence.words)
            yield sentence

    with progress(f"training {backend}") as show:
        settings = backend, dict(args.option), args.name, args.column, args.encoding
        trained = train(list(map(read, args.corpora)), container, analyser, *settings, show)
        Model(Analyser(trained)).save(args.output)
    if sys.stderr.isatty():
        print(f"{args.output}: {backend}, trained on {words:,} words", file=sys.stderr)


def _list_backends() -> None:
    from morpho.disambiguation.tagger.registry import find_backend, installed

    for name in installed():
        backend = find_backend(name)
        print(name if backend.needs_training else f"{name} (needs no training)")
        for key, option in backend.options.items():
            value = "FILE" if option.file else option.default
            if len(value) > _SHORT_DEFAULT:
                print(f"  -O {f'{key}=...':<24} {option.help}\n{'':30}default: {value}")
            else:
                print(f"  -O {f'{key}={value}':<24} {option.help}")
