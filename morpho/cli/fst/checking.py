"""The actions that look for faults in a grammar: lint and test. A fault makes the status 1."""

import argparse
import os
import sys
import warnings
from functools import cache, partial
from typing import TYPE_CHECKING

from morpho.analysis.analyser import Analyser
from morpho.cli.fst.operands import (
    AddAction,
    has_rules_or_lexicon,
    open_grammar,
    open_hunspell,
    split_operands,
)
from morpho.cli.progress import progress
from morpho.compiling.build import build
from morpho.compiling.grammars import read_sources
from morpho.compiling.sources import Sources
from morpho.dictionary.options import ListOptions
from morpho.errors import MorphoError, MorphoWarning, SourceError, UsageError
from morpho.files.kinds import TWOLC, named_kind
from twolevel import Grammar, Source

if TYPE_CHECKING:
    from morpho.hunspell.tools.grammar import HunspellGrammar

# Beyond this, compiling the grammar is quicker than walking it for each row.
_MANY_ROWS = 500


def add_actions(action: AddAction) -> None:
    action("lint", lint).add_argument(
        "--all",
        action="store_true",
        help="in a Hunspell dictionary, list every place of a fault that repeats",
    )
    testing = action("test", test, "EXAMPLES")
    testing.add_argument(
        "-N",
        "--negative",
        action="append",
        default=[],
        metavar="FILE",
        help="examples that must not pass; may be repeated",
    )
    testing.add_argument(
        "--forms",
        action="append",
        default=[],
        metavar="TABLE",
        help="a .tsv of analysis and form, to test generation; may be repeated",
    )
    testing.epilog = (
        "EXAMPLES hold pair strings or, in a .tsv, words with their analyses. "
        "The !!€ and !!$ comments of the rule files are always run. "
        "A Hunspell dictionary takes tables, and lists of words that are .good or .wrong; "
        "by default, the lists that have its name."
    )


def lint(args: argparse.Namespace) -> int:
    """Report undefined names, undeclared tags, conflicts, idle rules and lost entries."""
    sources, rest = split_operands(args)
    if rest:
        raise UsageError(f"{rest[0]} is not a grammar file")
    found = []
    if has_rules_or_lexicon(sources):
        grammar = open_grammar(args, sources, quiet=True)
        with progress("checking every entry"):
            found += grammar.lint()
    if sources.hunspell:
        dictionary = open_hunspell(sources, quiet=True)
        with progress("checking every entry"):
            found += dictionary.lint(args.all)
    for diagnostic in found:
        print(diagnostic)
    sys.stdout.flush()
    print(f"{len(found) or 'no'} problem{'s' * (len(found) != 1)} found", file=sys.stderr)
    return int(bool(found))


def _compiled(grammar: Grammar) -> Analyser:
    """The grammar alone, as it is traced. Its warnings have been shown."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", MorphoWarning)
        return Analyser(build(Sources(), [grammar.compiled.network()], ListOptions(), False, False))


def _answers(analyser: Analyser, generate: bool, given: str) -> list[str]:
    if generate:
        return analyser.generate(given, exact=True)
    return [reading.analysis for reading in analyser.analyse(given, exact=True)]


def _lists_beside(dictionary: "HunspellGrammar") -> list[str]:
    from morpho.hunspell.tools.grammar import WORD_LISTS

    stem = Source(dictionary.source.files[0], "").stem
    return [stem + suffix for suffix in WORD_LISTS if os.path.isfile(stem + suffix)]


def _read_words(path: str, encoding: str | None, dictionary: "HunspellGrammar") -> Source:
    """Hunspell's older lists are in the encoding of their dictionary."""
    try:
        return read_sources([path], encoding)[0]
    except SourceError:
        if encoding or path == "-":
            raise
        return read_sources([path], dictionary.source.affixes.codec)[0]


def test(args: argparse.Namespace) -> int:
    """Run a grammar's examples: pair strings, and tables of words and analyses."""
    sources, files = split_operands(args)
    grammar = open_grammar(args, sources)
    if not (isinstance(grammar, Grammar) or files or args.negative or args.forms):
        files = _lists_beside(grammar)
    commented = [p for p in (*sources.rules, *sources.choices.then) if named_kind(p) is TWOLC]
    jobs = [(path, False, False) for path in (*commented, *files)]
    jobs += [(path, True, False) for path in args.negative]
    jobs += [(path, False, True) for path in args.forms]
    total = failed = 0
    compiled = cache(_compiled)
    for path, negative, generate in jobs:
        with progress(f"testing {path}"):
            if isinstance(grammar, Grammar):
                examples = read_sources([path], args.encoding)[0]
                is_long = examples.text.count("\n") > _MANY_ROWS and sources.lexicons
                lookup = partial(_answers, compiled(grammar), generate) if is_long else None
                outcome = grammar.test(
                    examples, negative=negative, generate=generate, lookup=lookup
                )
            else:
                examples = _read_words(path, args.encoding, grammar)
                outcome = grammar.test(examples, negative=negative, generate=generate)
        for failure in outcome.failures:
            print(failure)
        total += outcome.total
        failed += len({failure.line for failure in outcome.failures})
    if not total:
        raise MorphoError("there are no examples to run; name a file of them, or - for the input")
    print(f"{total - failed} passed, {failed} failed")
    return int(bool(failed))
