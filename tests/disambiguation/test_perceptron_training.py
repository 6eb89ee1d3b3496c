"""The held-out versions of a corpus, trials, and the shortcuts of a large training."""

import pytest

from morpho.disambiguation.candidates import learning
from morpho.disambiguation.candidates.evidence import Language
from morpho.disambiguation.candidates.gold import read_gold
from morpho.disambiguation.candidates.learning import Corpus
from morpho.disambiguation.perceptron import training
from morpho.disambiguation.perceptron.training import train, train_with_trial
from morpho.disambiguation.tagger.statistics import VERSION
from morpho.text import conllu

NO_LEXICON = Language.of(None, VERSION)


@pytest.fixture(scope="module")
def gold(tagged):
    return read_gold(conllu.read(tagged))


def test_equal_tokens_are_one_object(gold):
    tokens = [token for sentence in gold for token in sentence if not token[1].words]
    assert len(set(map(id, tokens))) == len(set(tokens)) < len(tokens)


def test_a_held_out_version_has_the_counts_of_the_other_stretches(gold):
    corpus = Corpus([gold], NO_LEXICON, folds=3)
    for stretch, indices in enumerate(corpus.stretches):
        rest = Corpus([[s for i, s in enumerate(gold) if i not in indices]], NO_LEXICON).candidates
        assert corpus.held_out[stretch].vocabulary.columns == rest.vocabulary.columns
        assert corpus.held_out[stretch].splitter.splits == rest.splitter.splits


def test_held_out_versions_that_are_made_anew_teach_the_same(gold, monkeypatch):
    def learnt():
        corpus = Corpus([gold], NO_LEXICON)
        return train(corpus), corpus.candidates.to_bytes(), corpus.held_out[3].to_bytes()

    kept = learnt()
    monkeypatch.setattr(learning, "_MOST_KEPT_ENTRIES", 0)
    assert learnt() == kept


def test_a_trial_is_left_out_of_the_first_run_only(gold):
    corpus = Corpus([gold], NO_LEXICON, trial=range(len(gold)))
    final, trial = train_with_trial(corpus, runs=2)
    assert final.weights
    assert not trial.weights


def test_the_rankers_do_not_learn_from_a_trial(gold):
    for trial, learns in (range(len(gold)), False), ((), True):
        source = Corpus([gold], NO_LEXICON, trial=trial).candidates
        assert (source.lemmatiser.ranker.weights != learning._LEMMA_WEIGHTS) == learns
        assert (source.splitter.ranker.weights != learning._SPLIT_WEIGHTS) == learns


def test_progress_hears_of_each_run_and_epoch(gold):
    heard = []
    train(Corpus([gold], NO_LEXICON), 2, 2, progress=heard.append)
    assert [message for message in heard if "epoch" in message] == [
        f"training the tagger: run {run} of 2, epoch {epoch} of 2"
        for run in (1, 2)
        for epoch in (1, 2)
    ]


def test_a_large_corpus_gives_rare_features_no_weights(gold, monkeypatch):
    corpus = Corpus([gold], NO_LEXICON)
    everything = train(corpus).weights
    monkeypatch.setattr(training, "_COUNT_WORDS", 50)
    assert 0 < len(train(corpus).weights) < 0.8 * len(everything)
