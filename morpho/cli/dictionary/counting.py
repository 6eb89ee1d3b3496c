"""`morpho dict count`, `unknown` and `frequencies`: the subcommands that read texts."""

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING

from morpho.cli.dictionary.shared import (
    Commands,
    add_dict_encoding,
    add_dictionary,
    add_output,
    add_subcommand,
    dictionary_options,
    entries,
    report,
    save,
)
from morpho.cli.options import natural
from morpho.cli.outputs import check_output
from morpho.cli.progress import progress
from morpho.dictionary.editable import Dictionary, edit
from morpho.dictionary.options import ListOptions
from morpho.dictionary.search import open_dictionary
from morpho.dictionary.table_writer import CSV, TSV, spell_cell
from morpho.errors import UsageError
from morpho.files import kinds
from morpho.files.output import write_lines

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser
    from morpho.corpus.lexicography.tally import Tally
    from morpho.text.token import Token


def add_subcommands(commands: Commands) -> None:
    parser = add_subcommand(
        commands,
        "count",
        _count,
        "add the words of raw or tagged texts to the use counters",
        "A raw word counts for every entry of its form, a tagged one for those that fit it best.",
    )
    add_dictionary(parser)
    _add_texts(parser, "cut raw text")
    add_dict_encoding(parser, "the texts")
    parser.add_argument("--reset", action="store_true", help="set every counter to 0 first")
    parser.add_argument("--add", action="store_true", help="add tagged words that have no entry")

    parser = add_subcommand(
        commands,
        "unknown",
        _unknown,
        "list a text's unknown words by frequency, with guessed entries",
        "The result is a form list: correct it, then give it to `morpho dict add --from`.",
    )
    parser.add_argument("dictionary", metavar="DICT", help="a dictionary, or a model such as it")
    _add_texts(parser, "cut raw text and guess")
    add_dict_encoding(parser, "the texts")
    parser.add_argument(
        "--then", action="append", default=[], metavar="DICT", help="a further dictionary"
    )
    parser.add_argument(
        "--guesses", type=natural, default=1, metavar="N", help="guesses for a word (default: 1)"
    )
    _add_min_count(parser)
    add_output(parser)

    summary = "write a frequency dictionary of the forms or the lemmas of a corpus"
    parser = add_subcommand(commands, "frequencies", _frequencies, summary)
    _add_texts(parser, "cut raw text, and find its lemmas,")
    parser.add_argument("--by", choices=("form", "lemma"), default="form", help="default: form")
    parser.add_argument("--lower", action="store_true", help="count in small letters")
    parser.add_argument("--no-punctuation", action="store_true", help="leave punctuation out")
    _add_min_count(parser)
    add_output(parser, packed=False)


def _add_texts(parser: argparse.ArgumentParser, use_of_model: str) -> None:
    parser.add_argument(
        "texts", nargs="*", metavar="TEXT", help="CoNLL-U or raw text (default: standard input)"
    )
    parser.add_argument("-m", "--model", help=f"{use_of_model} as this model does")


def _add_min_count(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--min-count", type=natural, default=1, metavar="N", help="leave out rarer words"
    )


def _count(args: argparse.Namespace) -> None:
    from morpho.corpus.lexicography import knows, update_counters

    options = dictionary_options(args, other_input=True)
    # The texts are read before the lock is taken, so that a slow pipe holds up no other writer.
    found = _tally(args, _load(args.model), knows(open_dictionary(args.dictionary, options)))
    with progress(f"editing {args.dictionary}"), edit(args.dictionary, options) as dictionary:
        if args.reset:
            dictionary.reset_counters()
        counted = update_counters(dictionary, found, args.add)
    added = f"; added {entries(counted.added)}" if args.add else ""
    total = counted.words + counted.missed
    report(f"{args.dictionary}: counted {counted.words:,} of {total:,} words{added}")


def _unknown(args: argparse.Namespace) -> None:
    from morpho.corpus.lexicography import knows, propose_entries, unknown_words

    names = [args.dictionary, *args.then]
    check_output(args.output, [*names, *args.texts])
    lists = [name for name in names if kinds.kind_of(name) in kinds.kinds_for("list")]
    models = [model for name in names if name not in lists and (model := _load(name))]
    for model in models:
        model.require_lexicon()
    options = dictionary_options(args, other_input=True)
    dictionaries = [open_dictionary(name, options) for name in lists]
    listed = knows(*dictionaries)

    def known(word: str) -> bool:
        return listed(word) or any(model.analyse(word, guess=False) for model in models)

    analyser = _load(args.model) or next(iter(models), None)
    words = unknown_words(_tally(args, analyser, known), known)
    words = [(form, count) for form, count in words if count >= args.min_count]
    with progress("guessing"):
        if analyser is None and words and args.guesses and any(dictionaries):
            analyser = _learn_guesser(lists, options)
        guess = analyser.analyse if analyser else None
        proposed = Dictionary(propose_entries(words, guess, args.guesses))
    save(proposed, args)


def _frequencies(args: argparse.Namespace) -> None:
    from morpho.corpus.lexicography import form_frequencies, lemma_frequencies

    kind = kinds.list_kind(args.output, by_name=True)
    if kind not in (kinds.TSV, kinds.CSV):
        raise UsageError("a frequency dictionary is a table: name a .tsv or .csv file")
    check_output(args.output, args.texts)
    rank = lemma_frequencies if args.by == "lemma" else form_frequencies
    analyser = _load(args.model)
    found = _tally(args, analyser, None, _tagging(analyser) if args.by == "lemma" else None)
    keys = ("lemma", "pos") if args.by == "lemma" else ("form",)
    layout = CSV if kind is kinds.CSV else TSV
    rows = [("rank", *keys, "count", "per_million")]
    for row in rank(found, lower=args.lower, punctuation=not args.no_punctuation):
        if row.uses >= args.min_count:
            cells = (spell_cell(text, layout) for text in row.key)
            rows.append((str(row.rank), *cells, str(row.uses), f"{row.per_million:.1f}"))
    write_lines(args.output, map(layout.delimiter.join, rows), mark=layout.guarded)


def _tally(
    args: argparse.Namespace,
    analyser: "Analyser | None",
    known: Callable[[str], bool] | None,
    tag: "Callable[[list[str]], list[Token]] | None" = None,
) -> "Tally":
    from morpho.corpus.lexicography import tally
    from morpho.text.tokeniser import Tokeniser

    tokeniser = Tokeniser.for_analyser(analyser) if analyser else Tokeniser(known=known)
    with progress("counting"):
        return tally(
            args.texts or ["-"],
            tokeniser,
            args.encoding,
            analyser.boundary if analyser else "",
            tag,
        )


def _tagging(analyser: "Analyser | None") -> "Callable[[list[str]], list[Token]] | None":
    from morpho.disambiguation.tagger import Tagger

    if analyser is None or not Tagger.available(analyser.container):
        return None
    return Tagger(analyser.container, analyser).tag_tokens


def _load(model: str | None) -> "Analyser | None":
    if model is None:
        return None
    from morpho.model import load

    return load(model).analyser


def _learn_guesser(lists: list[str], options: ListOptions) -> "Analyser":
    from morpho.model import compile

    return compile(lists, guesser=True, lists=options).analyser
