"""Train a new tagger with the reviewed sentences, and score it against the one in use.

A perceptron goes on from its weights, and so keeps what it knew. Other taggers cannot, and a model
does not keep the corpus that it learned from. They are trained anew on the reviewed sentences,
joined by unreviewed ones as the first tagger tags them. Corpora that the user names take the place
of both. Training runs in a process of its own, so corrections stay quick.
"""

import multiprocessing
import signal
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

from morpho.analysis.analyser import Analyser
from morpho.disambiguation.tagger import Tagger
from morpho.disambiguation.tagger.registry import DEFAULT_BACKEND
from morpho.disambiguation.tagger.statistics import default_name, read_statistics, statistics_names
from morpho.disambiguation.training import train
from morpho.disambiguation.training.trainer import can_continue, continue_training
from morpho.errors import MorphoError
from morpho.files.container import Container
from morpho.files.languages import folder_of
from morpho.text import conllu
from morpho.text.conllu.columns import cells_of
from morpho.workbench.engine import Engine
from morpho.workbench.refusals import Conflict
from morpho.workbench.review.comparison import compare
from morpho.workbench.review.pieces import lines_of

_ASIDE_EVERY = 5
_UNREVIEWED_WORDS = 30_000


@dataclass(frozen=True)
class Job:
    """`first` is the model that the workbench started with, `current` the one in use.

    `general` is a tagged file of ordinary text, which shows what the tagger loses elsewhere.
    """

    first: Analyser
    current: Analyser
    statistics: str | None
    reviewed: dict[int, bytes]
    unreviewed: list[bytes]
    corpora: Sequence[str]
    encoding: str | None
    general: str | None


@dataclass(frozen=True)
class Outcome:
    container: Container
    report: dict[str, object]
    no_worse: bool


def unreviewed_sample(pieces: Sequence[bytes], reviewed: Iterable[int]) -> list[bytes]:
    """Sentences from all over the corpus, enough to learn from in some seconds."""
    taken = set(reviewed)
    rest = [piece for number, piece in enumerate(pieces, 1) if number not in taken]
    return rest[:: 1 + sum(piece.count(9) for piece in rest) // 9 // _UNREVIEWED_WORDS]


def general_corpus(model: str | None) -> str | None:
    """The everyday sentences that a language may have."""
    path = Path(folder, "everyday.conllu") if (folder := folder_of(model)) else None
    return str(path) if path and path.is_file() else None


def retrain(job: Job) -> Outcome:
    if len(job.reviewed) < 2:
        raise Conflict("mark two or more sentences as reviewed: to learn from, and to keep aside")
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    worker = context.Process(target=_work, args=(job, theirs), daemon=True)
    worker.start()
    theirs.close()
    try:
        with ours:
            result: Outcome | MorphoError = ours.recv()
    except EOFError:
        raise MorphoError("training was stopped before its end") from None
    finally:
        worker.join()
    if isinstance(result, MorphoError):
        raise result
    return result


def _work(job: Job, pipe: Connection) -> None:
    # Ctrl-C reaches the whole group, and the server ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        with warnings.catch_warnings(record=True) as caught:
            outcome = _learn(job)
        outcome.report["notices"] = [str(warning.message) for warning in caught]
        pipe.send(outcome)
    except MorphoError as error:
        pipe.send(error)


def _learn(job: Job) -> Outcome:
    first = Engine(job.first, job.statistics)
    # By number, so that a sentence that was kept aside is never learned in a later round.
    aside = {n for n in job.reviewed if n % _ASIDE_EVERY == 0} or {max(job.reviewed)}
    if len(aside) == len(job.reviewed):
        aside.remove(min(aside))
    gold = _parsed(job.reviewed[number] for number in sorted(aside))
    taught = _parsed(piece for number, piece in job.reviewed.items() if number not in aside)
    named = [sentence for path in job.corpora for sentence in conllu.read(path, job.encoding)]
    container = job.first.container
    name = first.statistics or default_name(statistics_names(container))
    goes_on = bool(first.column and not named) and can_continue(read_statistics(container, name))
    is_alone = goes_on or named or not first.column
    tagged = [] if is_alone else list(_self_tagged(first, job.unreviewed))
    if goes_on:
        container = continue_training(taught, container, first.lexicon, name)
    else:
        container = _trained(first, name, [*taught, *named, *tagged])

    current = job.current.container
    old = Tagger(current, first.lexicon, first.statistics) if Tagger.available(current) else None
    new = Tagger(container, first.lexicon, first.statistics)
    comparison = compare(old, new, gold)
    report: dict[str, object] = {**comparison._asdict(), "continued": goes_on}
    general = job.general and compare(old, new, list(conllu.read(job.general)))
    report["general"] = general._asdict() if general else None
    parts = {"reviewed": taught, "corpora": named, "self_tagged": tagged, "aside": gold}
    for part, sentences in parts.items():
        report[part] = {"sentences": len(sentences), "words": sum(len(s.words) for s in sentences)}
    return Outcome(container, report, comparison.no_worse)


def _trained(first: Engine, name: str, sentences: list[conllu.Sentence]) -> Container:
    """With the first tagger's back ends and options."""
    container = first.analyser.container
    steps = read_statistics(container, name).steps if statistics_names(container) else []
    backends = [step.backend for step in steps] + ([] if first.column else [DEFAULT_BACKEND])
    with TemporaryDirectory() as folder:
        options = {}
        for step in steps:
            for option, value in step.options.items():
                if option in step.files:
                    file = Path(mkdtemp(dir=folder), Path(step.files[option]).name or option)
                    file.write_text(value, encoding="utf-8")
                    value = str(file)
                options[f"{step.backend}.{option}"] = value
        column = first.column or "auto"
        return train(
            [sentences], container, first.lexicon, ",".join(backends), options, name, column
        )


def _parsed(pieces: Iterable[bytes]) -> list[conllu.Sentence]:
    return [sentence for piece in pieces for sentence in conllu.parse(lines_of(piece))]


def _self_tagged(engine: Engine, pieces: Sequence[bytes]) -> Iterator[conllu.Sentence]:
    sentences = _parsed(pieces)
    for sentence, tokens in zip(sentences, engine.tag_sentences(sentences), strict=True):
        for row, token in zip(sentence.words, tokens, strict=True):
            row.lemma, *cells = cells_of(token.reading, engine.column)
            row.upos, row.xpos, row.feats = (cell or "_" for cell in cells)
        yield sentence
