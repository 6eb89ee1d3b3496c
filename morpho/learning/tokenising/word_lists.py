"""The words that a learnt table lists: abbreviations, titles, and those that start sentences."""

from collections import Counter
from collections.abc import Callable, Sequence

from morpho.folding import fold
from morpho.learning.tokenising.gaps import Gap, stopped_atom
from morpho.learning.tokenising.gold_text import Written

_MOST_STARTERS = 60
_LONGEST_ABBREVIATION = 8


class Stops:
    """How often each word has a full stop inside a sentence, at its end, or none."""

    def __init__(
        self, sentences: Sequence[Written], gaps: Sequence[Gap], counts: Counter[str]
    ) -> None:
        self.inner: Counter[str] = Counter()
        self._final: Counter[str] = Counter()
        self._bare: Counter[str] = Counter()
        self._before_capital: Counter[str] = Counter()
        self._sure: set[str] = set()  # seen where no sentence would end
        for form, count in counts.items():
            self._bare[fold(form)] += count
        for forms, spaces in sentences:
            for place, form in enumerate(forms[:-1]):
                if form[-1] == "." and not spaces[place] and forms[place + 1] in (",", ";", ":"):
                    self._count(stopped_atom(forms, place), form, forms[place + 1], ends=False)
        for gap in gaps:
            self._count(gap.stopped, gap.last, gap.after[0][0], gap.ends)

    def _count(self, atom: str, last: str, following: str, ends: bool) -> None:
        if not atom[:1].isalpha() or len(atom) > _LONGEST_ABBREVIATION:
            return
        word = fold(atom)
        self._bare[word] -= last == "."
        if atom.isupper() and (len(atom) > 1 or not following.islower()):
            return  # an initial or an acronym
        (self._final if ends else self.inner)[word] += 1
        if not ends:
            self._before_capital[word] += following.isalpha() and not following.islower()
            if last != "." or following.islower() or following.isdigit() or following in ",;:":
                self._sure.add(word)

    def abbreviations(self, known: Callable[[str], bool] | None) -> set[str]:
        return {word + "." for word in self.inner if self._is_abbreviation(word, known)}

    def _is_abbreviation(self, word: str, known: Callable[[str], bool] | None) -> bool:
        inner, final, bare = self.inner[word], self._final[word], self._bare[word]
        if len(word) > 1 and bare > 2 * inner + final:
            return False
        if word in self._sure or inner > 1 + final:
            return True
        # It may be the last word of a quoted sentence.
        return len(word) <= (2 if known and known(word) else 4) and final == 0 and bare <= 0

    def is_title(self, abbreviation: str) -> bool:
        word = abbreviation[:-1]
        before = self._before_capital[word]
        return before > 4 * self._final[word] and self._bare[word] <= before


def starters_of(sentences: Sequence[Written], counts: Counter[str]) -> set[str]:
    """Frequent first words of sentences that have a capital hardly anywhere else."""
    firsts = Counter(next(filter(str.isalpha, forms[:3]), "") for forms, _ in sentences)
    starters = [
        fold(word)
        for word, count in firsts.most_common()
        if word.istitle() and count > 1 and counts[word.lower()] and counts[word] < 1.5 * count
    ]
    return set(starters[:_MOST_STARTERS])
