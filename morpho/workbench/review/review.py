"""A corpus under review: edits go to the journal first, then to the corpus file.

A small file is rewritten before an edit is confirmed. A large one would take too long, and is
rewritten in the background once the edits pause; whatever it lacks after a kill is in the journal.
"""

import threading
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from itertools import islice

from morpho.errors import MorphoError, warn
from morpho.workbench.refusals import Conflict, Missing
from morpho.workbench.review.corpus_file import CorpusFile
from morpho.workbench.review.journal import Change, Edit, Journal, Place, Saved
from morpho.workbench.review.lost import GONE, Lost
from morpho.workbench.review.pieces import Cells, key_of
from morpho.workbench.review.progress import Progress
from morpho.workbench.stamps import digest_of

_SMALL_BYTES = 2 << 20
_PAUSE_SECONDS = 1.5
_MOST_NOTICES = 10


class Review:
    """Hold `lock` from reading a sentence to editing it. Then call `save_soon`, without it."""

    def __init__(self, path: str, encoding: str | None) -> None:
        self.path, self.encoding = path, encoding
        self.journal_path = f"{path}.review"
        self.lock = threading.RLock()
        # Taken before `lock`, by whoever needs both.
        self._saving = threading.RLock()
        self._timer: threading.Timer | None = None
        self._failure = ""
        self._loads = 0
        self.reload()

    def reload(self) -> None:
        """Read the files again, and add the corrections that the corpus still lacks."""
        with self._saving, self.lock:
            journal = Journal(self.journal_path)
            records = journal.read()
            corpus = CorpusFile(self.path, self.encoding)
            self.progress = Progress(corpus, records)
            self.corpus, self._journal = corpus, journal
            self._loads += 1
            self._failure = ""
            for notice in self._notices():
                warn(f"{self.path}: {notice}")
        self.save_soon()

    def status(self) -> dict[str, object]:
        with self.lock:
            progress = self.progress
            return {
                "file": self.path,
                "sentences": len(self.corpus),
                "reviewed": len(progress.reviewed),
                "edits": len(progress.standing),
                "last_edit": progress.last_edit,
                "lost": self._count_lost(),
                "unsaved": progress.edits - progress.saved,
                "revision": f"{self._loads}.{progress.edits}",
                "place": dict(zip(("sentence", "word"), progress.place, strict=True)),
                "read_only": self.corpus.read_only or None,
                "changed": self._changed(),
                "failure": self._failure or None,
                "notices": [*self._notices(), *filter(None, [self._failure])],
            }

    def revision(self, number: int) -> str:
        """Changes with anything that a reviewer or another program does to this sentence."""
        with self.lock:
            sentence, progress = self.corpus.sentence(number), self.progress
            words = [
                (Cells.of(row), progress.decided[number, word] > 0)
                for word, row in enumerate(sentence.words, 1)
            ]
            return digest_of((key_of(sentence), words, number in progress.reviewed))

    def edit(self, number: int, cells: Mapping[int, Cells], reviewed: bool | None = None) -> None:
        """Set the cells of some words of a sentence, and perhaps its mark, as one step."""
        with self.lock:
            sentence = self.corpus.sentence(number)
            words = sentence.words
            changes = tuple(Change(w, Cells.of(words[w - 1]), new) for w, new in cells.items())
            if reviewed == (number in self.progress.reviewed):
                reviewed = None
            if changes or reviewed is not None:
                self._commit(Edit("edit", number, key_of(sentence), reviewed, changes))

    def undo(self) -> tuple[int, int]:
        """Take back the last edit, and return its sentence and first word."""
        with self.lock:
            if not self.progress.standing:
                raise Conflict("there is nothing to undo")
            last = self.progress.standing[self.progress.last_edit]
            rows = self.corpus.sentence(last.sentence).words if last.sentence != GONE else []
            changes = tuple(
                Change(word, new, old)
                for word, old, new in last.changes
                if word <= len(rows) and Cells.of(rows[word - 1]) == new
            )
            reviewed = None if last.reviewed is None else not last.reviewed
            self._commit(Edit("undo", last.sentence, last.key, reviewed, changes))
            if last.sentence == GONE or len(changes) < len(last.changes):
                raise Conflict("another program has changed that word since, so it stays as it is")
            return last.sentence, changes[0].word if changes else 1

    def restore(self, ids: Collection[str]) -> None:
        """Make lost corrections again, as one edit for each sentence."""
        with self.lock:
            cells: dict[int, dict[int, Cells]] = defaultdict(dict)
            for lost in self._lost(ids):
                if lost.sentence == GONE:
                    raise Conflict(str(lost))
                cells[lost.sentence][lost.origin.word] = lost.mine
            for number, words in cells.items():
                self.edit(number, words)

    def drop(self, ids: Collection[str]) -> None:
        """Give up lost corrections for good. Call this without `lock`."""
        with self._saving:
            # Or the next start would try again those that the file never had.
            self.save()
            with self.lock:
                if losses := self._lost(ids):
                    self._check_writable()
                    origins = tuple(lost.origin for lost in losses)
                    self._journal.append(Saved(self.progress.saved, origins))
                    self.progress.settle(losses)

    def move(self, number: int, word: int) -> None:
        """Remember where the reviewer is. If that cannot be written, the next edit says why."""
        with self.lock:
            sentence = self.corpus.sentence(number)
            check_word(len(sentence.words), number, word)
            if (number, word) != self.progress.place:
                self.progress.place = number, word
                if not self.corpus.read_only:
                    with suppress(MorphoError):
                        self._journal.append(Place(number, key_of(sentence), word))

    def save_soon(self) -> None:
        if self.corpus.size <= _SMALL_BYTES:
            self._save_or_note()
            return
        with self.lock:
            if self._timer:
                self._timer.cancel()
            self._timer = threading.Timer(_PAUSE_SECONDS, self._save_or_note)
            self._timer.daemon = True
            self._timer.start()

    def save(self) -> None:
        """Bring the corpus file up to date with the journal."""
        with self._saving:
            with self.lock:
                edits, snapshot = self.progress.edits, list(self.corpus.pieces)
                if edits == self.progress.saved:
                    return
                self._check_writable()
            self.corpus.save(snapshot)
            with self.lock:
                self._journal.append(Saved(edits))
                self.progress.saved, self._failure = edits, ""

    def close(self) -> None:
        if self._timer:
            self._timer.cancel()
        try:
            self.save()
        except MorphoError as error:
            warn(f"{error}; the last corrections wait in {self.journal_path} for the next start")

    def _lost(self, ids: Collection[str]) -> list[Lost]:
        known = {lost.id: lost for lost in self.progress.losses()}
        if not known.keys() >= set(ids):
            raise Conflict("the list of lost corrections has changed; read it again")
        return [known[each] for each in dict.fromkeys(ids)]

    def _count_lost(self) -> int:
        return sum(map(len, self.progress.lost.values()))

    def _notices(self) -> list[str]:
        notices = list(map(str, islice(self.progress.losses(), _MOST_NOTICES)))
        if more := self._count_lost() - len(notices):
            notices.append(f"the file lacks {more:,} more of the corrections; the page lists them")
        return notices

    def _save_or_note(self) -> None:
        try:
            self.save()
        except MorphoError as error:
            if not self._changed():
                self._failure = f"{error}; the corrections are kept in {self.journal_path}"

    def _commit(self, edit: Edit) -> None:
        self._check_writable()
        cells = {change.word: change.new for change in edit.changes}
        piece = self.corpus.edited(edit.sentence, cells) if cells else None
        self._journal.append(edit)
        if piece:
            self.corpus.pieces[edit.sentence - 1] = piece
        self.progress.add(edit)

    def _check_writable(self) -> None:
        if self.corpus.read_only:
            raise Conflict(f"{self.path} cannot be corrected: {self.corpus.read_only}")
        if self._changed():
            raise Conflict(f"{self.path} was changed by another program, and must be reloaded")

    def _changed(self) -> bool:
        return self.corpus.changed() or self._journal.changed()


def check_word(words: int, number: int, word: int) -> None:
    if not 1 <= word <= words:
        raise Missing(f"no word {word}: sentence {number} has {words}")
