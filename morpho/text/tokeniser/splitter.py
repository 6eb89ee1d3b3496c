"""Gather runs of tokens into sentences, deciding at each possible end from what follows it."""

from collections.abc import Callable

from morpho.limits import MAX_SENTENCE_TOKENS
from morpho.text.tokeniser.chunks import Chunk, End, quote_is_open
from morpho.text.tokeniser.span import Span

_UNSETTLED = (End.ORDINAL, End.BEFORE_NUMBER, End.DOUBTFUL)
_LOOKAHEAD = 4


class Splitter:
    """The sentence being read. Finished spans collect in `done`.

    With `by_line`, only `finish` ends a sentence. `begins_sentence` says whether a word is a
    capitalised function word, and `known` whether the lexicon has it.
    """

    def __init__(
        self,
        begins_sentence: Callable[[str], bool],
        by_line: bool,
        known: Callable[[str], bool] | None,
    ) -> None:
        self._known = known
        self.done: list[Span] = []
        self._begins_sentence = begins_sentence
        self._by_line = by_line
        self._forms: list[str] = []
        self._gaps: list[str] = []
        self._end = End.NOTHING
        self._given = 0  # tokens of this sentence that are already in a span
        self._offset = 0  # of the first gap that is in no span yet
        self._paragraph = True

    def add(self, forms: list[str], gaps: list[str], last: Chunk | None) -> None:
        """Take a run of tokens, which ends with the chunk `last` if that needs a decision."""
        end = End.NOTHING if last is None else last.end
        if self._end != End.NOTHING:
            if last and end == End.CLOSER and len(forms) == len(last.forms) and self._closes(forms):
                end = End.SOFT_STOP if self._settle("", closing=True) else End.NOTHING
            elif self._settle(_first_word(forms, gaps)) and not self._by_line:
                self._cut(len(self._forms))
        if last and last.quoted and self._as_quoted(forms, gaps, last, last.quoted) is not last:
            end = last.quoted.end
        if gaps[0] != " " and len(self._forms) > self._given + 1 and self._mends_break(forms, gaps):
            forms, gaps = forms[1:], gaps[1:]
        self._forms += forms
        self._gaps += gaps
        self._end = End.NOTHING if end in (End.CLOSER, End.TITLE) else end
        if len(self._forms) > MAX_SENTENCE_TOKENS:
            self._cut_overlong(kept=2 if self._end in _UNSETTLED else 1)

    def finish(self, paragraph: bool) -> None:
        """End the sentence, whatever it ends with."""
        if self._end != End.NOTHING:
            self._settle("", closing=True)
        if self._forms:
            self._cut(len(self._forms))
        self._paragraph |= paragraph

    def skip(self, characters: int) -> None:
        """Pass over whitespace between two sentences."""
        self._offset += characters

    def give_settled(self) -> None:
        """Give out the tokens of the unfinished sentence that nothing can change any more."""
        if self._forms[-1:] == ["-"] and not self._gaps[-1]:
            unsettled = 2
        else:
            unsettled = 0 if self._end not in _UNSETTLED else 1 if self._end == End.ORDINAL else 2
        if len(self._forms) - unsettled > self._given:
            self._give(len(self._forms) - unsettled, complete=False)

    def _as_quoted(self, forms: list[str], gaps: list[str], last: Chunk, quoted: Chunk) -> Chunk:
        """Put `quoted` in place of the run's last chunk if a quotation is open."""
        before = len(forms) - len(last.forms)
        if not quote_is_open(self._forms + forms[:before]):
            return last
        forms[before:] = quoted.forms
        gaps[before + 1 :] = [""] * (len(quoted.forms) - 1)
        return quoted

    def _mends_break(self, forms: list[str], gaps: list[str]) -> bool:
        """Join `gobier`, `-` and the `no` of the next line, if the lexicon has that word."""
        start, hyphen = self._forms[-2:]
        if hyphen != "-" or self._gaps[-1] or gaps[0].count("\n") != 1 or not self._known:
            return False
        if not (
            forms[0].islower() and (start + forms[0]).isalpha() and self._known(start + forms[0])
        ):
            return False
        self._forms[-2:] = [f"{start}-{gaps[0]}{forms[0]}"]
        self._gaps.pop()
        return True

    def _closes(self, forms: list[str]) -> bool:
        """Whether a lone closing sign closes; a straight quote does so only if one is open."""
        if forms[0] == "'":
            return quote_is_open(self._forms)
        return forms[0] != '"' or self._forms.count('"') % 2 == 1

    def _settle(self, following: str, closing: bool = False) -> bool:
        """Decide whose the last full stop is, and whether the sentence ends there."""
        end, self._end = self._end, End.NOTHING
        first = following[:1]
        goes_on = first.islower() or first in (",", ";", ":")
        if end == End.FULL_STOP:
            return first not in (",", ";", ":")
        if end == End.SOFT_STOP:
            return not goes_on
        if end == End.ABBREVIATION:
            return closing or self._begins_sentence(following)
        if end == End.ORDINAL:
            if not (closing or self._begins_sentence(following)):
                return False
            self._forms[-1:] = self._forms[-1][:-1], "."
            self._gaps.append("")
            return True
        short = end == End.BEFORE_NUMBER or len(self._forms[-2]) <= 3
        if (first.isdigit() and short) or (goes_on and end == End.DOUBTFUL):
            self._forms[-2:] = [self._forms[-2] + "."]
            self._gaps.pop()
            return False
        return True

    def _cut_overlong(self, kept: int) -> None:
        """Cut text that has no sentence breaks, leaving the tokens that `_settle` may change."""
        forms, gaps = self._forms, self._gaps
        done = 0
        while len(forms) - done > MAX_SENTENCE_TOKENS:
            size = max(min(MAX_SENTENCE_TOKENS, len(forms) - done - kept), self._given)
            self._forms, self._gaps = forms[done : done + size], gaps[done : done + size]
            done += size
            self._cut(size, spaced=bool(gaps[done]))
        self._forms, self._gaps = forms[done:], gaps[done:]

    def _cut(self, size: int, spaced: bool = True) -> None:
        self._give(size, True, spaced)
        self._forms, self._gaps, self._given = [], [], 0

    def _give(self, stop: int, complete: bool, spaced: bool = True) -> None:
        forms, gaps = self._forms[self._given : stop], self._gaps[self._given : stop]
        start = self._offset + (len(gaps[0]) if gaps else 0)
        self.done.append(Span(forms, gaps, start, self._paragraph, complete, spaced))
        self._offset += len("".join(forms)) + len("".join(gaps))
        self._paragraph = False
        self._given = stop


def _first_word(forms: list[str], gaps: list[str]) -> str:
    """The first token of a run, past any opening signs that are written against it."""
    if forms[0].isalpha():
        return forms[0]
    place = 0
    while (
        not forms[place][0].isalnum()
        and forms[place] not in ",;:"
        and place < min(len(forms) - 1, _LOOKAHEAD)
        and not gaps[place + 1]
    ):
        place += 1
    return forms[place]
