"""`morpho fst`: run, trace, lint, test, draw and convert grammars."""

import argparse

from morpho.cli.fst import checking, networks, proposing, running, scripts
from morpho.cli.grammar_options import add_grammar_options
from morpho.cli.options import add_encoding
from morpho.cli.subcommands import Run, add_subcommand, add_subcommands
from morpho.compiling.grammars import grammar_errors

_EXAMPLES = """\
examples:
  morpho fst check umlaut.twol 'B u:ü c h +:0 e r'
  morpho fst trace nouns.lexc umlaut.twol Bucher
  morpho fst trace -m de --generate Buch+NOUN+Case=Dat+Gender=Neut+Number=Plur
  morpho fst lint nouns.lexc umlaut.twol
  morpho fst trace english.foma --generate try+V+Past
  morpho fst trace en_US.dic citys
  morpho fst propose nouns.lexc umlaut.twol --text story.txt
  morpho fst run english.foma
  morpho fst draw umlaut.twol -o umlaut.svg
  morpho fst export -m mine.morpho -o mine.att

Sources are told from words by their extension. Without words, standard input is read."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    actions = add_subcommands(parser)

    def action(
        name: str, function: Run, operand: str = "", *, sources: bool = True
    ) -> argparse.ArgumentParser:
        summary = (function.__doc__ or "").rstrip(".")
        aliases = ["analyze"] if name == "analyse" else []
        run = grammar_errors()(function)
        added = add_subcommand(actions, name, run, summary[:1].lower() + summary[1:], "", aliases)
        add_encoding(added)
        if not sources:
            return added
        added.usage = f"%(prog)s [options] SOURCE...{operand and f' [{operand}...]'}"
        rest = f", then each {operand}" if operand else ""
        added.add_argument(
            "operands", nargs="*", metavar="SOURCE", help=f"files or a language folder{rest}"
        )
        added.add_argument(
            "-m", "--model", help="in place of sources: a model or a bundled language"
        )
        add_grammar_options(added)
        return added

    for module in (running, checking, proposing, networks, scripts):
        module.add_actions(action)
