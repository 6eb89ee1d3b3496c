"""How usual a form is for a lemma and a tag, by the treebank's lemmas that end alike."""

from collections import defaultdict
from collections.abc import Iterable

from morpho import notation
from morpho.analysis.edits import Edit
from morpho.analysis.learnt.inventory import Inventory
from morpho.analysis.learnt.memory import LONGEST_LEMMA_ENDING, Memory
from morpho.cache import Memo

# A lemma's vote for its edit grows with each letter of the ending that it shares. It shrinks with
# each feature in which its tag differs, but less with one of the lemma's own, such as gender.
_PER_LETTER, _PER_FEATURE, _PER_LEXICAL, _LEAST_NEARNESS = 4.0, 0.005, 0.05, 1e-5
# The share of the votes that any form has; and that in a cell of which the treebank says nothing.
_UNUSUAL, _UNTAUGHT = 0.007, 0.5


class Usual(dict[str, float]):
    """Each form's share of the votes. Any other form has the `floor`."""

    floor = 0.0

    def __missing__(self, form: str) -> float:
        return self.floor


class Analogy:
    def __init__(self, memory: Memory, inventory: Inventory) -> None:
        self._memory, self._inventory = memory, inventory
        #: By a lemma and a tag, which is empty for any.
        self.usual = Memo(self._usual, 200)
        self._near = Memo(self._near_labels, 2_000, len)

    def nearest(self, tag: str) -> int:
        """The label of a tag, or of the most similar that the treebank has."""
        if tag in self._inventory.numbers:
            return self._inventory.numbers[tag]
        return max(self._near[tag], key=self._near[tag].__getitem__, default=0)

    def _usual(self, cell: tuple[str, str]) -> Usual:
        lemma, tag = cell
        key, near = self._memory.lower(lemma), self._near[tag]
        votes = defaultdict[tuple[Iterable[str], bool], float](float)
        for size in range(min(len(key), LONGEST_LEMMA_ENDING) + 1):
            for row in self._memory.get("g" + key[len(key) - size :]) or ():
                if nearness := near.get(row[4]):
                    vote = row[5] * nearness * _PER_LETTER**size
                    votes[tuple(row[:4]), nearness > _PER_FEATURE] += vote
        found, in_cell = Usual(), 0.0
        for (texts, is_in_cell), vote in votes.items():
            if (edit := Edit(*texts)).fits(key):
                keeps_case = len(lemma) == len(key) and not edit.new_head
                found[edit.apply(lemma if keeps_case else key)] += vote
                in_cell += vote * is_in_cell
        total = sum(found.values())
        found.floor = _UNUSUAL + _UNTAUGHT * (1 - in_cell / (total or 1)) ** 2
        found.update({form: vote / total + found.floor for form, vote in found.items()})
        return found

    def _near_labels(self, tag: str) -> dict[int, float]:
        numbers, tags = self._inventory.numbers, self._inventory.tags
        found = {numbers[name]: self._nearness(tag, name) if tag else 1 for name in tags}
        least = _LEAST_NEARNESS * max(found.values(), default=0)
        return {label: nearness for label, nearness in found.items() if nearness > least}

    def _nearness(self, tag: str, other: str) -> float:
        ours, theirs = notation.ud_parts(tag), notation.ud_parts(other)
        if ours[0] != theirs[0] and {ours[0], theirs[0]} != {"NOUN", "PROPN"}:
            return 0.0
        names = {part.partition("=")[0] for part in {*ours[1:]} ^ {*theirs[1:]}}
        lexical = sum((ours[0], name) in self._memory.lexical for name in names)
        others = len(names) - lexical
        return _PER_LEXICAL ** (lexical + (ours[0] != theirs[0])) * _PER_FEATURE**others
