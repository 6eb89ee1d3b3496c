"""The bridge to `twolevel`: files become its sources, and its diagnostics become ours."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import twolevel
from morpho.errors import MorphoError, SourceError, warn
from morpho.files.decoding import StrPath, display_name, read_text


def read_sources(paths: Iterable[StrPath], encoding: str | None = None) -> list[twolevel.Source]:
    return [twolevel.Source(display_name(path), read_text(path, encoding)) for path in paths]


def as_error(diagnostic: twolevel.Diagnostic) -> MorphoError:
    if not diagnostic.file:
        return MorphoError(diagnostic.message)
    return SourceError(
        diagnostic.message, diagnostic.file, diagnostic.line, diagnostic.column, diagnostic.text
    )


def report(diagnostic: twolevel.Diagnostic) -> None:
    warn(as_error(diagnostic))


@contextmanager
def grammar_errors() -> Iterator[None]:
    try:
        yield
    except twolevel.GrammarError as error:
        raise as_error(error.diagnostic) from None
