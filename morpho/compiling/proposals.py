"""Proposes entries for the words of a text that a grammar lacks.

An entry's score is what it saves in describing the text, in nats. Each form that it explains need
no longer be spelled out, but needs its tags, which cost what the text's known words suggest. The
entry itself costs its stem and its class. So an entry that explains more forms wins, and among the
rest the one with the usual class and the usual tags.
"""

import heapq
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from morpho import notation
from morpho.compiling.open_stems import MARKED, START, OpenGrammar, Template, mark_of

_LONGEST_WORD = 40
_LETTER = 2.4
_CONTEXT = 3
_PREDICTED, _TRIED = 6, 40

_Key = tuple[int, str]  # a template's number, and a stem


class Proposal(NamedTuple):
    """`place` is the lexicon or section that `entry` belongs in."""

    entry: str
    place: str
    explains: list[str]
    predicts: list[str]


class Group(NamedTuple):
    """Unknown forms that seem to be of one word, and the entries for them, best first."""

    forms: list[str]
    proposals: list[Proposal]


class _Tags:
    """A bigram model of the parts of a tag, learned from the known words."""

    def __init__(self) -> None:
        self._pairs, self._firsts, self._parts = (defaultdict[object, float](float) for _ in "123")
        self.cost = cache(self._cost)

    def add(self, tag: str, share: float) -> None:
        for pair in pairwise([*notation.parts(tag), ""]):
            self._pairs[pair] += share
            self._firsts[pair[0]] += share
            self._parts[pair[1]] += share
            self._parts[None] += share

    def _cost(self, tag: str) -> float:
        total = 0.0
        for pair in pairwise([*notation.parts(tag), ""]):
            alone = (self._parts.get(pair[1], 0) + 0.1) / (self._parts.get(None, 0) + 5)
            total -= math.log(
                (self._pairs.get(pair, 0) + alone) / (self._firsts.get(pair[0], 0) + 1)
            )
        return total


class _Stems:
    """How likely a class is for a stem, by the listed stems that end as it does."""

    def __init__(self, stems: dict[Template, list[str]]) -> None:
        self._classes = defaultdict[str, Counter[int]](Counter)
        for number, listed in enumerate(stems.values()):
            for stem in listed:
                for ending in _endings(stem):
                    self._classes[ending][number] += 1
        self._totals = {ending: counts.total() for ending, counts in self._classes.items()}
        self._count = len(stems)

    def cost(self, number: int, stem: str) -> float:
        share, spelling, before = 1e-3 / self._count, _LETTER * len(stem), 0
        for ending in _endings(stem):
            total = self._totals.get(ending, 0)
            share = ((self._classes[ending][number] if total else 0) + 3 * share) / (total + 3)
            # The last letters of a stem cost what they do among the listed stems.
            if len(ending) > 1:
                spelling -= _LETTER + math.log((total + 2 * math.exp(-_LETTER)) / (before + 2))
            before = total
        return spelling - math.log(share)


def _endings(stem: str) -> list[str]:
    case = "A" if stem[0].isupper() else "a"
    return [case + stem[len(stem) - size :] for size in range(min(_CONTEXT, len(stem)) + 1)]


