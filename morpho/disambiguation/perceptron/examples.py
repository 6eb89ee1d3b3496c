"""The sentences of a corpus with their held-out candidates, as a `Learner` takes them."""

from collections.abc import Callable
from functools import cache, partial

from morpho.disambiguation.candidates import Candidates
from morpho.disambiguation.candidates.gold import GoldToken, Occurrence, occurrences
from morpho.disambiguation.candidates.learning import Corpus, Progress
from morpho.disambiguation.candidates.tag_mapping import likeness
from morpho.disambiguation.perceptron._kernel import Extractor, Learner
from morpho.disambiguation.perceptron.features import difference
from morpho.disambiguation.perceptron.inventory import Inventory
from morpho.notation import features

# Every so many sentences lose their multiword tokens, as given words may come without them.
_WITHOUT_RANGES = 8

#: The learner's number for a word, and the index of its right candidate.
_Shown = tuple[int, int]


def add_examples(
    corpus: Corpus, learner: Learner, inventory: Inventory, progress: Progress
) -> list[int]:
    """Return the learner's number for each sentence of `corpus.located`."""
    _, tags, _, _, counts = corpus.candidates.vocabulary.columns
    for tag, _ in sorted(zip(tags, counts, strict=True), key=lambda entry: -entry[1]):
        inventory[tag]  # the commonest parts get the broad numbers
    edit = cache(partial(difference, features))
    numbers = [0] * len(corpus.located)
    for stretch, indices in enumerate(corpus.stretches):
        progress(f"finding the candidates: {stretch + 1} of {len(corpus.stretches)}")
        words = _Words(corpus.held_out[stretch], learner, inventory, edit)
        for index in indices:
            sentence, number, _ = corpus.located[index]
            has_ranges = (index + 1) % _WITHOUT_RANGES > 0
            shown = [word for token in sentence for word in words.of(token, number, has_ranges)]
            numbers[index] = learner.add_sentence(shown)
        del words  # so that its candidates can make room for the next
    return numbers


class _Words:
    """Those of one stretch. Each is given to the learner once."""

    def __init__(
        self,
        source: Candidates,
        learner: Learner,
        inventory: Inventory,
        edit: Callable[[str, str], str],
    ) -> None:
        self._source, self._learner, self._inventory = source, learner, inventory
        self._extractor = Extractor(source, learner, inventory, edit)
        self._made: dict[tuple[GoldToken, int, bool], list[_Shown]] = {}

    def of(self, token: GoldToken, corpus: int, has_ranges: bool) -> list[_Shown]:
        key = token, corpus, has_ranges or not token[1].words
        if not (made := self._made.get(key)):
            made = self._made[key] = [
                self._add(word if has_ranges else Occurrence(word.form), reading.tag, corpus)
                for word, reading in occurrences([token])
            ]
        return made

    def _add(self, occurrence: Occurrence, tag: str, corpus: int) -> _Shown:
        evidence, right = self._source.evidence(*occurrence), self._inventory[tag]
        word = self._extractor.word(evidence, (), str(corpus or ""))
        if right in (tags := word.tags):
            return self._learner.add_word(word), tags.index(right)
        # Learn to come as close as the candidates allow.
        closeness = [likeness(self._inventory.tags[other], tag) for other in tags]
        if max(closeness) > 2:
            return self._learner.add_word(word), closeness.index(max(closeness))
        return self._learner.add_word(self._extractor.word(evidence, [tag])), 0
