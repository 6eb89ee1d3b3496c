"""Training the perceptron on held-out candidates."""

import random
from functools import cache, partial

from morpho.disambiguation.candidates.gold import Occurrence, occurrences
from morpho.disambiguation.candidates.learning import Corpus
from morpho.disambiguation.candidates.tag_mapping import likeness
from morpho.disambiguation.perceptron._kernel import Extractor, Learner, Word
from morpho.disambiguation.perceptron.features import difference, templates
from morpho.disambiguation.perceptron.inventory import Inventory
from morpho.disambiguation.perceptron.storage import SCALE, Stored
from morpho.notation import features

# The right tag must win by this many steps. A wide margin is a slow, steady way to learn.
MARGIN = 450.0
# A short training cannot reach it, and gets this much for the root of the words that it sees.
_MARGIN_RATE = 3.0
DROPOUT = 0.2
WIDTH = 8
SLACK = 3.0
# Smaller stored weights are left out, at no loss of accuracy.
LEAST = 1.5
# Every so many sentences lose their multiword tokens, as given words may come without them.
_WITHOUT_RANGES = 8
# A small corpus gains most from several runs, and can afford them.
_RUN_WORDS = 80_000
_MOST_RUNS = 5


def train(corpus: Corpus, epochs: int, runs: int, start: Stored | None = None) -> Stored:
    """Train from nothing, or in a single run that goes on from the weights of `start`."""
    size = sum(corpus.candidates.vocabulary.columns[-1] if start else map(len, corpus.sentences))
    runs = 1 if start else runs or min(max(_RUN_WORDS // size, 1), _MOST_RUNS)
    margin = min(MARGIN, _MARGIN_RATE * (size * epochs) ** 0.5)
    learner = Learner(templates(corpus.candidates.has_frequencies), WIDTH, SLACK * margin)
    inventory = Inventory(learner.links, features, start.part_numbers if start else {}, learns=True)
    examples = _examples(corpus, learner, inventory)
    shuffle = random.Random(0).shuffle
    steps = epochs * len(examples)
    for _ in range(runs):
        if start:
            learner.weights.load(start.weights, SCALE / margin, to_learn=True)
        else:
            learner.weights.restart()
        for epoch in range(epochs):
            shuffle(examples)
            for step, (words, right) in enumerate(examples, epoch * len(examples)):
                learner.learn(words, right, margin, DROPOUT, 1 - step / steps)
    return Stored(inventory.part_numbers, learner.weights.dump(SCALE / margin / runs, LEAST))


def _examples(
    corpus: Corpus, learner: Learner, inventory: Inventory
) -> list[tuple[list[Word], list[int]]]:
    _, tags, _, _, counts = corpus.candidates.vocabulary.columns
    for tag, _ in sorted(zip(tags, counts, strict=True), key=lambda entry: -entry[1]):
        inventory[tag]  # the commonest parts get the broad numbers
    edit = cache(partial(difference, features))
    extractors = [Extractor(candidates, learner, inventory, edit) for candidates in corpus.held_out]
    made: dict[tuple[int, int, Occurrence, str], tuple[Word, int]] = {}

    def make(number: int, stretch: int, occurrence: Occurrence, tag: str) -> tuple[Word, int]:
        evidence = corpus.held_out[stretch].evidence(*occurrence)
        word = extractors[stretch].word(evidence, corpus=str(number or ""))
        if inventory[tag] not in word.tags:
            # Learn to come as close as the candidates allow.
            closeness = [likeness(inventory.tags[other], tag) for other in word.tags]
            if max(closeness) > 2:
                return word, closeness.index(max(closeness))
            word = extractors[stretch].word(evidence, [tag])
        return word, word.tags.index(inventory[tag])

    examples = []
    for index, (sentence, number, stretch) in enumerate(corpus.located, 1):
        pairs = []
        for occurrence, reading in occurrences(sentence):
            key = (
                number,
                stretch,
                occurrence if index % _WITHOUT_RANGES else Occurrence(occurrence.form),
                reading.tag,
            )
            if key not in made:
                made[key] = make(*key)
            pairs.append(made[key])
        examples.append(([word for word, _ in pairs], [right for _, right in pairs]))
    return examples
