"""`morpho serve`: the workbench in the browser."""

import argparse
import os
import sys
from importlib.util import find_spec
from typing import TYPE_CHECKING

from morpho.cli.grammar_options import add_grammar_options, choices
from morpho.cli.options import add_encoding, add_model
from morpho.errors import MorphoError, UsageError, warn
from morpho.files.kinds import CONLLU
from morpho.files.streams import source_suffix

if TYPE_CHECKING:
    from morpho.workbench.workbench import Settings

_EXAMPLES = """\
examples:
  morpho serve -m it                    explore words and sentences
  morpho serve -m it novel.conllu       also review and search a corpus
  morpho serve nouns.lexc umlaut.twol   work on a grammar, which is recompiled on each save"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="a CoNLL-U corpus; and in the place of -m, sources as for `morpho compile`",
    )
    add_model(parser, required=False)
    parser.add_argument("--statistics", metavar="NAME", help="which of the model's taggers to use")
    add_grammar_options(parser)
    parser.add_argument(
        "--tagset",
        metavar="FILE",
        help="a hierarchy from `morpho induce` (default: induce one from the corpus)",
    )
    parser.add_argument(
        "--train",
        action="append",
        default=[],
        metavar="CORPUS",
        help="tagged CoNLL-U to retrain on, besides the reviewed sentences; may be repeated",
    )
    parser.add_argument("-o", "--output", metavar="OUT.morpho", help="where retraining saves")
    parser.add_argument("--port", type=_port, default=8765, help="default: 8765; 0 is any free one")
    parser.add_argument("--host", default="127.0.0.1", help="where to listen (default: 127.0.0.1)")
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="another name under which this server is reached; may be repeated",
    )
    parser.add_argument("--open", action="store_true", help="open the page in the browser")
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    if not (find_spec("flask") and find_spec("waitress")):
        raise MorphoError("the workbench needs morpho's extra `serve`: pip install flask waitress")
    from morpho.workbench.app import create_app
    from morpho.workbench.guards import LOOPBACK
    from morpho.workbench.server import listen, serve
    from morpho.workbench.workbench import Workbench

    settings = _settings(args)
    with listen(args.host, args.port) as listener:
        workbench = Workbench(settings)
        name = f"[{args.host}]" if ":" in args.host else args.host
        address = f"http://{name}:{listener.getsockname()[1]}/"
        if args.host not in LOOPBACK:
            warn("there is no password: whoever reaches this port can read and correct the corpus")

        def ready() -> None:
            print(address, flush=True)
            if sys.stderr.isatty():
                print("Open this address in a browser. Ctrl-C stops the server.", file=sys.stderr)
            if args.open:
                import webbrowser

                webbrowser.open(address)

        try:
            serve(create_app(workbench, [args.host, *args.allow_host]), listener, ready)
        finally:
            workbench.close()


def _settings(args: argparse.Namespace) -> "Settings":
    from morpho.workbench.workbench import Settings

    if "-" in (*args.files, *args.train):
        raise UsageError("the workbench works on files, not on standard input")
    corpora = [f for f in args.files if source_suffix(f) in CONLLU or args.model]
    sources = [file for file in args.files if file not in corpora]
    if not (args.model or args.files or args.tagset):
        raise UsageError("name a model with -m, or grammar sources, or a corpus")
    if len(corpora) > 1:
        raise UsageError(f"name one corpus, and either -m or sources; got {', '.join(corpora)}")
    if (args.user or args.statistics) and not args.model:
        raise UsageError("--user and --statistics need a model, -m")
    for path in args.train:
        if not os.path.isfile(path):
            raise MorphoError(f"{path}: no such file")
        if os.path.realpath(path) in map(os.path.realpath, corpora):
            raise UsageError(f"{path} is under review; --train would teach what is kept aside")
    inputs = [
        *args.files,
        *args.then,
        *args.train,
        *args.user,
        *(f"{path}.review" for path in corpora),
    ]
    if args.output and os.path.realpath(args.output) in map(os.path.realpath, inputs):
        raise UsageError(f"{args.output} is an input, and would be overwritten")
    return Settings(
        model=args.model,
        user=args.user,
        statistics=args.statistics,
        sources=sources,
        resolve=args.resolve,
        choices=choices(args),
        corpus=corpora[0] if corpora else None,
        tagset=args.tagset,
        train=args.train,
        output=args.output,
        encoding=args.encoding,
    )


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 65536):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)
