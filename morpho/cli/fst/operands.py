"""What the actions of `morpho fst` work on: a grammar in its parts, or one network."""

import argparse
import os
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Protocol

import twolevel
from morpho.automaton.networks import union
from morpho.cli.grammar_options import choices
from morpho.cli.progress import progress
from morpho.cli.subcommands import Run
from morpho.compiling import grammars
from morpho.compiling.export import whole_network
from morpho.compiling.sources import Sources, gather
from morpho.errors import UsageError, warn
from morpho.files.decoding import read_lines, source_suffix
from morpho.files.kinds import HUNSPELL, MODEL, endings, kind_of, kinds_for, named_kind
from morpho.files.languages import folder_of
from morpho.model import compile, load
from twolevel.network import directed

if TYPE_CHECKING:
    from morpho.hunspell.tools.grammar import HunspellGrammar


class AddAction(Protocol):
    def __call__(
        self, name: str, function: Run, operand: str = "", *, sources: bool = True
    ) -> argparse.ArgumentParser: ...


def split_operands(args: argparse.Namespace) -> tuple[Sources, list[str]]:
    """The grammar's files, and the operands that are not."""
    paths = [_sources_of(args.model)] if args.model else []
    rest: list[str] = []
    kinds = kinds_for("lexicon", "rules", "script")
    for operand in args.operands:
        # A word may well be the name of some folder, so a folder must come first.
        is_folder = not (paths or rest) and os.path.isdir(operand)
        is_source = is_folder or named_kind(operand) in kinds
        if named_kind(operand) is HUNSPELL:
            # After a grammar, such a name is a word unless there is a file that has it.
            is_after_grammar = any(named_kind(path) is not HUNSPELL for path in paths)
            is_source = not is_after_grammar or os.path.isfile(operand)
        (paths if is_source else rest).append(operand)
    sources = gather(paths, choices(args))
    if not (has_rules_or_lexicon(sources) or sources.hunspell):
        raise UsageError(f"name a grammar: {endings(kinds)} files or a language folder")
    return sources, rest


def has_rules_or_lexicon(sources: Sources) -> bool:
    return bool(sources.lexicons or sources.rules or sources.scripts)


def _sources_of(model: str) -> str:
    from morpho.files.language_sources import source_folder

    if named_kind(model) is HUNSPELL:
        return model
    if (folder := folder_of(model)) and (sources := source_folder(folder)):
        return sources
    raise UsageError(f"{model}: this needs a grammar's sources, which no model keeps")


def open_grammar(
    args: argparse.Namespace, sources: Sources, *, lexicon: bool = True, quiet: bool = False
) -> "twolevel.Grammar | HunspellGrammar":
    if not has_rules_or_lexicon(sources):
        if sources.choices.then:
            raise UsageError("the stages after a Hunspell dictionary cannot be traced or tested")
        return open_hunspell(sources, quiet=quiet)
    if sources.hunspell and not quiet:
        warn(f"{sources.hunspell[0]} is left out; name a Hunspell dictionary by itself")
    with progress("compiling the grammar"):
        if not lexicon:
            # Two-level rules stand between the lexicon and a script, so they are run by themselves.
            sources = replace(
                sources, lexicons=[], scripts=[] if sources.rules else sources.scripts
            )
        report = None if quiet else grammars.report
        return twolevel.Grammar.of(
            grammars.open_grammar(sources, args.resolve, args.encoding, report)
        )


def open_hunspell(sources: Sources, *, quiet: bool = False) -> "HunspellGrammar":
    from morpho.analysis.analyser import Analyser
    from morpho.hunspell.tools.grammar import HunspellGrammar

    with progress("reading the Hunspell dictionary"):
        grammar = HunspellGrammar(sources.hunspell, Analyser)
    if not quiet:
        grammar.source.report()
    return grammar


def inputs(args: argparse.Namespace, given: list[str]) -> Iterator[str]:
    return iter(given) if given else filter(str.strip, read_lines("-", args.encoding))


def open_network(args: argparse.Namespace) -> twolevel.Network:
    return directed(open_undirected(args), generating=args.generator)


def open_undirected(args: argparse.Namespace) -> twolevel.Network:
    """The transducer of a model, or of anything that `morpho compile` takes."""
    paths = [*filter(None, [args.model]), *args.operands]
    is_model = bool(args.model) or any(source_suffix(path) == MODEL for path in paths)
    if not paths or (is_model and len(paths) + len(args.then) > 1):
        raise UsageError("name either some sources or one model")
    with progress("building the transducer"):
        kind = None if folder_of(paths[0]) else kind_of(paths[0])
        if is_model and not (kind and kind.is_compiled):
            return whole_network(load(paths[0]).analyser)
        sources = gather(paths, choices(args))
        if not (sources.lists or sources.hunspell):
            return union(
                grammars.compile_networks(sources, args.resolve, args.encoding, for_model=False)
            )
        options = choices(args)._asdict()
        model = compile(paths, resolve=args.resolve, encoding=args.encoding, **options)
        model.container.origin = paths[0]
        return whole_network(model.analyser)
