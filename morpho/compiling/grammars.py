"""The bridge to `twolevel`: files become its sources, and its diagnostics become ours."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import twolevel
from morpho.compiling.scripts import ScriptFiles
from morpho.compiling.sources import Choices, Sources
from morpho.errors import MorphoError, SourceError, notice, warn
from morpho.files.decoding import StrPath, declared_encoding, display_name, read_text
from morpho.files.kinds import ACX, ATT, DIX, kind_of, named_kind
from twolevel.calculus import sides
from twolevel.formats.compiled import reading

if TYPE_CHECKING:
    from twolevel.compiler import CompiledGrammar


def read_sources(paths: Iterable[StrPath], encoding: str | None = None) -> list[twolevel.Source]:
    def read(path: StrPath) -> str:
        is_xml = named_kind(path) in (DIX, ACX)
        return read_text(path, encoding or (declared_encoding(path) if is_xml else None))

    return [twolevel.Source(display_name(path), read(path)) for path in paths]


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


def compile_networks(
    sources: Sources,
    resolve: bool,
    encoding: str | None,
    given: Sequence[twolevel.Network] = (),
    *,
    for_model: bool = True,
) -> list[twolevel.Network]:
    """Those `given`, one for each transducer, and one for all the lexicons, rules and scripts.

    Stages apply to all of these, and make them one.
    """
    if sources.rules and not sources.lexicons:
        raise MorphoError(
            f"{sources.rules[0]}: rules need a .lexc lexicon to apply to; "
            "`morpho fst` runs them on their own"
        )
    with grammar_errors():
        networks = list(given)
        for path in sources.networks:
            networks += _read_networks(path, encoding, sources.choices, for_model)
        if sources.has_grammar:
            staged, networks = (networks, []) if sources.choices.then else ([], networks)
            grammar = open_grammar(sources, resolve, encoding, report, networks=staged)
            networks.append(grammar.network(for_model=for_model))
    return networks


def open_grammar(
    sources: Sources,
    resolve: bool,
    encoding: str | None,
    warn: Callable[[twolevel.Diagnostic], None] | None,
    files: ScriptFiles | None = None,
    networks: Sequence[twolevel.Network] = (),
) -> "CompiledGrammar":
    from twolevel.compiler import CompiledGrammar

    choices = sources.choices
    with grammar_errors():
        return CompiledGrammar(
            scripts=read_sources(sources.scripts, encoding),
            lexc=read_sources(sources.lexicons, encoding),
            rules=read_sources(sources.rules, encoding),
            then=read_sources(choices.then, encoding),
            resolve=resolve or sources.settings.get("resolve", False),
            selection=twolevel.Selection(
                *(getattr(choices, n) for n in twolevel.Selection._fields)
            ),
            warn=warn,
            networks=networks,
            files=files or ScriptFiles(encoding),
        )


def _read_networks(
    path: str, encoding: str | None, choices: Choices, for_model: bool
) -> list[twolevel.Network]:
    kind = kind_of(path) or ATT
    if kind.magic:
        from morpho.compiling.foreign import read_compiled

        return read_compiled(path, kind, choices.surface, choices.entry, not for_model)
    source = read_sources([path], encoding)[0]
    network = twolevel.read_att(source, warn=report) if kind is ATT else kind.read(source)
    if not source.text.strip():
        warn(f"{source.name}: the transducer has no states")
    if for_model and not choices.surface and sides.tagless_side(network) == "upper":
        notice(f"{source.name}: the tags are on its surface side; --surface upper turns it around")
    network = network.inverse() if choices.surface == "upper" else network
    with reading(path, "AT&T"):
        return [sides.for_model(network, flags=False) if for_model else network]