class Proposer:
    def __init__(self, grammar: OpenGrammar, words: Iterable[str]) -> None:
        self._analyser, self._templates = grammar.analyser.finding("none"), list(grammar.stems)
        self._tags, self._stems = _Tags(), _Stems(grammar.stems)
        self._uses = Counter(w for w in words if w.isalpha() and 1 < len(w) <= _LONGEST_WORD)
        # For each unknown word and each entry that explains it, the tags that it would have.
        self._unknown: dict[str, dict[_Key, list[str]]] = {}
        self._examples = [stems[0] for stems in grammar.stems.values()]
        self._usual_rests = cache(self._rests)
        self._met = defaultdict[int, dict[str, str]](dict)
        self._any_word = self._tags_of_nonsense()
        for word in self._uses:
            is_repeated = word != word.lower() and word.lower() in self._uses
            if not is_repeated:
                self._read(word)

    def _tags_of_nonsense(self) -> set[str]:
        """A pattern that accepts any word, such as one for foreign words, knows none of them."""
        stem = max(self._examples, key=len).lower()
        nonsense = f"{stem[::-1]}{stem[::2]}{stem[1::2]}"
        found = (self._analyser.analyse(word, guess=False) for word in (nonsense, nonsense.title()))
        return {r.tag for readings in found for r in readings if START not in r.analysis}

    def _read(self, word: str) -> None:
        readings = self._analyser.analyse(word, guess=False)
        known = [r for r in readings if START not in r.analysis and r.tag not in self._any_word]
        for reading in known:
            self._tags.add(reading.tag, 1 / len(known))
        if known:
            return
        found = self._unknown[word] = defaultdict(list)
        for reading in readings:
            analysis = reading.analysis
            if (marked := MARKED.match(analysis)) and len(marked[1]) > 1:
                number = ord(marked[2]) - ord(mark_of(0))
                found[number, marked[1]].append(reading.tag)
                self._met[number][analysis[marked.end() :]] = reading.tag

    def groups(self, limit: int) -> Iterator[Group]:
        """Every unknown word is in one group. Those with most forms come first."""
        gains = defaultdict[_Key, dict[str, float]](dict)
        for word, found in self._unknown.items():
            for key, tags in found.items():
                cost = -math.log(sum(math.exp(-self._tags.cost(tag)) for tag in tags) + 1e-300)
                # Only a name keeps its capital, and most words that have one are names.
                lost_capital = word[0].isupper() and key[1][0].islower()
                gains[key][word] = _LETTER * len(word) - cost - 2 * lost_capital
        costs = {key: self._stems.cost(*key) for key in gains}
        left, groups = set(self._unknown), []

        def score(key: _Key) -> float:
            found = [gain for word, gain in gains[key].items() if word in left]
            *others, best = sorted(found) or [-math.inf]
            return best + sum(max(gain, 0) for gain in others) - costs[key]

        queue = [(-score(key), key) for key in gains]
        heapq.heapify(queue)
        while queue and left:
            before, key = heapq.heappop(queue)
            if (now := score(key)) < -before:
                if now > -math.inf:
                    heapq.heappush(queue, (-now, key))
                continue
            forms = [word for word in gains[key] if word in left]
            rivals = {other for word in forms for other in self._unknown[word]} - {key}
            others = sorted(rivals, key=lambda other: (-score(other), other))
            left.difference_update(forms)
            # The same line may suit several lexicons, and is shown for the likeliest.
            lines: dict[str, _Key] = {}
            for each in (key, *others[: 4 * limit]):
                lines.setdefault(self._templates[each[0]].entry(each[1]), each)
            chosen = list(lines.values())[:limit]
            groups.append(
                Group(sorted(forms), [self._proposal(each, gains[each]) for each in chosen])
            )
        groups += [Group([word], []) for word in sorted(left)]
        yield from sorted(
            groups, key=lambda g: (-len(g.forms), -sum(self._uses[w] for w in g.forms), g.forms)
        )

    def _proposal(self, key: _Key, explained: Iterable[str]) -> Proposal:
        number, stem = key
        forms, predicted = sorted(explained), dict[str, None]()
        seen = {form.lower() for form in forms}
        for rest in self._usual_rests(number):
            made = self._analyser.generate(f"{START}{stem}{mark_of(number)}{rest}", exact=True)
            predicted |= {form: None for form in made[:1] if form.lower() not in seen}
            if len(predicted) >= _PREDICTED:
                break
        template = self._templates[number]
        return Proposal(template.entry(stem), template.place, forms, list(predicted))

    def _rests(self, number: int) -> list[str]:
        """What may follow a template's stem in an analysis, with the likeliest tags first."""
        start = f"{START}{self._examples[number]}{mark_of(number)}"
        rests = self._met[number]
        for ending in {re.split("[+<[]", rest)[0] for rest in rests}:
            for _, reading in self._analyser.forms(start + ending):
                rests[reading.analysis.removeprefix(start)] = reading.tag
        return sorted(rests, key=lambda rest: (self._tags.cost(rests[rest]), rest))[:_TRIED]
