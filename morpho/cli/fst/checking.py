"""The actions that look for faults in a grammar: lint and test. A fault makes the status 1."""

import argparse
import sys

from morpho.cli.fst.operands import AddAction, open_grammar, split_operands
from morpho.cli.progress import progress
from morpho.compiling.grammars import read_sources
from morpho.errors import MorphoError, UsageError
from morpho.files.kinds import TWOLC, named_kind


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


def test(args: argparse.Namespace) -> int:
    """Run a grammar's examples: pair strings, and tables of words and analyses."""
    sources, files = split_operands(args)
    grammar = open_grammar(args, sources)
    commented = [
        path for path in sources.rules if named_kind(path) is TWOLC and not sources.is_cascade
    ]
    jobs = [(path, False, False) for path in (*commented, *files)]
    jobs += [(path, True, False) for path in args.negative]
    jobs += [(path, False, True) for path in args.forms]
    total = failed = 0
    for path, negative, generate in jobs:
        with progress(f"testing {path}"):
            examples = read_sources([path], args.encoding)[0]
            outcome = grammar.test(examples, negative=negative, generate=generate)
        for failure in outcome.failures:
            print(failure)
        total += outcome.total
        failed += len({failure.line for failure in outcome.failures})
    if not total:
        raise MorphoError("there are no examples to run; name a file of them, or - for the input")
    print(f"{total - failed} passed, {failed} failed")
    return int(bool(failed))
