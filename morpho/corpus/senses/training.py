"""Trains a sense model: first the dictionary and its counts, then the weights of the context.

The weights must learn how far the counts can be trusted in a new text. So each passage is shown
to them with the counts, and the classes, that the other passages alone would give.
"""

from collections.abc import Iterable, Mapping

from morpho.corpus.senses.features import Example, examples
from morpho.corpus.senses.inventory import Entry, Inventory
from morpho.corpus.senses.passages import passages, runs
from morpho.corpus.senses.reference import Key
from morpho.corpus.senses.weights import Weights
from morpho.errors import MorphoError, warn
from morpho.text.conllu.sentence import Sentence

# A smaller corpus would have nothing left to learn from.
_WORDS_TO_HOLD_OUT = 10_000


def train(
    sentences: Iterable[Sentence], given: Mapping[Key, list[str]]
) -> tuple[Inventory, Weights]:
    corpus = [run for passage in passages(sentences) for run in runs(passage)]
    if not any(word.sense for run in corpus for word in run):
        raise MorphoError("no word of the training corpus has Sense=... in its MISC column")
    if strange := {pos for _, pos in given} - {word.key[1] for run in corpus for word in run}:
        listed = ", ".join(sorted(strange)[:10])
        warn(f"the dictionary has parts of speech that the training corpus lacks: {listed}")
    inventory = Inventory.gather(corpus, given)
    held_out = sum(map(len, corpus)) > _WORDS_TO_HOLD_OUT
    solved = []
    for run in corpus:
        for example in examples(run, inventory, held_out):
            if example.word.key not in given:
                example = _without_unseen_classes(example)
            classes = [inventory.classes[number] for number in example.entry.classes]
            if len(classes) > 1 and example.word.sense in classes:
                solved.append((example, classes.index(example.word.sense)))
    return inventory, Weights.fit(solved)


def _without_unseen_classes(example: Example) -> Example:
    """A class known only from this passage would give the answer away."""
    number, classes, counts = example.entry
    seen = counts > 0
    entry = Entry(number, classes[seen], counts[seen])
    return example._replace(entry=entry, numeric=example.numeric[seen])
