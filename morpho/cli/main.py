"""Dispatch to a command, and turn whatever stops it into a message and an exit status."""

import argparse
import atexit
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from morpho import __version__
from morpho.errors import MorphoError, MorphoWarning, UsageError

# Command, its module in morpho.cli, its summary. Only the module that runs is imported.
COMMANDS = {
    "compile": ("compile", "build a model from form lists, lexicons, rules and scripts"),
    "analyse": ("analyse", "print every lemma and tag of each word"),
    "generate": ("generate", "print the forms of a lemma and tag"),
    "suggest": ("suggest", "print the known words that are nearest to each word"),
    "tag": ("tag", "choose one reading for each word of a text"),
    "proc": ("proc", "analyse or generate an Apertium stream, as lt-proc does"),
    "learn": ("learn", "make a whole language from a treebank and any lexicons"),
    "train": ("train", "train a disambiguator on a tagged corpus"),
    "eval": ("eval", "score a model against a gold corpus"),
    "matrix": ("matrix", "list a matrix tagger's ambiguous contexts, and suggest rules"),
    "cascade": ("cascade", "run, try and score cascades of disambiguation rules"),
    "languages": ("languages", "list the bundled and the installed languages"),
    "package": ("package", "wrap a model in a wheel, to install it as a language"),
    "dict": ("dictionary", "pack, search, edit and count form dictionaries"),
    "fst": ("fst", "run, trace, lint, test, draw and convert grammars"),
    "tagset": ("tagset", "split tags into categories and convert between tagsets"),
    "query": ("query", "search a tagged corpus with CQL"),
    "induce": ("induce", "induce a tagset from a treebank"),
    "senses": ("senses", "choose the semantic class of nouns and verbs"),
    "serve": ("serve", "explore, review and search in the browser"),
    "completion": ("completion", "print a shell completion script"),
}
_HELP_COLUMNS = 80
_ALIASES = {"analyze": "analyse"}

_EXAMPLES = """\
examples:
  morpho analyse -m it vino
  morpho generate -m de Buch+NOUN+Case=Dat+Number=Plur
  morpho compile nouns.lexc umlaut.twol -o mine.morpho

`morpho COMMAND --help` describes a command."""


class _Formatter(argparse.RawDescriptionHelpFormatter):
    """With a fixed width, argparse does not import shutil and its compressors at every start."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, width=_HELP_COLUMNS)


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        _restart_in_utf8_if_needed()
        # Looking over the caches on the way out would only delay the exit.
        atexit.register(gc.freeze)
    _prepare_streams()
    # Commands build many small values and few cycles, so the collector need seldom look.
    gc.set_threshold(100_000)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", MorphoWarning)
            warnings.showwarning = _show_warning
            try:
                return _run(list(sys.argv[1:] if argv is None else argv))
            finally:
                sys.stdout.flush()
    except MorphoError as error:
        return _fail(str(error), 2 if isinstance(error, UsageError) else 1)
    except BrokenPipeError:
        _discard_output()
        return 0
    except OSError as error:
        _discard_output()
        place = f"{error.filename}: " if error.filename else ""
        return _fail(f"{place}{error.strerror or error}", 1)
    except MemoryError:
        return _fail("out of memory", 1)
    except ImportError as error:
        # Under a memory cap, this is how a library that cannot be mapped fails.
        cause = str(error).strip().rpartition("\n")[2]
        return _fail(f"cannot load a library: {cause}", 1)
    except KeyboardInterrupt:
        return 130


def command_parser(command: str) -> argparse.ArgumentParser:
    """The parser of one command; the `run_command` of its result runs the command."""
    name, summary = COMMANDS[command]
    module = import_module(f"morpho.cli.{name}")
    parser = argparse.ArgumentParser(
        prog=f"morpho {command}",
        description=f"{summary[0].upper()}{summary[1:]}.",
        formatter_class=_Formatter,
        # An abbreviation that works today would break when an option is added.
        allow_abbrev=False,
    )
    parser.set_defaults(run_command=getattr(module, "run", None))
    module.add_arguments(parser)
    return parser


def _restart_in_utf8_if_needed() -> None:
    """An ASCII locale can spell neither a word nor a file name with an accent."""
    only_ascii = sys.getfilesystemencoding() == "ascii" and "utf8" not in sys._xoptions
    if only_ascii and not "".join(sys.argv[1:]).isascii():
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])


def _prepare_streams() -> None:
    """UTF-8 under any locale. A closed input is empty, and writing to a closed output fails."""
    for name, mode, access in (
        ("stdin", "r", os.O_RDONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_WRONLY),
    ):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode))
    for stream, errors in ((sys.stdout, "surrogateescape"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors, newline="\n")


def _run(argv: list[str]) -> int:
    command = _ALIASES.get(argv[0], argv[0]) if argv else ""
    if command not in COMMANDS:
        return _run_without_command(argv)
    parser = command_parser(command)
    args, left_over = parser.parse_known_args(argv[1:])
    if left_over:
        # Operands may stand on both sides of an option, except under a subcommand.
        try:
            args = parser.parse_intermixed_args(argv[1:])
        except TypeError:
            args = parser.parse_args(argv[1:])
    status: int | None = args.run_command(args)
    return status or 0


def _run_without_command(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="morpho",
        description="A morphological analyser and finite-state toolkit.",
        epilog=_EXAMPLES,
        formatter_class=_Formatter,
    )
    parser.add_argument("--version", action="version", version=f"morpho {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command, (_, summary) in COMMANDS.items():
        aliases = [alias for alias, meant in _ALIASES.items() if meant == command]
        commands.add_parser(command, aliases=aliases, help=summary)
    parser.parse_args(argv)
    parser.print_help(sys.stderr)
    return 2


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(f"morpho: warning: {message}", file=sys.stderr)


def _fail(message: str, status: int) -> int:
    print(f"morpho: error: {message}", file=sys.stderr)
    return status


def _discard_output() -> None:
    """Keep Python from failing again when it flushes standard output on the way out."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
