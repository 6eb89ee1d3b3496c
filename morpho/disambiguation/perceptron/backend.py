"""The perceptron as a back end."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from morpho.analysis.reading import Reading
from morpho.cache import Memo
from morpho.disambiguation.candidates.evidence import Evidence
from morpho.disambiguation.candidates.gold import Occurrence
from morpho.disambiguation.candidates.ranker import softmax
from morpho.disambiguation.perceptron._kernel import Decoder, Word
from morpho.disambiguation.perceptron.extraction import FeatureExtractor
from morpho.disambiguation.perceptron.features import templates
from morpho.disambiguation.perceptron.inventory import Inventory
from morpho.disambiguation.perceptron.storage import SCALE, Stored
from morpho.disambiguation.protocol import Backend, Option, Setup, Training
from morpho.errors import UsageError
from morpho.notation import part_of_speech
from morpho.text.token import Token

# Distances between scores, in margins of training.
WIDTH = 8
SEARCH_SLACK = 1.6
WORD_SLACK = 3.0
SHARPNESS = 1.6
_LEAST_SHOWN = 0.01


class Perceptron(Backend):
    needs_training = True
    options: ClassVar[Mapping[str, Option]] = {
        "epochs": Option("passes over the corpus in each run", "12"),
        "runs": Option("runs whose weights are averaged; 0 is more for a smaller corpus", "0"),
    }

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        if setup.candidates is None:
            raise ValueError("no vocabulary")
        stored = Stored.from_bytes(setup.data)
        self.candidates = setup.candidates
        self.decoder = Decoder(templates(), WIDTH, SEARCH_SLACK)
        self.decoder.weights.load(stored.weights, SCALE)
        self._inventory = Inventory(
            self.decoder.links, setup.notation.features, stored.part_numbers
        )
        self._extractor = FeatureExtractor(self.candidates, self.decoder, self._inventory)
        self._words = Memo(self._word, letters=lambda key: key[0].letters())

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
        return train(training, int(setup.options["epochs"]), int(setup.options["runs"])).to_bytes()

    def word(self, evidence: Evidence) -> Word:
        """The word with all the candidates that are worth a look."""
        return self._extractor.word(evidence, (), WORD_SLACK)

    def tag_of(self, word: Word, choice: int) -> str:
        return self._inventory.tags[word.tags[choice]]

    def disambiguate(self, sentence: Sequence[Token]) -> list[Token]:
        found = [self._words[Occurrence(t.form, t.within, t.place), t.readings] for t in sentence]
        weighed = self.decoder.weigh([word for word, _ in found])
        result = []
        for token, (_, readings), (choice, scores) in zip(sentence, found, weighed, strict=True):
            best = scores[choice]
            shares = softmax([SHARPNESS * min(score, best) for score in scores])
            ranked = {readings[choice]: shares[choice]} | dict.fromkeys(token.readings, 0.0)
            for reading, share in zip(readings, shares, strict=True):
                if share >= _LEAST_SHOWN or reading in ranked:
                    ranked[reading] = share
            result.append(token._replace(readings=tuple(ranked)).choose(ranked, "perceptron"))
        return result

    def _word(self, key: tuple[Occurrence, tuple[Reading, ...]]) -> tuple[Word, list[Reading]]:
        """A word and the reading for each of its candidates.

        If an earlier back end has narrowed the readings, the choice is among those that are left.
        """
        occurrence, given = key
        evidence = self.candidates.evidence(*occurrence)
        by_tag = {reading.tag: reading for reading in reversed(given)}
        if set(given) == set(self.candidates.readings[occurrence]):
            word = self.word(evidence)
        else:
            word = self._extractor.word(
                evidence, [self._inventory[r.tag] for r in given], WORD_SLACK
            )
        lemma = self.candidates.lemmatiser.lemma
        weight = max(reading.weight for reading in given) + 1
        tags = [self._inventory.tags[number] for number in word.tags]
        return word, [
            by_tag.get(tag)
            or Reading(lemma(evidence, tag), tag, part_of_speech(tag), weight, "guess")
            for tag in tags
        ]
