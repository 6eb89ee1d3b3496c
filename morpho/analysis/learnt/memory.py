"""What a language remembers of its treebank, as one table. A key's first letter says what it holds.

    f FORM        its readings: letters to cut, an ending to add for the lemma, label, count
    l LEMMA       its forms, likewise
    k LEMMA       its parts of speech, each with the features that all its forms share
    p STEM        the other lemmas that the treebank gives to forms of a lexicon's lemma
    e ENDING      edits from forms that end so to their lemmas, each with its tenths of them
    s ENDING      the commonest edits from words that end so to other forms of their lemmas
    g ENDING      edits from lemmas that end so to their forms, each with a label and a count
    c             the pairs of a part of speech and a feature that all forms of a lemma share
    t             whether most forms are their lemma with something added
    v             whether the lexicons have more forms for a common verb than are listed
    i             whether the capital I is that of a dotless one

Only `f` and `l` have capitals, where the lemma has.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from morpho import notation
from morpho.cache import Memo
from morpho.folding import composed

LONGEST_ENDING, LONGEST_LEMMA_ENDING = 7, 4
_MOST_RULES = 12
# Added to a rule's fit for each letter by which its ending is shorter than the longest known.
_SHORTER = 4

#: The four texts of an `Edit`.
_Edit = Sequence[str]


class Memory:
    def __init__(
        self, get: Callable[[str], Any], keys: Callable[[], Iterable[str]] = tuple
    ) -> None:
        self.get, self._keys = get, keys
        self.cuts_endings, self.has_vast_paradigms = bool(get("t")), bool(get("v"))
        self._has_dotless = bool(get("i"))
        self.lexical = {(pos, name) for pos, name in get("c") or ()}
        self._rules = Memo(self._rules_of_ending)
        #: What a label says of its lemma, as `k` has it.
        self.kin = Memo(self._kin).__getitem__

    def lower(self, word: str) -> str:
        if not word.isascii() or self._has_dotless:
            word = composed(word).replace("İ", "i")
        return (word.replace("I", "ı") if self._has_dotless else word).lower()

    def capitalised(self, word: str) -> str:
        is_dotted = self._has_dotless and word[:1] == "i"
        return ("İ" if is_dotted else word[:1].title()) + word[1:]

    def spellings(self, form: str) -> list[str]:
        """The keys under which a word of a text may be remembered."""
        small = self.lower(form)
        if form[1:].isupper():
            return list(dict.fromkeys([form, small, self.capitalised(small)]))
        return list(dict.fromkeys([form, composed(form), small]))

    def readings(self, form: str) -> list[tuple[str, int, int]]:
        """The lemma, label and count of each."""
        return self._edited("f", form)

    def forms(self, lemma: str) -> list[tuple[str, int, int]]:
        return self._edited("l", lemma)

    def uses(self) -> dict[str, int]:
        """How often the treebank has each form."""
        forms = (key[1:] for key in self._keys() if key.startswith("f"))
        return {form: sum(count for _, _, count in self.readings(form)) for form in forms}

    def rules(self, word: str) -> list[tuple[_Edit, int]]:
        """Edits to a lemma, with how well the ending speaks for each. The best come first."""
        return self._rules[self._longest("e", word)]

    def siblings(self, word: str) -> Sequence[_Edit]:
        return self.get("s" + self._longest("s", word)) or ()

    def _longest(self, kind: str, word: str) -> str:
        ending = word[-LONGEST_ENDING:]
        while ending and not self.get(kind + ending):
            ending = ending[1:]
        return ending

    def _kin(self, label: str) -> str:
        tag = notation.split_words(label.partition("\t")[0], notation.WORD_BOUNDARY)[0]
        pos, *features = notation.ud_parts(tag)
        shared = (each for each in features if (pos, each.partition("=")[0]) in self.lexical)
        return notation.join_parts([pos, *shared])

    def _rules_of_ending(self, ending: str) -> list[tuple[_Edit, int]]:
        found: dict[_Edit, int] = {
            tuple(row[:4]): row[4] // 3 for row in self.get("e" + ending) or ()
        }
        for edit, fit in self._rules[ending[1:]] if ending else ():
            found.setdefault(tuple(edit), fit + _SHORTER * (fit < 3 * _SHORTER))
        return list(found.items())[:_MOST_RULES]

    def _edited(self, kind: str, word: str) -> list[tuple[str, int, int]]:
        rows = self.get(kind + word) or ()
        return [(word[: len(word) - cut] + end, label, count) for cut, end, label, count in rows]
