"""How far a review has come: its journal, played back on the corpus as that is now.

Another program may have edited the corpus in between. So sentences are found by their keys, and
a correction that the file still lacks is made only where the word is as the journal last saw it.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

from morpho.errors import MorphoError
from morpho.workbench.review.corpus_file import CorpusFile
from morpho.workbench.review.journal import Edit, Place, Record, Saved
from morpho.workbench.review.pieces import Cells, key_of

#: In the place of the number of a sentence that is no longer in the file.
GONE = 0


class Progress:
    def __init__(self, corpus: CorpusFile, records: Sequence[Record]) -> None:
        #: The edits that have not been undone, oldest first.
        self.standing: list[Edit] = []
        self.reviewed: set[int] = set()
        #: How many standing edits have chosen or confirmed each sentence's word.
        self.decided: Counter[tuple[int, int]] = Counter()
        self.place = 1, 1
        #: The numbers of edits and undos in the journal, and of those that the file has.
        self.edits = self.saved = 0
        #: Corrections that could not be carried over.
        self.notices: list[str] = []

        finder = _Finder(corpus)
        edits = [r._replace(sentence=finder.find(r)) for r in records if isinstance(r, Edit)]
        for edit in edits:
            self.add(edit)
        last = {type(record): record for record in records}
        if isinstance(place := last.get(Place), Place) and (number := finder.find(place)):
            self.place = number, min(max(place.word, 1), len(corpus.sentence(number).words))
        if isinstance(saved := last.get(Saved), Saved):
            self.saved = min(saved.edits, self.edits)
        self._carry_over(corpus, edits[self.saved :])

    def add(self, edit: Edit) -> None:
        self.edits += 1
        if edit.do == "edit":
            self.standing.append(edit)
            self.decided.update((edit.sentence, change.word) for change in edit.changes)
        elif self.standing:
            undone = self.standing.pop()
            self.decided.subtract((undone.sentence, change.word) for change in undone.changes)
        if edit.reviewed is not None and edit.sentence != GONE:
            (self.reviewed.add if edit.reviewed else self.reviewed.discard)(edit.sentence)

    def _carry_over(self, corpus: CorpusFile, edits: Sequence[Edit]) -> None:
        versions: dict[tuple[int, str, int], list[Cells]] = defaultdict(list)
        for edit in edits:
            for word, old, new in edit.changes:
                versions[edit.sentence, edit.key, word] += old, new
        for (number, _, word), cells in versions.items():
            rows = corpus.sentence(number).words[word - 1 : word] if number != GONE else []
            try:
                if not rows:
                    raise MorphoError("its sentence is no longer in the file")
                if Cells.of(rows[0]) not in cells:
                    raise MorphoError(f"another program changed word {word} of sentence {number}")
                corpus.pieces[number - 1] = corpus.edited(number, {word: cells[-1]})
            except MorphoError as error:
                reading = " ".join(cell for cell in cells[-1][:4] if cell != "_")
                self.notices.append(f"the correction to {reading} was not made: {error}")


class _Finder:
    def __init__(self, corpus: CorpusFile) -> None:
        self._corpus = corpus
        self._keys: dict[int, str] = {}

    def find(self, record: Edit | Place) -> int:
        """The sentence with the record's key that is nearest to where it was."""
        was = record.sentence
        if 1 <= was <= len(self._corpus) and self._key(was) == record.key:
            return was
        return min(self._numbers.get(record.key, [GONE]), key=lambda number: abs(number - was))

    def _key(self, number: int) -> str:
        if number not in self._keys:
            self._keys[number] = key_of(self._corpus.sentence(number))
        return self._keys[number]

    @cached_property
    def _numbers(self) -> dict[str, list[int]]:
        numbers = defaultdict(list)
        for number in range(1, len(self._corpus) + 1):
            numbers[self._key(number)].append(number)
        return numbers
