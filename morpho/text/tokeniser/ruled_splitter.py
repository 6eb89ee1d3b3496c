"""Gather tokens into sentences by `ends` and `continues`, which may look past signs to a word."""

from collections import deque
from collections.abc import Callable

from morpho.limits import MAX_SENTENCE_TOKENS, MAX_TOKENISER_REACH
from morpho.text.tokeniser.atoms import Names, atoms_of, ends_in_sign
from morpho.text.tokeniser.chunks import Chunk, End
from morpho.text.tokeniser.endings import (
    follows_title,
    is_closer,
    is_word,
    may_begin,
    surroundings,
    usually_ends,
)
from morpho.text.tokeniser.ruled_chunks import RuledChunk
from morpho.text.tokeniser.ruled_settings import RuledSettings
from morpho.text.tokeniser.splitter import Splitter


class RuledSplitter(Splitter):
    """Tokens wait in a queue while the place before them is undecided."""

    def __init__(
        self,
        settings: RuledSettings,
        names: Callable[[str], Names],
        by_line: bool,
        known: Callable[[str], bool] | None,
    ) -> None:
        super().__init__(bool, by_line, known)
        self._settings, self._names = settings, names
        self._open: RuledChunk | None = None  # the chunk before the undecided place
        self._queue: deque[tuple[list[str], list[str], Chunk | None]] = deque()

    def add(self, forms: list[str], gaps: list[str], last: Chunk | None) -> None:
        start = 0
        if self._settings.ends_at_words and not self._by_line:
            for place, form in enumerate(forms):
                if place and form[0].isupper() and gaps[place]:
                    self._queue.append((forms[start:place], gaps[start:place], None))
                    start = place
        self._queue.append((forms[start:], gaps[start:], last))
        self._advance(finishing=False)

    def finish(self, paragraph: bool) -> None:
        self._advance(finishing=True)
        self._settle_stop(final=True)
        super().finish(paragraph)

    def give_settled(self) -> None:
        stop = len(self._forms) - self._unsettled()
        may_go_on = self._settings.spaced.may_go_on
        while stop > self._given and (
            may_go_on(self._forms[stop - 1]) or self._gaps[stop : stop + 1] == [""]
        ):
            stop -= 1
        if stop > self._given:
            self._give(stop, complete=False)

    def _unsettled(self) -> int:
        """How many tokens the fate of a full stop or of a hyphen may still change."""
        chunk = self._open
        return 2 if chunk and (any(chunk.keeps_stop) or chunk.forms[-1] == "-") else 0

    def _advance(self, finishing: bool) -> None:
        while self._queue:
            if self._open:
                after, alone, enough = self._ahead()
                if not (enough or finishing):
                    return
                ends = self._ends(after, alone)
                self._settle_stop(final=ends or is_closer(after[0]))
            else:
                ends = self._ends_without_sign(self._queue[0][0][0])
            if ends and not self._by_line:
                self._cut(len(self._forms))
            self._take(*self._queue.popleft())

    def _ahead(self) -> tuple[list[str], bool, bool]:
        """The next tokens, whether a space follows the first, and whether they are enough."""
        forms = [form for run in self._queue for form in run[0][:MAX_TOKENISER_REACH]]
        gaps = self._queue[0][1]
        enough = len(forms) >= MAX_TOKENISER_REACH or any(map(is_word, forms))
        return forms, len(gaps) == 1 or bool(gaps[1]), enough

    def _ends(self, after: list[str], alone: bool) -> bool:
        settings = self._settings
        place = surroundings(self._forms, after, self._names)
        if follows_title(place, settings.titles):
            return False
        if after[0][0].isdigit() and follows_title(place, settings.before_numbers):
            return False
        usual = usually_ends(place, self._forms, after, alone, bool(settings.ordinals))
        return settings.ends.decide(place, usual)

    def _ends_without_sign(self, following: str) -> bool:
        """As a heading does."""
        settings = self._settings
        if not (settings.ends_at_words and self._forms and following[0].isupper()):
            return False
        if ends_in_sign(self._forms[-1]) or not may_begin(self._names(atoms_of(following)[0])):
            return False
        return settings.ends.decide(surroundings(self._forms, [following], self._names), False)

    def _settle_stop(self, final: bool) -> None:
        chunk, self._open = self._open, None
        if chunk and chunk.keeps_stop[final]:
            self._forms[-2:] = [self._forms[-2] + "."]
            self._gaps.pop()

    def _take(self, forms: list[str], gaps: list[str], last: Chunk | None) -> None:
        if last and last.quoted:
            last = self._as_quoted(forms, gaps, last, last.quoted)
        if gaps[0] != " " and len(self._forms) > self._given + 1 and self._mends_break(forms, gaps):
            forms, gaps = forms[1:], gaps[1:]
        self._forms += forms
        self._gaps += gaps
        if isinstance(last, RuledChunk) and last.end != End.NOTHING:
            self._open = last
        if len(self._forms) > MAX_SENTENCE_TOKENS:
            self._cut_overlong(kept=2 if self._open else 1)

    def _give(self, stop: int, complete: bool, spaced: bool = True) -> None:
        super()._give(stop, complete, spaced)
        self._settings.spaced.join(self.done[-1])
