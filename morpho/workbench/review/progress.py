"""How far a review has come: its journal, played back on the corpus as that is now.

Another program may have edited the corpus in between. So sentences are found by their keys, and
a correction that the file never had is made only where the word is as the journal last saw it.
Any other correction that the file lacks is lost, until the reviewer restores or drops it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

from morpho.errors import MorphoError
from morpho.workbench.review.corpus_file import CorpusFile
from morpho.workbench.review.journal import Change, Edit, Place, Record, Saved
from morpho.workbench.review.lost import GONE, Lost, lost_in, lost_with_sentence
from morpho.workbench.review.pieces import Cells, key_of

# The changes to each word, by its sentence's number and key and its own number.
_History = dict[tuple[int, str, int], list[Change]]


class Progress:
    def __init__(self, corpus: CorpusFile, records: Sequence[Record]) -> None:
        #: The edits that have not been undone, oldest first, by their numbers in the journal.
        self.standing: dict[int, Edit] = {}
        self.reviewed: set[int] = set()
        #: How many standing edits have chosen or confirmed each sentence's word.
        self.decided: Counter[tuple[int, int]] = Counter()
        self.place = 1, 1
        #: The numbers of edits and undos in the journal, and of those that the file has.
        self.edits = self.saved = 0
        #: By sentence.
        self.lost: dict[int, list[Lost]] = {}

        finder = _Finder(corpus, records)
        edits = []
        history: _History = defaultdict(list)
        for record in records:
            if isinstance(record, Edit):
                number, key = finder.find(record), record.key
                edit = record if number == record.sentence else record._replace(sentence=number)
                edits.append(edit)
                for word in self.add(edit):
                    history.pop((number, key, word), None)
                for change in edit.changes:
                    history[number, key, change.word].append(change)
            elif isinstance(record, Saved):
                self.saved = min(record.edits, self.edits)
                for place in record.dropped:
                    history.pop((finder.find(place), place.key, place.word), None)
        last = next((record for record in reversed(records) if isinstance(record, Place)), None)
        if last and (number := finder.find(last)):
            self.place = number, min(max(last.word, 1), len(corpus.sentence(number).words))
        unsaved = edits[self.saved :]
        _carry_over(corpus, unsaved)
        unwritten = {(edit.key, change.word) for edit in unsaved for change in edit.changes}
        for lost in sorted(_losses(corpus, finder, history), key=lambda lost: lost.origin):
            saved = (lost.origin.key, lost.origin.word) not in unwritten
            self.lost.setdefault(lost.sentence, []).append(lost._replace(saved=saved))

    @property
    def last_edit(self) -> int:
        """The number of the edit that an undo would take back, or 0."""
        return next(reversed(self.standing), 0)

    def losses(self) -> Iterator[Lost]:
        return (lost for listed in self.lost.values() for lost in listed)

    def add(self, edit: Edit) -> list[int]:
        """Return the words that an undo had to leave to another program."""
        self.edits += 1
        words, left = {change.word for change in edit.changes}, []
        if edit.do == "edit":
            self.standing[self.edits] = edit
            self.decided.update((edit.sentence, word) for word in words)
        elif self.standing:
            _, undone = self.standing.popitem()
            self.decided.subtract((undone.sentence, change.word) for change in undone.changes)
            left = [change.word for change in undone.changes if change.word not in words]
        if edit.reviewed is not None and edit.sentence != GONE:
            (self.reviewed.add if edit.reviewed else self.reviewed.discard)(edit.sentence)
        if losses := self.lost.get(edit.sentence):
            self.settle(
                lost
                for lost in losses
                if lost.origin.word in words
                or (lost.origin.word in left and lost.origin.key == edit.key)
            )
        return left

    def settle(self, losses: Iterable[Lost]) -> None:
        for lost in list(losses):
            self.lost[lost.sentence].remove(lost)


def _carry_over(corpus: CorpusFile, edits: Sequence[Edit]) -> None:
    versions: dict[tuple[int, int], list[Cells]] = defaultdict(list)
    for edit in edits:
        for word, old, new in edit.changes:
            versions[edit.sentence, word] += old, new
    for (number, word), cells in versions.items():
        rows = corpus.sentence(number).words[word - 1 : word] if number != GONE else []
        if rows and Cells.of(rows[0]) in cells:
            # What the file cannot hold is then found to be lost.
            with suppress(MorphoError):
                corpus.pieces[number - 1] = corpus.edited(number, {word: cells[-1]})


def _losses(corpus: CorpusFile, finder: "_Finder", history: _History) -> Iterator[Lost]:
    parsed = lru_cache(maxsize=1)(corpus.sentence)
    for (number, key, word), changes in history.items():
        if finder.cells.get((number, word)) == changes[-1].new:
            continue
        origin = Place(number or finder.gone[key], key, word)
        rows = parsed(origin.sentence).words if 1 <= origin.sentence <= len(corpus) else []
        if number != GONE and word <= len(rows):
            lost = lost_in(rows[word - 1], origin, changes)
        else:
            lost = lost_with_sentence(rows, origin, changes)
        if lost:
            yield lost


class _Finder:
    def __init__(self, corpus: CorpusFile, records: Sequence[Record]) -> None:
        #: The cells of the edited words that it came across, which spares parsing them again.
        self.cells: dict[tuple[int, int], Cells] = {}
        #: The last number of each sentence that it did not find, by key.
        self.gone: dict[str, int] = {}
        self._edited: dict[int, set[int]] = defaultdict(set)
        for record in records:
            if isinstance(record, Edit):
                for change in record.changes:
                    self._edited[record.sentence].add(change.word)
        self._corpus = corpus
        self._keys: dict[int, str] = {}

    def find(self, record: Edit | Place) -> int:
        """The sentence with the record's key that is nearest to where it was."""
        was = record.sentence
        if 1 <= was <= len(self._corpus) and self._key(was) == record.key:
            return was
        if record.key not in self._numbers:
            self.gone[record.key] = was
        return min(self._numbers.get(record.key, [GONE]), key=lambda number: abs(number - was))

    def _key(self, number: int) -> str:
        if number not in self._keys:
            sentence = self._corpus.sentence(number)
            self._keys[number], rows = key_of(sentence), sentence.words
            for word in self._edited.get(number, ()):
                if word <= len(rows):
                    self.cells[number, word] = Cells.of(rows[word - 1])
        return self._keys[number]

    @cached_property
    def _numbers(self) -> dict[str, list[int]]:
        numbers = defaultdict(list)
        for number in range(1, len(self._corpus) + 1):
            numbers[self._key(number)].append(number)
        return numbers
