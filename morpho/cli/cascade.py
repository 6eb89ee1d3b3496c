"""`morpho cascade`: run, try and score rule modules; work with the Corpus Taurinense format."""

import argparse
import os
from collections.abc import Iterable, Iterator, Sequence

from morpho.analysis.reading import Reading
from morpho.cli.options import add_encoding, add_model, open_analyser, open_model, open_tagset
from morpho.cli.outputs import output
from morpho.cli.subcommands import Run, add_subcommand, add_subcommands
from morpho.disambiguation.cascade import RuleSet, cases, corpus, read_rules, taurinense, trial
from morpho.disambiguation.cascade.backend import language_rules
from morpho.disambiguation.tagger.cases import model_cases
from morpho.errors import UsageError, warn
from morpho.files.decoding import display_name, read_lines
from morpho.files.kinds import CONLLU
from morpho.files.streams import source_suffix
from morpho.text import conllu

_EXAMPLES = """\
examples:
  morpho tag -m it --backend cascade --trace story.txt
  morpho cascade try my.rules piano.2 gold.conllu -m it
  morpho cascade run my.rules sonetti.txt -o disambiguated.txt"""
_VERDICTS = {True: "right", False: "WRONG", None: "-"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    commands = add_subcommands(parser)

    def command(name: str, action: Run, summary: str) -> argparse.ArgumentParser:
        added = add_subcommand(commands, name, action, summary)
        if action in (_run, _try, _score):
            added.add_argument("rules", metavar="RULES", help="a rule file, or `it`")
        add_encoding(added)
        return added

    run = command("run", _run, "disambiguate a text in the Corpus Taurinense format")
    run.add_argument("--format", choices=("taurinense", "conllu", "trace"), default="taurinense")
    run.add_argument("--stages", metavar="DIR", help="also write here what each module makes")
    alone = command("try", _try, "run one rule alone, and show each place where it acts")
    alone.add_argument("rule", metavar="RULE", help="as piano.2; or a block, module or line number")
    alone.add_argument("--after", action="store_true", help="run the earlier modules first")
    alone.add_argument("--errors", action="store_true", help="show only where it is wrong")
    score = command("score", _score, "count each rule's firings and errors in the whole cascade")
    for each in alone, score:
        each.add_argument(
            "files",
            nargs="+",
            metavar="FILE",
            help="with -m: CoNLL-U, whose tags are the gold, or raw text; else Corpus Taurinense",
        )
        add_model(each, required=False)
        each.add_argument(
            "--gold", metavar="FILE", help="the Corpus Taurinense text, disambiguated"
        )
    check = command("check", _check, "report the words that a later version of a text has lost")
    check.add_argument("before", metavar="BEFORE")
    check.add_argument("after", metavar="AFTER")
    annotate = command(
        "annotate", _annotate, "write a tokenised text in the Corpus Taurinense format"
    )
    add_model(annotate)
    annotate.add_argument("--tagset", metavar="FILE", help="turns the model's tags into codes")
    for each in run, annotate:
        each.add_argument("file", nargs="?", default="-", help="default: standard input")
        each.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def _rules(args: argparse.Namespace) -> RuleSet:
    own = language_rules(args.rules)
    return read_rules(own) if own else read_rules(args.rules, args.encoding)


def _pieces(path: str, encoding: str | None) -> Iterator[taurinense.Piece]:
    words = 0
    for piece in taurinense.read(path, encoding):
        words += piece.token is not None
        yield piece
    if not words:
        warn(f"{display_name(path)}: no word such as ora_lem=ora,20,0,5,6,0,0, so all is markup")


def _run(args: argparse.Namespace) -> None:
    rules, pieces = _rules(args), _pieces(args.file, args.encoding)
    if args.stages:
        os.makedirs(args.stages, exist_ok=True)
        for number, module in enumerate(rules.modules, 1):
            path = os.path.join(args.stages, f"{number}-{module.name}.txt")
            done = corpus.disambiguate(RuleSet([module], rules.file), pieces)
            pieces = _copied(done, path, args.file)
    else:
        pieces = corpus.disambiguate(rules, pieces)
    with output(args.output, [args.file, args.rules]) as file:
        if args.format == "conllu":
            conllu.write(corpus.sentences(pieces), file)
        elif args.format == "trace":
            for piece in pieces:
                if piece.token and piece.token.trace:
                    print(piece.line, piece.text, " ".join(piece.token.trace), sep="\t", file=file)
        else:
            for piece in pieces:
                file.write(piece.text)


def _copied(
    pieces: Iterable[taurinense.Piece], path: str, source: str
) -> Iterator[taurinense.Piece]:
    with output(path, [source]) as file:
        for piece in pieces:
            file.write(piece.text)
            yield piece


def _texts(args: argparse.Namespace, rules: RuleSet, path: str) -> Iterable[Iterable[cases.Case]]:
    if args.gold and (args.model or args.files[1:]):
        raise UsageError("--gold goes with one Corpus Taurinense text, and no model")
    if not args.model:
        if source_suffix(path) in CONLLU:
            raise UsageError("CoNLL-U needs a model for its readings, such as -m it")
        gold = _pieces(args.gold, args.encoding) if args.gold else None
        return [cases.corpus_cases(_pieces(path, args.encoding), gold)]
    model = open_model(args)
    return model_cases(model.container, model.analyser, rules.file, path, args.encoding)


def _try(args: argparse.Namespace) -> None:
    earlier, rule = _rules(args).only(args.rule)
    score = trial.Score()
    for path in args.files:
        for firing in trial.try_rules(
            rule, _texts(args, rule, path), score, earlier if args.after else None
        ):
            if firing.right is False or not args.errors:
                gold = f"\tgold {_shown(firing.case.gold[:1])}" if firing.right is False else ""
                place = f"{display_name(path)}:{firing.case.line}"
                cells = (
                    place,
                    firing.rule,
                    _VERDICTS[firing.right],
                    firing.text,
                    _shown(firing.kept),
                )
                print("\t".join(cells) + gold)
    print(f"{args.rule}: {_firings(score.total)}")


def _score(args: argparse.Namespace) -> None:
    rules, score = _rules(args), trial.Score()
    for path in args.files:
        for _ in trial.try_rules(rules, _texts(args, rules, path), score):
            pass
    width = max(len(name) for name in ("rule", *(rule.name for rule in rules.rules)))
    print(f"{'rule':{width}}  line  firings  wrong  precision")
    for rule in rules.rules:
        tally = score.rules[rule.name]
        precision = "-" if tally.precision is None else f"{tally.precision:.1%}"
        print(f"{rule.name:{width}}{rule.line:6}{tally.firings:9}{tally.wrong:7}{precision:>11}")
    print(f"\n{score.words:,} words; {_firings(score.total)}")
    words = score.words or 1
    for name, counts in ("before", score.before), ("after", score.after):
        cells = [f"{counts.readings / words:.2f} readings a word"]
        cells += [f"{counts.ambiguous / words:.1%} of words ambiguous"]
        cells += [f"{counts.recalled / words:.1%} with a right reading"] * bool(
            score.before.recalled
        )
        print(f"{name + ':':8}{', '.join(cells)}")


def _firings(tally: trial.Tally) -> str:
    said = f"{tally.firings:,} firing{'s' * (tally.firings != 1)}"
    if tally.precision is None:
        return said
    return f"{said}, {tally.right:,} right, {tally.wrong:,} wrong, precision {tally.precision:.1%}"


def _shown(readings: Sequence[Reading]) -> str:
    return " ".join(reading.analysis for reading in readings)


def _check(args: argparse.Namespace) -> int:
    before, after = (taurinense.read(path, args.encoding) for path in (args.before, args.after))
    status = 0
    for loss in corpus.losses(before, after):
        changes = ("lost", loss.missing), ("added", loss.added)
        said = "; ".join(f"{what} {' '.join(forms)}" for what, forms in changes if forms)
        print(f"{display_name(args.before)}:{loss.line}: {said or 'the words changed places'}")
        status = 1
    return status


def _annotate(args: argparse.Namespace) -> None:
    analyser = open_analyser(args)
    tagset = open_tagset(args)
    lines = read_lines(args.file, args.encoding)
    with output(args.output, [args.file]) as file:
        for line in corpus.annotate(lines, analyser, tagset, display_name(args.file)):
            file.write(f"{line}\n")
