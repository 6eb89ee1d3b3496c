"""Spelling suggestions: the nearest words, ranked by how likely the slip is and the word.

Scores are tenths of a base-10 logarithm, and lower is better. The search widens in rounds, and
stops at the first that finds a likely word: one edit, then compounds and other productive
words too, then two edits.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Protocol

from morpho import limits
from morpho.analysis import lexicon
from morpho.analysis._spelling import normalised
from morpho.analysis.frequencies import Frequencies
from morpho.analysis.reading import Reading
from morpho.automaton._key_builder import build_keys
from morpho.automaton._list import ListSearcher
from morpho.automaton._nearby import EDIT, NearbyInGraph, NearbyInKeys
from morpho.automaton._transducer import TransducerSearcher
from morpho.errors import UsageError
from morpho.files.container import Container

if TYPE_CHECKING:
    from morpho.hunspell.nearby import NearbyForms

_MISSING_SPACE = 28
# Two words that stand together do so more often than chance, which would be 90 here.
_PAIR = 82
_UNCOUNTED_PAIR = 16
# How common a form is taken to be that has no figure, and at most if only its lemma has one.
_UNSEEN, _INFERRED = 8, 22
_PER_WEIGHT = 4
# A word with a better score than this is not likely to be beaten by one that is further away.
_LIKELY = 12


class Nearby(Protocol):
    def words(self, text: str, allowance: int, heaviest: float, /) -> dict[str, tuple[int, float]]:
        """The cost and the weight of each word that is near enough, and lighter than `heaviest`."""


class Suggester:
    def __init__(
        self,
        containers: Iterable[Container],
        analyse: Callable[..., list[Reading]],
        frequencies: Frequencies | None,
        fallback_weight: float,
        spellers: Iterable["NearbyForms"] = (),
        uses: Mapping[str, int] | None = None,
    ) -> None:
        self._uses = Counter(uses)
        self._spellers = list(spellers)
        self._searchers = [each for one in containers for each in self._open(one)]
        if self._uses:
            keys = build_keys(sorted((form.encode(), 0) for form in self._uses))
            self._searchers.append(NearbyInKeys(keys))
        self._searchers += self._spellers
        self._analyse, self._frequencies = analyse, frequencies
        self._listed_below = fallback_weight or math.inf

    def suggest(self, word: str, limit: int = 5, distance: int = 2) -> list[str]:
        if limit < 0 or not 0 <= distance <= limits.MAX_SUGGESTION_DISTANCE:
            most = limits.MAX_SUGGESTION_DISTANCE
            raise UsageError(f"the limit is 0 or more, and the distance from 0 to {most}")
        word = word.strip()
        text = normalised(word)
        # A capital may only open a sentence, so it is left out of the search, and put back.
        recase: Callable[[str], str] = str
        if len(text) > 1 and text.isupper():
            recase = str.upper
        elif text[:1].isupper():
            recase = _capitalised
        texts = list(dict.fromkeys([text, text.lower() if text.isupper() else _small(text)]))
        texts += [text.capitalize()] * (recase is str.upper)
        scores = {word: -math.inf} if word and self._is_known(word, texts) else {}
        if 0 < len(text) <= limits.MAX_SUGGESTED_LETTERS and distance:
            for found in self._rounds(texts, distance):
                for each, score in found:
                    if (each := self._recased(each, recase)) != text:
                        scores[each] = min(score, scores.get(each, score))
                # A spelling dictionary has rare words too, and cannot tell them from common ones.
                if len(scores) < (limit if self._spellers else 1):
                    continue
                if min(scores.values(), default=0) < _LIKELY + 20 * (not self._frequencies):
                    break
        offered = (each for each in scores if not any(s.bars(each) for s in self._spellers))
        return sorted(offered, key=lambda each: (scores[each], each))[:limit]

    def _recased(self, word: str, recase: Callable[[str], str]) -> str:
        """A spelling dictionary may allow a word in its own case only."""
        other = recase(word)
        if other == word or not self._spellers:
            return other
        return other if all(self._analyse(part, guess=False) for part in other.split()) else word

    def _is_known(self, word: str, texts: list[str]) -> bool:
        if not self._analyse(word, guess=False):
            return False
        if len(word) > limits.MAX_SUGGESTED_LETTERS or not word.replace("'", "").isalpha():
            return True
        return any(each.words(text, 0, math.inf) for each in self._searchers for text in texts)

    def _rounds(self, texts: list[str], distance: int) -> Iterator[list[tuple[str, float]]]:
        yield [*self._near(texts, EDIT, self._listed_below), *self._split(texts[-1])]
        if self._listed_below < math.inf:
            yield list(self._near(texts, EDIT, math.inf))
        for edits in range(2, distance + 1):
            # Almost any short text is two edits from some word.
            if len(texts[0]) >= 2 * edits:
                yield list(self._near(texts, edits * EDIT, self._listed_below))

    def _near(self, texts: list[str], allowance: int, most: float) -> Iterator[tuple[str, float]]:
        for searcher in self._searchers:
            for text in texts:
                for word, (cost, weight) in searcher.words(text, allowance, most).items():
                    if readings := self._analyse(word, exact=True):
                        yield word, cost + _PER_WEIGHT * weight - self._use(word, readings)
                    elif searcher in self._spellers:  # several words, which it has checked
                        yield word, cost + _PER_WEIGHT * weight - _UNSEEN

    def _split(self, text: str) -> Iterator[tuple[str, float]]:
        for at in range(1, len(text) * all(each.may_split for each in self._spellers)):
            parts = text[:at], text[at:]
            if all(self._is_listed(part) for part in parts):
                uses = sum(self._use(part, []) for part in parts)
                cost = _PAIR - uses if self._frequencies else _UNCOUNTED_PAIR - _UNSEEN
                yield " ".join(parts), _MISSING_SPACE + cost

    def _is_listed(self, word: str) -> bool:
        return any(each.words(word, 0, min(self._listed_below, 1.5)) for each in self._searchers)

    def _use(self, word: str, readings: list[Reading]) -> float:
        """How common a word is."""
        if not (table := self._frequencies):
            return _UNSEEN + 10 * math.log10(1 + self._uses[word])
        if found := table.in_any_case(word):
            return found
        return max([_UNSEEN, *(min(table.expected(reading), _INFERRED) for reading in readings)])

    def _open(self, container: Container) -> Iterator[Nearby]:
        if isinstance(found := lexicon.open_searcher(container, lexicon.LIST), ListSearcher):
            yield NearbyInKeys(found.keys)
        found = lexicon.open_searcher(container, lexicon.TRANSDUCER)
        if isinstance(found, TransducerSearcher):
            yield NearbyInGraph(found.graph)
        if (section := container.get(lexicon.DICTIONARY)) is not None:
            from morpho.dictionary.fcd.reader import PackedDictionary

            for entry in PackedDictionary(bytes(section), container.origin):
                self._uses[entry.form] += entry.uses


def _capitalised(word: str) -> str:
    return word[:1].upper() + word[1:]


def _small(word: str) -> str:
    return word[:1].lower() + word[1:]
