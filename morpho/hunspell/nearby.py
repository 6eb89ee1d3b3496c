"""The words of a dictionary that a few slips would turn into a given text.

Candidates come from three places, and the lookup checks each: a search through prefixes, stems and
suffixes in a row; every single edit with the letters of TRY, which finds compounds too; and the
slips that the dictionary expects, in REP, MAP and KEY. Costs are those of automaton/_nearby.pyx.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from morpho.automaton._key_builder import build_keys
from morpho.automaton._nearby import EDIT, NearbyInKeys
from morpho.cache.locks import lazy
from morpho.hunspell._kernel import Trait
from morpho.hunspell.dictionary import Dictionary

_REPLACED, _RELATED, _CAPITALS, _NEIGHBOUR = 10, 12, 14, 24
_COMPOUND_WEIGHT, _AFFIXED_WEIGHT = 3.0, 0.25
_BARRED = int(Trait.NOSUGGEST | Trait.SUBSTANDARD)
_MOST_RELATED = 2_000
_KEYBOARD = "qwertyuiop|asdfghjkl|zxcvbnm"


class NearbyForms:
    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary, self._hints = dictionary, dictionary.hints
        self._verdict = dictionary.checker.verdict
        self._offers_compounds = self._hints.get("MAXCPDSUGS") != 0
        self.may_split = "NOSPLITSUGS" not in self._hints

    def bars(self, words: str) -> bool:
        """Whether any of them is right, but must never be offered."""
        verdicts = (self._verdict(word, False) for word in {words, *words.split()})
        return any(found[0] & _BARRED for found in verdicts if found)

    def words(self, text: str, allowance: int, heaviest: float) -> dict[str, tuple[int, float]]:
        found: dict[str, tuple[int, float]] = {}
        for word, cost, is_simple in self._candidates(text, allowance):
            if word not in found or cost < found[word][0]:
                weight = self._weight(word)
                if weight is not None and weight < (_COMPOUND_WEIGHT if is_simple else heaviest):
                    found[word] = cost, weight
        if allowance and "-" in text.strip("-"):
            found = dict(self._in_parts(text, allowance, heaviest)) | found
        return found

    def _in_parts(
        self, text: str, allowance: int, heaviest: float
    ) -> Iterator[tuple[str, tuple[int, float]]]:
        """Where BREAK lets hyphens join words, and only one of them is wrong."""
        parts = text.split("-")
        wrong = [at for at, part in enumerate(parts) if part and not self._verdict(part, False)]
        for at in wrong * (len(wrong) == 1):
            for word, result in self.words(parts[at], allowance, heaviest).items():
                if self._verdict(whole := "-".join([*parts[:at], word, *parts[at + 1 :]]), False):
                    yield whole, result

    def _weight(self, word: str) -> float | None:
        """None for what is not offered. REP may give several words."""
        if not (found := self._verdict(word, True)):
            weights = [self._weight(part) for part in word.split(" ")] if " " in word else [None]
            return None if None in weights else max(filter(None, weights), default=0)
        if found[0] & _BARRED or (found[1] and not self._offers_compounds):
            return None
        return _COMPOUND_WEIGHT if found[1] else _AFFIXED_WEIGHT * bool(found[0] & Trait.CROSSES)

    def _candidates(self, text: str, allowance: int) -> Iterator[tuple[str, int, bool]]:
        """Each with its cost, and whether it must be no compound."""
        if not allowance:
            yield text, 0, False
            return
        dictionary = self._dictionary
        text = dictionary.converted(text)
        held = dictionary.held(text)
        for searcher in self._searchers:
            for word, (cost, _) in searcher.words(held, allowance, 1).items():
                yield dictionary.shown(word), cost, True
        if allowance > EDIT:
            return
        edited = sorted(word.encode() for word in set(self._edits(held)) if self._is_right(word))
        scored = NearbyInKeys(build_keys((word, 0) for word in edited)).words(held, EDIT, 1)
        yield from ((dictionary.shown(word), cost, False) for word, (cost, _) in scored.items())
        for word, cost in self._expected(text):
            yield dictionary.shown(dictionary.held(word)), cost, False

    def _is_right(self, held: str) -> bool:
        return self._verdict(self._dictionary.held(held), True) is not None

    def _edits(self, text: str) -> Iterator[str]:
        letters = ["", *self._hints.get("TRY", "")]
        for at in range(len(text) + 1):
            start, rest = text[:at], text[at:]
            yield start + rest[1::-1] + rest[2:]
            yield from (start + letter + end for letter in letters for end in (rest, rest[1:]))

    def _expected(self, text: str) -> Iterator[tuple[str, int]]:
        yield text.upper(), _CAPITALS
        for wrong, right in self._hints.get("REP", ()):
            first, last = wrong.startswith("^"), wrong.endswith("$")
            wrong = wrong[first : len(wrong) - last].replace("_", " ")
            at = -1
            while (at := text.find(wrong, at + 1)) >= 0:
                start, end = text[:at], text[at + len(wrong) :]
                if not (first and start) and not (last and end):
                    yield start + right.replace("_", " ") + end, _REPLACED
        yield from islice(self._related(text), _MOST_RELATED)
        for row in self._hints.get("KEY", _KEYBOARD).split("|"):
            for typed, meant in (*pairwise(row), *pairwise(row[::-1])):
                for at in (at for at, letter in enumerate(text) if letter == typed):
                    yield text[:at] + meant + text[at + 1 :], _NEIGHBOUR

    def _related(self, text: str) -> Iterator[tuple[str, int]]:
        """With letters of MAP exchanged: one, then two, and so on."""
        pending = [(text, 0, 0)]
        for word, start, cost in pending:
            for group in self._groups:
                for typed in group:
                    at = start - 1
                    while (at := word.find(typed, at + 1)) >= 0:
                        for meant in (each for each in group if each != typed):
                            other = word[:at] + meant + word[at + len(typed) :]
                            pending.append((other, at + len(meant), cost + _RELATED // 3))
                            yield other, cost + _RELATED

    @lazy
    def _groups(self) -> list[list[str]]:
        rows = (re.findall(r"\(([^)]+)\)|(.)", row) for row in self._hints.get("MAP", ()))
        return [[several or one for several, one in row] for row in rows]

    @lazy
    def _searchers(self) -> list[NearbyInKeys]:
        tables = self._dictionary.tables
        prefixes, backwards = ({b"", *tables.affixes.all_keys(at)} for at in (0, 1))
        before, after = (
            build_keys((key, 0) for key in sorted(keys))
            for keys in (prefixes, (key[::-1] for key in backwards))
        )
        suffixes = [after] * (1 + tables.has_twofold_suffixes)
        return [NearbyInKeys(before, layer.first, *suffixes) for layer in tables.layers]
