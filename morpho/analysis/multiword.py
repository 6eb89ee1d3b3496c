"""The words inside a token such as Italian `dimmi` or German `zum`.

The lexicon joins their analyses with a boundary symbol, or as Apertium does. Each word's own form
is generated from its analysis. Where there are several (`il`, `lo`, `l'`), the one that best fits
the token wins, working from the token's end: `nell'` ends in `l'`, and what is left, `nel`,
stands for `in`.
"""

from collections.abc import Callable
from functools import lru_cache
from os.path import commonprefix

from morpho import notation
from morpho.analysis._spelling import normalised
from morpho.analysis.reading import Reading, Word
from morpho.folding import fold, unaccented

_KEPT_WORDS = 4096


class WordSplitter:
    def __init__(self, boundary: str, generate: Callable[[str], list[str]]) -> None:
        self._boundary = boundary
        self._forms = lru_cache(_KEPT_WORDS)(generate)
        self._later_words = lru_cache(_KEPT_WORDS)(self._later_word)

    def with_words(self, token: str, reading: Reading) -> Reading:
        """`reading`, with its `words` if it has several."""
        lemma, whole, pos, weight, source, _, written = reading
        tag, others = notation.split_words(whole, self._boundary)
        if not others:
            return reading
        rest = token if len(plain := normalised(token)) == len(token) else plain
        words = []
        for analysis in reversed(others):
            word, forms = self._later_words(analysis)
            form, rest = _take_ending(rest, forms)
            words.append(Word(form.upper() if token.isupper() else form, *word))
        forms = self._forms(reading.analysis[: len(tag) - len(whole)]) or [lemma]
        words.append(
            Word(_first_form(rest, forms, token), lemma, tag, notation.part_of_speech(tag))
        )
        return Reading(lemma, whole, pos, weight, source, tuple(reversed(words)), written)

    def _later_word(self, analysis: str) -> tuple[tuple[str, str, str], list[str]]:
        lemma, tag = notation.merge(notation.segments(*notation.cut(analysis)))
        return (lemma, tag, notation.part_of_speech(tag)), self._forms(analysis) or [lemma]


def _folded(text: str) -> str:
    return fold(normalised(text))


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
    bare = unaccented(text.lower())

    def fit(form: str) -> tuple[int, int]:
        return len(commonprefix((bare, unaccented(form.lower())))), -len(form)

    form = max(forms, key=fit)
    if token.isupper():
        return form.upper()
    return form[:1].upper() + form[1:] if token[:1].isupper() else form
