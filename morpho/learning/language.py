"""From treebanks and lexicons to a whole language: a lexicon, a tokeniser and a tagger."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from morpho.analysis import settings
from morpho.analysis.analyser import Analyser
from morpho.analysis.learnt.sources import Sources
from morpho.disambiguation.candidates.evidence import Language
from morpho.disambiguation.candidates.gold import GoldSentence
from morpho.disambiguation.candidates.learning import Corpus, Progress, stretch_of
from morpho.disambiguation.perceptron.storage import Stored
from morpho.disambiguation.perceptron.training import train_with_trial
from morpho.disambiguation.tagger.chain import steps_named
from morpho.disambiguation.tagger.registry import DEFAULT_BACKEND
from morpho.disambiguation.tagger.statistics import (
    DEFAULT_NAME,
    VERSION,
    Statistics,
    with_statistics,
)
from morpho.disambiguation.training.trainer import gold_corpora, without_collector
from morpho.errors import UsageError
from morpho.files.container import Container, json_section
from morpho.learning.lexicon import Learner
from morpho.learning.opinions import Opinions, lookup_in
from morpho.learning.report import report_on
from morpho.learning.sample import Sample
from morpho.learning.tokeniser import learn_tokeniser
from morpho.learning.tokenising.gold_text import with_ranges
from morpho.limits import MAX_LEXICONS
from morpho.notation import WORD_BOUNDARY
from morpho.text.conllu import Sentence

_FOLDS = 4
_LARGE = 40_000


def learn_language(
    treebanks: Sequence[Iterable[Sentence]],
    lexicons: Sequence[Analyser],
    given: Mapping[str, Any],
    progress: Progress,
    report: Callable[[str], None] | None,
) -> Container:
    """The first treebank sets the conventions. The `given` settings stand in for learnt ones."""
    if not treebanks:
        raise UsageError("give a treebank to learn from")
    if len(lexicons) > MAX_LEXICONS:
        raise UsageError(f"a language is learnt with at most {MAX_LEXICONS} lexicons")
    with without_collector():
        progress("reading the treebank")
        sample, sources = Sample(), Sources(lexicons)
        first, *others = (map(with_ranges, treebank) for treebank in treebanks)
        column, gold = gold_corpora([sample.reading(first), *others], "auto")
        placed = [
            (sentence, stretch_of(index, len(corpus), _FOLDS))
            for corpus in gold
            for index, sentence in enumerate(corpus)
        ]
        trial = sample.trial(
            {at: each for at, (each, fold) in enumerate(placed) if fold == _FOLDS - 1}
        )
        learner = Learner(_folds(placed), sources, progress)

        def lexicon(without: int, texts: Sequence[Sentence]) -> Container:
            own = {"word_boundary": WORD_BOUNDARY, **given}
            if "tokeniser" not in own:
                own["tokeniser"] = learn_tokeniser(texts, sources.known)
            return Container({settings.SECTION: json_section(own)}).with_sections(
                learner.sections(without)
            )

        progress("learning the tokeniser")
        whole = lexicon(-1, sample.sentences)
        corpus = _corpus(gold, Analyser(whole), learner, trial, progress)
        final, on_trial = train_with_trial(corpus, runs=_runs(placed), progress=progress)
        if report:
            progress("testing on held-out sentences")
            held_out, tried = list(trial.values()), None
            if trial:
                rest = lexicon(_FOLDS - 1, sample.without(held_out))
                tried = _with_tagger(rest, column, on_trial, corpus.held_out[_FOLDS - 1].to_bytes())
            report(report_on(tried, held_out))
        return _with_tagger(whole, column, final, corpus.candidates.to_bytes())


def _runs(placed: Sequence[tuple[GoldSentence, int]]) -> int:
    """The second also learns from the trial's sentences, which a large treebank can spare."""
    return 1 + (sum(len(sentence) for sentence, _ in placed) < _LARGE)


def _folds(placed: Sequence[tuple[GoldSentence, int]]) -> list[list[GoldSentence]]:
    return [[sentence for sentence, own in placed if own == fold] for fold in range(_FOLDS)]


def _corpus(
    gold: Sequence[Sequence[GoldSentence]],
    analyser: Analyser,
    learner: Learner,
    trial: Iterable[int],
    progress: Progress,
) -> Corpus:
    """The tagger hears of each word what a lexicon would say that has not seen its fold."""
    opinions = []
    for fold in range(_FOLDS):
        progress(f"reading the treebank as new text: {fold + 1} of {_FOLDS}")
        opinions.append(learner.opinions(fold))
    language = Language.of(analyser, VERSION)

    def hearing(heard: Sequence[Opinions]) -> Language:
        return language._replace(lookup=lookup_in(heard, language.lookup))

    held_out = [hearing([each]) for each in opinions]
    return Corpus(gold, hearing(opinions), None, _FOLDS, held_out, list(trial), progress)


def _with_tagger(lexicon: Container, column: str, weights: Stored, candidates: bytes) -> Container:
    steps = [step._replace(data=weights.to_bytes()) for step in steps_named(DEFAULT_BACKEND)]
    return with_statistics(lexicon, DEFAULT_NAME, Statistics(column, steps, candidates))
