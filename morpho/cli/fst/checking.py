"""The actions that look for faults in a grammar: lint and test. A fault makes the status 1."""

import argparse
import sys
import warnings
from functools import cache, partial

from morpho.analysis.analyser import Analyser
from morpho.cli.fst.operands import AddAction, open_grammar, split_operands
from morpho.cli.progress import progress
from morpho.compiling.build import build
from morpho.compiling.grammars import read_sources
from morpho.compiling.sources import Sources
from morpho.dictionary.options import ListOptions
from morpho.errors import MorphoError, MorphoWarning, UsageError
from morpho.files.kinds import TWOLC, named_kind
from twolevel import Grammar

# Beyond this, compiling the grammar is quicker than walking it for each row.
_MANY_ROWS = 500


def add_actions(action: AddAction) -> None:
    action("lint", lint)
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
        "The !!€ and !!$ comments of the rule files are always run."
    )


def lint(args: argparse.Namespace) -> int:
    """Report undefined names, undeclared tags, conflicts, idle rules and lost entries."""
    sources, rest = split_operands(args)
    if rest:
        raise UsageError(f"{rest[0]} is not a grammar file")
    grammar = open_grammar(args, sources, quiet=True)
    with progress("checking every entry"):
        found = grammar.lint()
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


def test(args: argparse.Namespace) -> int:
    """Run a grammar's examples: pair strings, and tables of words and analyses."""
    sources, files = split_operands(args)
    grammar = open_grammar(args, sources)
    commented = [p for p in (*sources.rules, *sources.choices.then) if named_kind(p) is TWOLC]
    jobs = [(path, False, False) for path in (*commented, *files)]
    jobs += [(path, True, False) for path in args.negative]
    jobs += [(path, False, True) for path in args.forms]
    total = failed = 0
    compiled = cache(partial(_compiled, grammar))
    for path, negative, generate in jobs:
        with progress(f"testing {path}"):
            examples = read_sources([path], args.encoding)[0]
            is_long = examples.text.count("\n") > _MANY_ROWS
            lookup = (
                partial(_answers, compiled(), generate) if is_long and sources.lexicons else None
            )
            outcome = grammar.test(examples, negative=negative, generate=generate, lookup=lookup)
        for failure in outcome.failures:
            print(failure)
        total += outcome.total
        failed += len({failure.line for failure in outcome.failures})
    if not total:
        raise MorphoError("there are no examples to run; name a file of them, or - for the input")
    print(f"{total - failed} passed, {failed} failed")
    return int(bool(failed))
