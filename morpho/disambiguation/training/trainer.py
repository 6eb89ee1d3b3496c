"""From tagged corpora to a model with one more set of statistics."""

import gc
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, pairwise
from operator import attrgetter
from typing import TYPE_CHECKING

from morpho.disambiguation.candidates import Candidates
from morpho.disambiguation.candidates.evidence import Language
from morpho.disambiguation.candidates.gold import GoldSentence, read_gold
from morpho.disambiguation.candidates.learning import Corpus, Progress, silent
from morpho.disambiguation.tagger.chain import Step, steps_named, with_options
from morpho.disambiguation.tagger.registry import DEFAULT_BACKEND, find_backend
from morpho.disambiguation.tagger.statistics import (
    DEFAULT_NAME,
    VERSION,
    Statistics,
    check_name,
    read_statistics,
    statistics_names,
    with_statistics,
)
from morpho.disambiguation.training.change_points import change_points
from morpho.disambiguation.training.conventions import harmonised
from morpho.errors import ModelError, MorphoError, UsageError, warn
from morpho.files.container import Container
from morpho.folding import fold
from morpho.notation import features
from morpho.text.conllu.columns import COLUMNS
from morpho.text.conllu.sentence import Sentence

if TYPE_CHECKING:
    from morpho.analysis.analyser import Analyser

_FEW_NEW_WORDS = 0.02


def train(
    corpora: Sequence[Iterable[Sentence]],
    container: Container | None = None,
    analyser: "Analyser | None" = None,
    backend: str = DEFAULT_BACKEND,
    options: Mapping[str, str] | None = None,
    name: str = DEFAULT_NAME,
    column: str = "auto",
    encoding: str | None = None,
    progress: Progress = silent,
) -> Container:
    """Return `container` with the statistics `name`. The first corpus sets the conventions.

    Without a corpus, a chain that needs no training is stored with its options.
    """
    check_name(name)
    if analyser and not analyser.has_lexicon:
        if not statistics_names(analyser.container):
            origin = analyser.container.origin
            raise ModelError(f"{origin} has neither a lexicon nor a tagger; leave out the model")
        analyser = None
    steps = with_options(steps_named(backend), options or {}, encoding)
    if corpora:
        with without_collector():
            statistics = _learn(corpora, analyser, steps, column, progress=progress)
    elif analyser is None or any(find_backend(step.backend).needs_training for step in steps):
        raise UsageError(f"give a tagged corpus: {backend} has nothing to work with")
    else:
        statistics = Statistics("", steps, None)
    result = with_statistics(container or Container({}), name, statistics)
    _try_out(result, analyser, name)
    return result


def can_continue(statistics: Statistics) -> bool:
    """Only the perceptron stores what it needs to learn more, and only with today's features."""
    trained = {step.backend for step in statistics.steps if step.data}
    return statistics.version == VERSION and trained == {DEFAULT_BACKEND}


def continue_training(
    sentences: Iterable[Sentence], container: Container, analyser: "Analyser | None", name: str
) -> Container:
    """Teach the statistics `name` more sentences. They keep what they knew of other text."""
    start = read_statistics(container, name)
    if start.candidates is None or not can_continue(start):
        raise ModelError(f"{container.origin}: this tagger cannot learn more; train it anew")
    base = Candidates.from_bytes(start.candidates, Language.of(analyser, VERSION), features)
    with without_collector():
        statistics = _learn([sentences], analyser, start.steps, start.column, base)
    return with_statistics(container, name, statistics)


def _learn(
    corpora: Sequence[Iterable[Sentence]],
    analyser: "Analyser | None",
    steps: list[Step],
    column: str,
    base: Candidates | None = None,
    progress: Progress = silent,
) -> Statistics:
    progress("reading the corpus")
    column, gold = gold_corpora(corpora, column)
    if analyser and analyser.learnt and not base:
        _check_is_new(gold[0], analyser.learnt.uses())
    corpus = Corpus(gold, Language.of(analyser, VERSION), base, progress=progress)
    trained = []
    for step in steps:
        progress(f"training {step.backend}")
        setup = step.setup()._replace(analyser=analyser, candidates=corpus.candidates)
        trained.append(step._replace(data=find_backend(step.backend).train(corpus, setup) or None))
    return Statistics(column, trained, corpus.candidates.to_bytes())


def _check_is_new(corpus: Sequence[GoldSentence], seen: Iterable[str]) -> None:
    forms = {fold(form) for sentence in corpus for form, _ in sentence}
    if len(forms - set(map(fold, seen))) < _FEW_NEW_WORDS * len(forms):
        warn(
            "the lexicon was learnt from this corpus, so the tagger will trust it too much; "
            "`morpho learn` makes a better one"
        )


def gold_corpora(
    corpora: Sequence[Iterable[Sentence]], column: str
) -> tuple[str, list[Sequence[GoldSentence]]]:
    """The column that has the tags, and the tagged sentences in the first corpus's conventions."""
    if column == "auto":
        column, corpora = _column_of(corpora)
    if column not in COLUMNS:
        raise UsageError(f"tags are in the column upos or xpos, not {column!r}")
    gold = [part for corpus in corpora for part in _parts(corpus, column)]
    if not gold:
        raise MorphoError("the corpus has no tagged sentence to learn from")
    return column, harmonised(gold)


def _column_of(corpora: Sequence[Iterable[Sentence]]) -> tuple[str, list[Iterable[Sentence]]]:
    """The column that has tags, and the corpora again. They are read only as far as it takes."""
    column, again = "xpos", list[Iterable[Sentence]]()
    for corpus in map(iter, corpora):
        read = []
        while column == "xpos" and (sentence := next(corpus, None)) is not None:
            read.append(sentence)
            column = "upos" if any(row.upos != "_" for row in sentence.words) else column
        again.append(chain(read, corpus))
    return column, again


def _tagged(sentences: Iterable[Sentence], column: str, lines: list[int]) -> Iterator[Sentence]:
    """In UPOS, `_` is a word that nobody has tagged yet. In XPOS it can also be a tag.

    `lines` gets the first line of each sentence.
    """
    complete, cell_of, untagged = all if column == "upos" else any, attrgetter(column), 0
    for sentence in sentences:
        cells = list(map(cell_of, sentence.words))
        if cells and complete(cell[:1] != "_" for cell in cells):
            lines.append(sentence.line)
            yield sentence
        else:
            untagged += 1
    if lines and untagged:
        warn(f"{untagged} sentences lack tags in {column.upper()}, so are not used")


def _parts(sentences: Iterable[Sentence], column: str) -> list[list[GoldSentence]]:
    """A corpus as gold sentences; as several corpora if it was made by joining unlike ones."""
    lines: list[int] = []
    gold = read_gold(_tagged(sentences, column, lines), column)
    starts = change_points(gold)
    for start in starts:
        warn(
            f"the corpus's features follow other conventions from line {lines[start]} on; "
            "the tagger follows those of the beginning"
        )
    return [gold[a:b] for a, b in pairwise([0, *starts, len(gold)]) if a < b]


def _try_out(container: Container, analyser: "Analyser | None", name: str) -> None:
    """Report a fault in an option now, and not when the model is first used."""
    from morpho.disambiguation.tagger import Tagger

    Tagger(container, analyser, name).close()


@contextmanager
def without_collector() -> Iterator[None]:
    """Training makes millions of objects that all live to its end."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            # They become old objects, or the next allocation would go through them all.
            if not gc.get_freeze_count():
                gc.freeze()
                gc.unfreeze()
            gc.enable()
