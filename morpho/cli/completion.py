"""`morpho completion`: shell completion that asks the real parsers, so it cannot go stale."""

import argparse
import os

from morpho.cli.main import COMMANDS, command_parser
from morpho.files.kinds import named_kind
from morpho.files.languages import codes

# Each script passes the words before the cursor, and falls back on file names.
_SCRIPTS = {
    "bash": """\
_morpho() {
    local offered=$(morpho completion --after "${COMP_WORDS[*]:0:COMP_CWORD}" 2>/dev/null)
    local word=${COMP_WORDS[COMP_CWORD]}
    [[ $word == -* ]] || offered=$(grep -v '^-' <<<"$offered")
    COMPREPLY=($(compgen -W "$offered" -- "$word"))
}
complete -o default -F _morpho morpho""",
    "zsh": """\
_morpho() {
    local -a offered=(${(f)"$(morpho completion --after "${words[1,CURRENT-1]}" 2>/dev/null)"})
    [[ $PREFIX == -* ]] || offered=(${offered:#-*})
    compadd -a offered || _files
}
compdef _morpho morpho""",
    "fish": """\
complete -c morpho -a '(morpho completion --after (commandline -opc | string join " "))'""",
}

_EPILOG = """\
add one line to your shell's start-up file:
  bash   eval "$(morpho completion bash)"
  zsh    eval "$(morpho completion zsh)"
  fish   morpho completion fish | source"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    wanted = parser.add_mutually_exclusive_group(required=True)
    wanted.add_argument("shell", nargs="?", choices=_SCRIPTS, help="the shell to write for")
    wanted.add_argument("--after", metavar="LINE", help="print what may follow this command line")


def run(args: argparse.Namespace) -> None:
    print(_SCRIPTS[args.shell] if args.shell else "\n".join(_following(args.after.split()[1:])))


def _following(words: list[str]) -> list[str]:
    if not words:
        return [*COMMANDS, "--help", "--version"]
    command = "analyse" if words[0] == "analyze" else words[0]
    if command not in COMMANDS:
        return []
    parser = command_parser(command)
    for word in words[1:]:
        parser = _subcommands(parser).get(word, parser)
    offered: list[str] = []
    for action in parser._actions:
        if words[-1] in action.option_strings and action.nargs != 0:
            return codes() if action.dest == "model" else [*map(str, action.choices or ())]
        if action.help != argparse.SUPPRESS:
            offered += action.option_strings or map(str, action.choices or ())
        if action.metavar == "SOURCE":
            # The shell scripts would cut a name at a space.
            offered += sorted(name for name in os.listdir() if named_kind(name) and " " not in name)
    return offered


def _subcommands(parser: argparse.ArgumentParser) -> dict[str, argparse.ArgumentParser]:
    return next(
        (
            action.choices
            for action in parser._actions
            if isinstance(action.choices, dict) and isinstance(action, argparse._SubParsersAction)
        ),
        {},
    )
