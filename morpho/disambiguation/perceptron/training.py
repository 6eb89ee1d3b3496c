"""Training the perceptron on held-out candidates."""

import random
from collections.abc import Collection, Iterator

from morpho.disambiguation.candidates.learning import Corpus, Progress, silent
from morpho.disambiguation.perceptron._kernel import Learner
from morpho.disambiguation.perceptron.examples import add_examples
from morpho.disambiguation.perceptron.features import templates
from morpho.disambiguation.perceptron.inventory import Inventory
from morpho.disambiguation.perceptron.storage import SCALE, Stored
from morpho.notation import features

EPOCHS = 6
# The right tag must win by this many steps for the root of the epochs. A wide margin is a slow,
# steady way to learn.
MARGIN = 100.0
# A small corpus cannot reach it, and gets this much for the root of its words.
_MARGIN_RATE = 3.0
DROPOUT = 0.2
# The search is narrower than in tagging: so many paths, and so many rivals of a right tag.
WIDTH, SHORTLIST = 6, 7
# In margins: how far behind a path may be; and a candidate, before it rests for a few epochs.
SLACK, HOPELESS = 3.0, 2.0
_WAKING_EPOCHS = 4
# Smaller stored weights are left out, at no loss of accuracy.
LEAST = 1.5
# A small corpus gains most from several runs, and can afford them.
_RUN_WORDS = 80_000
_MOST_RUNS = 5
# A feature must occur once more for each time this many words. Rare ones would fill the memory.
_COUNT_WORDS = 300_000
_MOST_COUNT = 4


def train(
    corpus: Corpus,
    epochs: int = EPOCHS,
    runs: int = 0,
    start: Stored | None = None,
    progress: Progress = silent,
) -> Stored:
    """Train from nothing, or in a single run that goes on from the weights of `start`."""
    *_, final = _train(corpus, epochs, runs, start, (), progress)
    return final


def train_with_trial(
    corpus: Corpus, epochs: int = EPOCHS, runs: int = 0, progress: Progress = silent
) -> tuple[Stored, Stored]:
    """The weights of all runs; and those of the first, which leaves out `corpus.trial`."""
    stored = list(_train(corpus, epochs, runs, None, corpus.trial, progress))
    return stored[-1], stored[0]


def _train(
    corpus: Corpus,
    epochs: int,
    runs: int,
    start: Stored | None,
    trial: Collection[int],
    progress: Progress,
) -> Iterator[Stored]:
    """The weights after the last run; and after the first, if that leaves out a `trial`."""
    size = sum(corpus.candidates.vocabulary.columns[-1])
    runs = 1 if start else runs or min(max(_RUN_WORDS // size, 1), _MOST_RUNS)
    margin = min(MARGIN, _MARGIN_RATE * size**0.5) * epochs**0.5
    least_count = 1 if start else min(1 + size // _COUNT_WORDS, _MOST_COUNT)
    learner = Learner(templates(corpus.candidates.has_frequencies), WIDTH, SLACK * margin)
    inventory = Inventory(learner.links, features, start.part_numbers if start else {}, learns=True)
    examples = add_examples(corpus, learner, inventory, progress)
    if start:
        learner.weights.load(start.weights, SCALE / margin, to_learn=True)
    shuffle = random.Random(0).shuffle
    for run in range(1, runs + 1):
        order = [each for index, each in enumerate(examples) if run > 1 or index not in trial]
        steps = epochs * len(order)
        learner.begin(margin, DROPOUT, SHORTLIST, HOPELESS, least_count)
        for epoch in range(epochs):
            progress(f"training the tagger: run {run} of {runs}, epoch {epoch + 1} of {epochs}")
            if epoch % _WAKING_EPOCHS == 0:
                learner.wake()
            shuffle(order)
            for step, sentence in enumerate(order, epoch * len(order)):
                learner.learn(sentence, 1 - step / steps)
        if run == runs or (trial and run == 1):
            yield Stored(inventory.part_numbers, learner.dump(SCALE / margin / run, LEAST))
