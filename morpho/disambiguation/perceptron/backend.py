"""The perceptron as a back end."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import ClassVar

from morpho.disambiguation.candidates import Candidates
from morpho.disambiguation.perceptron._kernel import Chooser, Decoder, Extractor
from morpho.disambiguation.perceptron.features import difference, templates
from morpho.disambiguation.perceptron.inventory import Inventory
from morpho.disambiguation.perceptron.storage import SCALE, Stored
from morpho.disambiguation.protocol import Backend, Choices, Option, Setup, Training, Words
from morpho.errors import UsageError
from morpho.text.token import Token

WIDTH = 8
# How far behind the best a path may be, and a candidate out of context, in margins of training.
SLACKS = 2.5, 4.0
_SLACKS_BEFORE_VERSION_3 = 1.6, 3.0


class Perceptron(Backend):
    needs_training = True
    options: ClassVar[Mapping[str, Option]] = {
        "epochs": Option("passes over the corpus in each run", "6"),
        "runs": Option("runs whose weights are averaged; 0 is more for a smaller corpus", "0"),
    }

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        if not isinstance(setup.candidates, Candidates):
            raise ValueError("no vocabulary")
        stored = Stored.from_bytes(setup.data)
        features = setup.notation.features
        of_paths, of_words = SLACKS if setup.candidates.version >= 3 else _SLACKS_BEFORE_VERSION_3
        decoder = Decoder(templates(setup.candidates.has_frequencies), WIDTH, of_paths)
        decoder.weights.load(stored.weights, SCALE)
        inventory = Inventory(decoder.links, features, stored.part_numbers, learns=False)
        self.chooser = Chooser(
            Extractor(setup.candidates, decoder, inventory, partial(difference, features)), of_words
        )

    @classmethod
    def train(cls, training: Training, setup: Setup) -> bytes:
        from morpho.disambiguation.candidates.learning import Corpus
        from morpho.disambiguation.perceptron.training import train

        for name, value in setup.options.items():
            least = int(name == "epochs")
            if not (value.isdecimal() and least <= int(value[:9]) <= 1000):
                raise UsageError(f"{name} takes a number from {least} to 1000, not {value!r}")
        if not isinstance(training, Corpus):
            raise TypeError("the perceptron needs the held-out candidates of a Corpus")
        epochs, runs = int(setup.options["epochs"]), int(setup.options["runs"])
        start = Stored.from_bytes(setup.data) if setup.data else None
        return train(training, epochs, runs, start, training.progress).to_bytes()

    def disambiguate(self, sentence: Sequence[Token]) -> list[Token]:
        return self.chooser.narrow(list(sentence)).tokens()

    def disambiguate_lazily(self, sentence: Words) -> Choices:
        return self.chooser.decide(sentence.words)
