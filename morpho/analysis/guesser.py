"""Guesses for an unknown word, from what known words with the same ending are.

`googlavano` ends like `parlavano`, so it gets the rule "cut 4 letters, append `re`" with the tags
of that form. compiling/guesser_training.py writes the three sections that this reads:

    guesser/endings   key automaton: case mark + reversed ending -> offset in guesser/choices
    guesser/choices   count u8, then for each choice: rule u16, weight u8 in tenths
    guesser/rules     JSON: {"tags": [...], "rules": [[prefix, cut, append, [tag numbers]], ...]}
"""

import struct
from collections.abc import Callable
from functools import lru_cache, partial

from morpho.analysis.reading import Reading
from morpho.automaton._keys import Keys
from morpho.files.container import Container

ENDINGS, CHOICES, RULES = "guesser/endings", "guesser/choices", "guesser/rules"
CHOICE = struct.Struct("<HB")
LONGEST_ENDING = 7
# Added to every guess, so that it ranks below the readings of a lexicon.
_GUESS_WEIGHT = 10.0
# A capital may only mark the start of a sentence.
_RECASING_WEIGHT = 1.0
_SHORTEST_STEM = 2

# Three times quicker than the named tuple's own constructor.
_reading = partial(tuple.__new__, Reading)

_Rule = tuple[str, int, str, list[tuple[str, str]], float]


def ending_key(word: str, length: int = LONGEST_ENDING) -> bytes:
    mark = "A" if word[:1].isupper() else "a"
    return (mark + word[: -length - 1 : -1]).encode(errors="replace")


def open_guesser(
    container: Container, name_tag: str, pos: Callable[[str], str]
) -> "Guesser | None":
    endings, choices = container.get(ENDINGS), container.get(CHOICES)
    if endings is None or choices is None:
        return None
    return Guesser(container, Keys(endings), choices, name_tag, pos)


class Guesser:
    """`name_tag`, if given, is the tag that any unknown word with a capital may have."""

    def __init__(
        self,
        container: Container,
        endings: Keys,
        choices: memoryview,
        name_tag: str,
        pos: Callable[[str], str],
    ) -> None:
        self._pos = pos
        self._container = container
        self._endings = endings
        self._choices = choices
        self._name_tag = name_tag
        self._table = container.json(RULES)
        self._rules_at = lru_cache(maxsize=None)(self._read_rules)

    def guess(self, word: str) -> list[Reading]:
        """Readings for `word`, likeliest first. Only what ends in a letter is guessed at."""
        if not word[-1:].isalpha():
            return []
        found = []
        if word[0].isupper():
            if self._name_tag:
                pos = self._pos(self._name_tag)
                found.append(Reading(word, self._name_tag, pos, _GUESS_WEIGHT, "guess"))
            found += self._apply(word.capitalize() if word.isupper() else word, 0)
            found += self._apply(word.lower(), _RECASING_WEIGHT)
        else:
            return self._apply(word, 0)
        distinct: dict[tuple[str, str], Reading] = {}
        for reading in sorted(found, key=lambda reading: reading.weight):
            distinct.setdefault((reading.lemma, reading.tag), reading)
        return list(distinct.values())

    def _apply(self, word: str, extra_weight: float) -> list[Reading]:
        for length in range(LONGEST_ENDING, -1, -1):
            # A stem must remain, so the ending is never the whole word.
            key = ending_key(word, max(0, min(length, len(word) - _SHORTEST_STEM)))
            rules = self._rules_at(self._endings.longest_prefix_value(key))
            found = []
            for prefix, cut, append, tags, weight in rules:
                if word.startswith(prefix) and len(word) > len(prefix) + cut:
                    lemma = word[len(prefix) : len(word) - cut] + append
                    total = round(weight + extra_weight, 1)
                    found += [
                        _reading((lemma, tag, pos, total, "guess", (), "")) for tag, pos in tags
                    ]
            if found or not rules:
                return found
        return []

    def _read_rules(self, offset: int) -> list[_Rule]:
        if offset < 0:
            return []
        try:
            rules = []
            for index in range(self._choices[offset]):
                number, tenths = CHOICE.unpack_from(self._choices, offset + 1 + index * CHOICE.size)
                prefix, cut, append, numbers = self._table["rules"][number]
                tags = [self._table["tags"][tag] for tag in numbers]
                if not all(isinstance(text, str) for text in (prefix, append, *tags)):
                    raise TypeError
                described = [(tag, self._pos(tag)) for tag in tags]
                rules.append(
                    (prefix, abs(int(cut)), append, described, _GUESS_WEIGHT + tenths / 10)
                )
        except (LookupError, TypeError, ValueError, OverflowError, struct.error):
            raise self._container.damaged(RULES) from None
        return rules
