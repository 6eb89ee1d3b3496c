"""A trained sense model: chooses a class for each word in its dictionary, and scores itself."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from morpho.corpus.senses import storage, training, weights
from morpho.corpus.senses.features import examples
from morpho.corpus.senses.passages import PosPatterns, Word, passages, runs
from morpho.corpus.senses.reference import Key, read_reference
from morpho.errors import MorphoError, UsageError, warn
from morpho.files.container import Container
from morpho.files.decoding import StrPath
from morpho.folding import fold
from morpho.text.conllu.sentence import Sentence

METHODS = ("frequent", "pairs", "pairs+frequency", "context")


class Score(NamedTuple):
    """Of `words` with a gold class, how many each method gets right."""

    words: int
    right: dict[str, int]

    def accuracy(self, method: str = "context") -> float:
        return self.right[method] / self.words if self.words else 0.0


class Evaluation(NamedTuple):
    """`ambiguous` words have several classes in the dictionary. `unknown` ones count as wrong."""

    ambiguous: Score
    all: Score
    unknown: int


class SenseModel:
    def __init__(self, container: Container) -> None:
        self.container = container
        self._inventory, found = storage.unpack(container)
        self._table, self._numeric = found.table(), found.numeric

    def __reduce__(self) -> tuple[type["SenseModel"], tuple[Container]]:
        return SenseModel, (self.container,)

    @classmethod
    def load(cls, path: StrPath) -> "SenseModel":
        return cls(Container.open(path))

    def save(self, path: StrPath) -> None:
        self.container.save(path)

    @classmethod
    def train(
        cls,
        sentences: Iterable[Sentence],
        dictionary: StrPath | None = None,
        encoding: str | None = None,
    ) -> "SenseModel":
        """Learn from the words with `Sense=` in MISC. `dictionary` lists the possible classes."""
        given = read_reference(dictionary, encoding) if dictionary else {}
        return cls(Container(storage.pack(*training.train(sentences, given))))

    @property
    def dictionary(self) -> Mapping[Key, Mapping[str, int]]:
        """For each lemma and part of speech, its classes and their counts in training."""
        return self._inventory.counts

    def classes(self, lemma: str, pos: str) -> list[str]:
        """The possible classes, the most frequent first."""
        return list(self.dictionary.get((fold(lemma), pos), ()))

    def tag(
        self,
        sentences: Iterable[Sentence],
        method: str = "context",
        *,
        keep: bool = False,
        pos: Mapping[str, str] | None = None,
    ) -> Iterator[Sentence]:
        """The sentences, with `Sense=` set anew; a word outside the dictionary gets none.

        `keep` leaves the senses that are there. `pos` maps a part of speech of the dictionary
        to a regular expression for another tagger's tags: `{"NOUN": "S.*"}`.
        """
        if method not in METHODS:
            raise UsageError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
        patterns = _compile(pos)
        seen = tagged = removed = 0
        for passage in passages(sentences):
            for run in runs(passage, patterns):
                for word, sense in zip(run, self._choose(run, method), strict=True):
                    if (sense or word.sense) and not (keep and word.sense):
                        word.row.set_misc("Sense", sense)
                        removed += not sense
                    seen, tagged = seen + 1, tagged + bool(sense)
            yield from passage
        if removed:
            warn(f"{removed:,} words outside the dictionary lost their Sense; --keep leaves it")
        if seen and not tagged:
            kinds = ", ".join(sorted({kind for _, kind in self.dictionary})[:10])
            warn(f"no word is in the dictionary, which has lemmas tagged {kinds}; see --pos")

    def evaluate(
        self, sentences: Iterable[Sentence], *, pos: Mapping[str, str] | None = None
    ) -> Evaluation:
        """Every method against the `Sense=` of the sentences, which stay as they are."""
        # Words by their number of classes: none, one or several.
        words: Counter[int] = Counter()
        right: Counter[tuple[int, str]] = Counter()
        patterns = _compile(pos)
        for run in (run for passage in passages(sentences) for run in runs(passage, patterns)):
            choices = {method: self._choose(run, method) for method in METHODS}
            for place, word in enumerate(run):
                if word.sense:
                    kind = min(2, len(self.dictionary.get(word.key, ())))
                    words[kind] += 1
                    right.update((kind, m) for m in METHODS if choices[m][place] == word.sense)
        if not words:
            raise MorphoError("no word of the gold corpus has Sense=... in its MISC column")
        return Evaluation(
            Score(words[2], {method: right[2, method] for method in METHODS}),
            Score(words.total(), {m: right[1, m] + right[2, m] for m in METHODS}),
            words[0],
        )

    def _choose(self, run: list[Word], method: str) -> list[str | None]:
        inventory = self._inventory
        words = [word for word in run if word.key in inventory.entries]
        entries = [inventory.entries[word.key] for word in words]
        if method == "context":
            found = weights.scores(list(examples(run, inventory)), self._table, self._numeric)
            ambiguous = iter(found)
            best = [next(ambiguous).argmax() if len(e.classes) > 1 else 0 for e in entries]
        elif method == "frequent":
            best = [0] * len(entries)
        else:
            # The pairs alone know of a lemma only which classes it has, not how often.
            priors = [
                inventory.shares[entry.classes] if method == "pairs" else entry.counts + 0.3
                for entry in entries
            ]
            support = inventory.support(words, inventory.spread(entries, priors))
            best = [
                (np.log(prior) + row[entry.classes]).argmax()
                for prior, row, entry in zip(priors, support, entries, strict=True)
            ]
        chosen = (inventory.classes[e.classes[n]] for e, n in zip(entries, best, strict=True))
        return [next(chosen) if word.key in inventory.entries else None for word in run]


def _compile(pos: Mapping[str, str] | None) -> PosPatterns:
    try:
        return {name: re.compile(pattern) for name, pattern in (pos or {}).items()}
    except re.error as error:
        raise UsageError(f"bad regular expression {error.pattern!r}: {error}") from None
