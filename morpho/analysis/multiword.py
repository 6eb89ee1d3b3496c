"""The words inside a token such as Italian `dimmi` or German `zum`.

The lexicon joins their analyses with a boundary symbol. Each word's own form is generated from its
analysis. Where there are several (`il`, `lo`, `l'`), the one that best fits the token wins, working
from the token's end: `nell'` ends in `l'`, and what is left, `nel`, stands for `in`.
"""

import unicodedata
from collections.abc import Callable
from functools import lru_cache
from os.path import commonprefix

from morpho.analysis._spelling import normalised
from morpho.analysis.reading import Reading, Word, part_of_speech


class WordSplitter:
    def __init__(self, boundary: str, generate: Callable[[str], list[str]]) -> None:
        self._boundary = boundary
        self._generate = generate
        self._word = lru_cache(maxsize=4096)(self._read_word)

    def with_words(self, token: str, reading: Reading) -> Reading:
        """`reading`, with its `words` if it has several."""
        if self._boundary not in reading.tag:
            return reading
        first, *others = reading.analysis.split(self._boundary)
        rest = token if len(normalised(token)) == len(token) else normalised(token)
        words = []
        for analysis in reversed(others):
            word, forms = self._word(analysis)
            form, rest = _take_ending(rest, forms)
            words.append(Word(form.upper() if token.isupper() else form, *word))
        word, forms = self._word(first)
        words.append(Word(_first_form(rest, forms, token), *word))
        return reading._replace(words=tuple(reversed(words)))

    def _read_word(self, analysis: str) -> tuple[tuple[str, str, str], list[str]]:
        lemma, _, tag = analysis[1:].partition("+")
        lemma = analysis[:1] + lemma
        return (lemma, tag, part_of_speech(tag)), self._generate(analysis) or [lemma]


def _folded(text: str) -> str:
    return normalised(text).lower()


def _take_ending(text: str, forms: list[str]) -> tuple[str, str]:
    """The form that fits the end of `text`, and the text before the part that it shares."""
    backward = _folded(text[1:])[::-1]

    def fit(form: str) -> tuple[bool, int]:
        shared = len(commonprefix((backward, form.lower()[::-1])))
        return shared == len(form), shared

    form = max(forms, key=fit)
    whole, shared = fit(form)
    cut = max(1, len(text) - shared)
    return (text[cut:] if whole else form), text[:cut]


def _first_form(text: str, forms: list[str], token: str) -> str:
    if _folded(text) in map(str.lower, forms):
        return text
    bare = _unaccented(text)

    def fit(form: str) -> tuple[int, int]:
        return len(commonprefix((bare, _unaccented(form)))), -len(form)

    form = max(forms, key=fit)
    if token.isupper():
        return form.upper()
    return form[:1].upper() + form[1:] if token[:1].isupper() else form


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
