"""`morpho train`: add a disambiguator to a model, or make a model of one."""

import argparse
import sys

from morpho.cli.options import add_encoding, add_model, open_model
from morpho.cli.outputs import check_model_output
from morpho.cli.progress import progress
from morpho.cli.tagger_options import add_chain
from morpho.errors import UsageError
from morpho.model import train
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

    if args.list:
        return _list_backends()
    if not args.output:
        raise UsageError("name the model to write, with -o OUT.morpho")
    if args.user and not args.model:
        raise UsageError("--user needs a model, -m")
    check_model_output(args.output, args.corpora)
    model = open_model(args) if args.model else None
    backend = args.backend or DEFAULT_BACKEND
    with progress(f"training {backend}"):
        corpora = [list(read_tagged(path, args.encoding)) for path in args.corpora]
        settings = {"name": args.name, "column": args.column, "encoding": args.encoding}
        train(corpora, model, backend=backend, options=dict(args.option), **settings).save(
            args.output
        )
    if sys.stderr.isatty():
        words = sum(len(sentence.words) for corpus in corpora for sentence in corpus)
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
