"""`morpho languages`."""

import argparse
from collections.abc import Iterator

from morpho.analysis.settings import read_settings
from morpho.errors import ModelError, notice
from morpho.files import languages
from morpho.files.bundled import LANGUAGES, language_folder, separate_languages
from morpho.files.container import Container

_EPILOG = """\
Each line has a code that -m takes, the language's name, and the package that it comes from, with
tabs between. A warning names each language that is known but cannot be used, and says why.
`morpho package` makes a language of your own model."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG


def run(args: argparse.Namespace) -> None:
    for code, folder, origin in sorted(_found()):
        try:
            settings = read_settings(Container.open(languages.model_file(folder, code)))
        except ModelError as error:
            notice(f"{code}: {error}")
        else:
            print(code, " ".join(settings.get("name", "").split()) or "-", origin, sep="\t")


def _found() -> Iterator[tuple[str, str, str]]:
    yield from ((code, language_folder(code), "bundled") for code in LANGUAGES)
    installed = languages.installed()
    for code, entries in installed.items():
        package, known = languages.package_of(entries[0]), entries[0].dist
        if code in LANGUAGES or not languages.is_code(code):
            cause = "the language is bundled" if code in LANGUAGES else "that cannot be a code"
            notice(f"{code}: the package {package} is not used, since {cause}")
            continue
        try:
            folder = languages.installed_folder(entries)
        except ModelError as error:
            notice(str(error))
        else:
            yield code, folder, f"{package} {known.version}" if known else package
    for code in separate_languages():
        if code not in installed:
            notice(languages.not_installed(code))
