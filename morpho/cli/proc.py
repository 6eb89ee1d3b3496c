"""`morpho proc`."""

import argparse
import os
from collections.abc import Sequence
from typing import Any

from morpho.errors import ModelError, UsageError
from morpho.files.kinds import LTTOOLBOX, kind_of
from morpho.files.languages import folder_of
from morpho.files.output import open_output
from morpho.files.streams import display_name, read_bytes, read_chunks
from morpho.model import load
from morpho.text.proc import Options, process
from twolevel.network import Network

_FLAGS = {
    "-a --analysis": "analyse running text (the default)",
    "-g --generation": "generate words from lexical units",
    "-n --non-marked-gen": "generate, without the marks *, @ and #",
    "-d --debugged-gen": "generate, and keep the tags of what fails",
    "-c --case-sensitive": "match capitals only as capitals",
    "-w --dictionary-case": "keep the dictionary's case in the results",
    "-e --decompose-nouns --do-compounds": "analyse compounds",
    "-z --null-flush": "answer at each zero byte, and end with one",
    "-W --show-weights": "print each result's weight",
}
_COUNTS = {
    "-N --analyses": "print at most N results of a word",
    "-L --weight-classes": "print only the results of the N best weights",
}
# The other flags of lt-proc and hfst-proc.
_REFUSED = (
    "-b --bilingual -i --ignored-chars -r --restore-chars -l --tagged-gen -m --tagged-nm-gen "
    "-o --surf-bilingual -p --post-generation -x --inter-generation -s --sao -t --transliteration "
    "-C --careful-case -I --no-default-ignore -v --version -V -k --keep-compounds -q --quiet -X "
    "--raw --apertium --cg --xerox --tokenize --verbose --show-raw-in-cg"
)
_EXAMPLES = """\
examples:
  apertium-destxt story.txt | morpho proc -w ita-spa.automorf.bin
  echo '^casa<n><f><pl>$' | morpho proc -g mine.morpho"""


class _Refuse(argparse.Action):
    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: str | Sequence[Any] | None,
        option_string: str | None = None,
    ) -> None:
        offered = " ".join(names.split()[0] for names in (*_FLAGS, *_COUNTS))
        raise UsageError(f"{option_string} is not offered; `morpho proc` takes {offered}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    parser.add_argument("model", metavar="MODEL", help="a .morpho file, or another tool's")
    parser.add_argument("input", nargs="?", default="-", metavar="INPUT", help="default: stdin")
    parser.add_argument("output", nargs="?", default="-", metavar="OUTPUT", help="default: stdout")
    for names, summary in _FLAGS.items():
        parser.add_argument(*names.split(), action="store_true", help=summary)
    for names, summary in _COUNTS.items():
        parser.add_argument(*names.split(), type=_count, default=1 << 31, metavar="N", help=summary)
    parser.add_argument(*_REFUSED.split(), action=_Refuse, nargs=0, help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> None:
    analysing = args.analysis or args.decompose_nouns
    if analysing and args.generation:
        raise UsageError("-g generates, and -a and -e analyse; choose one")
    options = Options(
        generating=not analysing and (args.generation or args.non_marked_gen or args.debugged_gen),
        case_sensitive=args.case_sensitive,
        dictionary_case=args.dictionary_case,
        compounds=args.decompose_nouns,
        null_flush=args.null_flush,
        marks=not args.non_marked_gen,
        debugging=args.debugged_gen and not args.non_marked_gen,
        weights=args.show_weights,
        analyses=args.analyses,
        weight_classes=args.weight_classes,
    )
    if args.output != "-":
        from morpho.cli.outputs import check_output

        check_output(args.output, [args.model, args.input])
    network, is_one_way = _open(args.model)
    upward = not (is_one_way or options.generating)
    chunks, name = read_chunks(args.input), display_name(args.input)
    with open_output(args.output) as out:
        for part in process(network, options, chunks, name, upward=upward):
            out.write(part)
            out.flush()


def _open(model: str) -> tuple[Network, bool]:
    """The network, and whether it is lttoolbox's, which always reads its upper side."""
    if os.path.isfile(model) and not folder_of(model) and kind_of(model) is LTTOOLBOX:
        from twolevel import GrammarError

        try:
            return LTTOOLBOX.read(read_bytes(model), model)[0].network, True
        except GrammarError as error:
            raise ModelError(str(error.diagnostic)) from None
    from morpho.compiling.export import whole_network

    return whole_network(load(model).analyser), False


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return min(int(text), 1 << 31)
