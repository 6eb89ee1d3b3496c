"""A front-coded dictionary as a model's lexicon, searched in its compressed form."""

from collections.abc import Callable

from morpho.analysis.reading import Reading
from morpho.automaton._search import Run
from morpho.dictionary.fcd.reader import PackedDictionary


class DictionaryLexicon:
    may_hold_spaces = True

    def __init__(self, content: bytes, origin: str, pos: Callable[[str], str]) -> None:
        self._pos = pos
        self.dictionary = PackedDictionary(content, origin)

    def analyse(self, form: str) -> list[Reading]:
        readings = [
            Reading(lemma, tag, self._pos(tag), round(weight, 3))
            for lemma, tag, weight in self.dictionary.lookup(form)
        ]
        return sorted(readings, key=lambda reading: (reading.weight, reading.lemma, reading.tag))

    def begins(self, text: str) -> bool:
        return any(self.dictionary.starting_with(text))

    def forms(self, run: Run, query: str) -> list[tuple[str, Reading]]:
        lemmas = [query]
        if run == Run.GENERATE:
            lemmas += [query[:index] for index, sign in enumerate(query) if sign == "+"]
        found = [
            (form, Reading(lemma, tag, self._pos(tag)))
            for lemma in lemmas
            for form, tag in self.dictionary.by_lemma(lemma)
        ]
        if run == Run.GENERATE:
            found = [pair for pair in found if pair[1].analysis == query]
        return sorted(found, key=lambda pair: (pair[1].analysis, pair[0]))
