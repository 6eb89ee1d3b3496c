"""`morpho package`."""

import argparse
import os
from pathlib import Path

from morpho.cli.options import add_surface
from morpho.disambiguation.tagger import Tagger
from morpho.errors import MorphoError, UsageError
from morpho.files.decoding import read_text
from morpho.files.wheel import Package, write_wheel
from morpho.model import load

_EPILOG = """\
The command prints the path of the wheel. Once that is installed, -m takes its code.

example:
  morpho package lithuanian.morpho --code lt -o dist
  pip install dist/morpho_language_lt-1.0-py3-none-any.whl
  morpho analyse -m lt namas"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.add_argument("model", metavar="MODEL", help="anything that -m takes")
    parser.add_argument("--code", required=True, help="the language's code, such as lt or pt-BR")
    parser.add_argument(
        "-o", "--output", required=True, metavar="FOLDER", help="where to write the wheel"
    )
    parser.add_argument("--name", help="the package's name (default: morpho-language-CODE)")
    parser.add_argument("--version", default="1.0", help="the package's version (default: 1.0)")
    parser.add_argument(
        "--licence",
        "--license",
        action="append",
        default=[],
        metavar="FILE",
        help="a licence to put into the wheel; may be repeated",
    )
    add_surface(parser)


def run(args: argparse.Namespace) -> None:
    package = Package(args.code, args.name or f"morpho-language-{args.code}", args.version)
    if args.output in ("", "-") or (os.path.exists(args.output) and not os.path.isdir(args.output)):
        raise UsageError(f"{args.output}: -o must name a folder, since a wheel's name is fixed")
    if args.output.endswith(".whl") and not os.path.isdir(args.output):
        raise UsageError(f"-o must name a folder; the wheel in it will be {package.file_name}")
    licences = _licences(args.licence)
    model = load(args.model, surface=args.surface)
    if not (model.analyser.has_lexicon or Tagger.available(model.container)):
        raise MorphoError(f"{args.model}: the file has neither a lexicon nor a tagger")
    language = model.analyser.settings.get("name", "A model")
    os.makedirs(args.output, exist_ok=True)
    print(write_wheel(package, model.container.to_bytes(), language, licences, args.output))


def _licences(paths: list[str]) -> dict[str, bytes]:
    """In UTF-8, as a wheel must have them."""
    licences = {}
    for path in paths:
        name = Path(path).name
        if name in licences:
            raise UsageError(f"{path}: two licence files are named {name}; rename one")
        if not name.isprintable() or name != name.strip() or "\\" in name or ".." in name:
            raise UsageError(f"{path!r}: a wheel cannot hold a file of this name; rename it")
        licences[name] = read_text(path).encode()
    return licences
