"""A corpus under review: edits go to the journal first, then to the corpus file.

A small file is rewritten before an edit is confirmed. A large one would take too long, and is
rewritten in the background once the edits pause; whatever it lacks after a kill is in the journal.
"""

import threading
from collections.abc import Mapping
from contextlib import suppress

from morpho.errors import MorphoError, warn
from morpho.workbench.refusals import Conflict, Missing
from morpho.workbench.review.corpus_file import CorpusFile
from morpho.workbench.review.journal import Change, Edit, Journal, Place, Saved
from morpho.workbench.review.pieces import Cells, key_of
from morpho.workbench.review.progress import GONE, Progress

_SMALL_BYTES = 2 << 20
_PAUSE_SECONDS = 1.5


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
            for notice in self.progress.notices:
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
                "unsaved": progress.edits - progress.saved,
                "revision": f"{self._loads}.{progress.edits}",
                "place": dict(zip(("sentence", "word"), progress.place, strict=True)),
                "read_only": self.corpus.read_only or None,
                "changed": self._changed(),
                "notices": [*progress.notices, *filter(None, [self._failure])],
            }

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
            last = self.progress.standing[-1]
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
