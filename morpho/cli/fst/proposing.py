"""The action that proposes entries for a text's unknown words."""

import argparse
import json
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING

from morpho.cli.fst.operands import AddAction, has_rules_or_lexicon, split_operands
from morpho.cli.options import natural
from morpho.cli.progress import progress
from morpho.errors import MorphoWarning, UsageError, notice

if TYPE_CHECKING:
    from morpho.compiling.proposals import Group


def add_actions(action: AddAction) -> None:
    parser = action("propose", propose)
    parser.add_argument("--text", required=True, metavar="FILE", help="raw text, or - for stdin")
    parser.add_argument(
        "--limit", type=natural, default=3, metavar="N", help="entries for a word (default 3)"
    )
    parser.add_argument("--format", choices=("text", "jsonl"), default="text")


def propose(args: argparse.Namespace) -> None:
    """Propose entries for the words of a text that the grammar lacks."""
    from morpho.compiling.open_stems import open_stems
    from morpho.compiling.proposals import Proposer
    from morpho.text.tokeniser import Tokeniser, read_pieces

    sources, rest = split_operands(args)
    if rest:
        raise UsageError(f"{rest[0]}: not a source of a grammar; the text goes after --text")
    if not has_rules_or_lexicon(sources):
        raise UsageError("entries are proposed for a grammar, not for a Hunspell dictionary")
    spans = Tokeniser(sources.settings.get("tokeniser")).sentences(
        read_pieces(args.text, args.encoding)
    )
    words = [form for span in spans for form in span.forms]
    with progress("compiling the grammar for any stem"):
        grammar = open_stems(sources, args.resolve, args.encoding)
    with progress("analysing the text"), warnings.catch_warnings():
        # With any stem, a word may have more readings than are kept. The lightest are enough.
        warnings.simplefilter("ignore", MorphoWarning)
        groups = list(Proposer(grammar, words).groups(args.limit))
    if not groups:
        notice("the grammar knows every word of the text")
    is_dix = next(iter(grammar.stems)).is_dix
    for group in groups:
        if args.format == "jsonl":
            entries = [proposal._asdict() for proposal in group.proposals]
            print(json.dumps({"forms": group.forms, "entries": entries}, ensure_ascii=False))
        else:
            print(*_lines(group, is_dix), sep="\n", end="\n\n")


def _lines(group: "Group", is_dix: bool) -> Iterator[str]:
    comment = "<!-- {} -->" if is_dix else "! {}"
    yield comment.format(" ".join(group.forms) + ("" if group.proposals else ": no entry fits"))
    for entry, place, explains, predicts in group.proposals:
        notes = [f"in {place}", f"explains {' '.join(explains)}"]
        notes += [f"predicts {' '.join(predicts)}"] if predicts else []
        yield f"{entry} {comment.format('; '.join(notes))}"
