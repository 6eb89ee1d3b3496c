"""The actions that run foma's and xfst's commands: run and shell."""

import argparse
import os
import sys
from typing import TYPE_CHECKING

from morpho.cli.fst.operands import AddAction
from morpho.compiling.grammars import read_sources, report
from morpho.compiling.scripts import ScriptFiles
from morpho.errors import UsageError
from morpho.files.decoding import source_suffix

if TYPE_CHECKING:
    from twolevel import Diagnostic
    from twolevel.script.interpreter import Interpreter


def add_actions(action: AddAction) -> None:
    for name, function, count, usage in (
        ("run", run, "+", "SCRIPT..."),
        ("shell", shell, "*", "[SCRIPT...]"),
    ):
        parser = action(name, function, sources=False)
        parser.usage = f"%(prog)s [options] {usage}"
        parser.add_argument(
            "scripts", nargs=count, metavar="SCRIPT", help="scripts to run, in order"
        )
        parser.epilog = (
            "A script's paths are relative to its own folder. `help` lists the commands."
        )


def _started(args: argparse.Namespace) -> "Interpreter":
    from twolevel.script.commands import runner
    from twolevel.script.interpreter import HFST_SUFFIX

    if folder := next(filter(os.path.isdir, args.scripts), None):
        raise UsageError(f"{folder} is a folder; name the script in it")
    hfst = bool(args.scripts) and all(source_suffix(path) == HFST_SUFFIX for path in args.scripts)
    interpreter = runner(ScriptFiles(args.encoding), _warn, print, hfst=hfst)
    for source in read_sources(args.scripts, args.encoding):
        interpreter.start(source)
    return interpreter


def _warn(diagnostic: "Diagnostic") -> None:
    sys.stdout.flush()
    report(diagnostic)


def run(args: argparse.Namespace) -> None:
    """Run a foma or xfst script: print what it prints, and write what it saves."""
    interpreter = _started(args)
    # What is left on the stack is compiled too, so that a fault in it does not pass unseen.
    for net in interpreter.stack:
        interpreter.machine(net)


def shell(args: argparse.Namespace) -> int:
    """Try regular expressions and rules interactively, with the commands of foma."""
    from morpho.cli.fst.shell import Shell

    return Shell(_started(args), args.encoding).run()
