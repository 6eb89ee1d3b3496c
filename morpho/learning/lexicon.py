"""Learns the classifiers that answer in a treebank's tags.

A lexicon that knew every training word would mislead whatever is trained beside it. So the treebank
is cut into folds. The evidence on a word comes from the other folds, and each fold is read by
classifiers that never saw it. The stored classifiers are the mean of all these.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import chain
from os.path import commonprefix
from typing import Any

from morpho.analysis.learnt._classifier import Lessons
from morpho.analysis.learnt._evidence import Evidence, gather
from morpho.analysis.learnt.analysis import LEAST_WEIGHED
from morpho.analysis.learnt.inventory import Inventory, label_of
from morpho.analysis.learnt.memory import Memory
from morpho.analysis.learnt.sources import MOST_FORMS, Sources
from morpho.analysis.learnt.storage import Weights, sections
from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates._kernel import NO_LEMMA
from morpho.disambiguation.candidates.gold import GoldSentence, words_of
from morpho.disambiguation.candidates.learning import Progress
from morpho.files.container import Bytes
from morpho.learning.alignment import align
from morpho.learning.memory import Word, habits, remember
from morpho.learning.opinions import Opinions

# The epochs, rate and dropout for tags, translations and lemmas. A word's tags must stay uncertain.
_PACES = (2, 0.07, 0.3), (3, 0.2, 0.2), (3, 0.12, 0.3)
# A part of a lexicon's tags that is seldom meant, such as a vocative, is taught several times.
_ENOUGH_USES, _MOST_REPEATS = 20, 6
_BARE_SHARE = 0.3
_LEAST_WEIGHT = 0.03

#: A form as it is written, its lemma and its label.
_Use = tuple[str, str, str]


class Learner:
    def __init__(
        self, folds: Sequence[Sequence[GoldSentence]], sources: Sources, progress: Progress
    ) -> None:
        self._sources = sources
        tokens = [_tokens(fold) for fold in folds]
        words = {(form, *r[:2]) for each in tokens for form, r in each if not r.words}
        self._habits = habits(words)
        self._lower = cache(Memory(self._habits.get).lower)
        self._uses = [self._count(each) for each in tokens]
        everything = list(dict.fromkeys(chain(*self._uses)))
        del tokens, words
        self._inventory = inventory = Inventory(sorted({label for _, _, label in everything}))
        progress("comparing the treebank with the lexicons")
        self._part_uses = Counter[str]()
        self._meant = self._align(everything)
        self._words = {use: self._word(*use) for use in everything}
        self._is_bare, self._habits["v"] = self._size_up_lexicons()
        lessons = list(map(Lessons, inventory.labels, (True, False, False)))
        self._evidence = []
        for fold in range(len(folds)):
            progress(f"gathering evidence: {fold + 1} of {len(folds)}")
            self._evidence.append(self._prepare(fold, *lessons))
        progress("learning the tags and lemmas")
        left_out = list(map(self._left_out, range(len(folds))))
        trained = (_train(*each, left_out) for each in zip(lessons, _PACES, strict=True))
        #: Those without each fold, and last their mean.
        self._weights = [Weights(*each) for each in zip(*trained, strict=True)]

    def sections(self, without: int = -1) -> dict[str, Bytes | None]:
        """Those of the language; or of what it would be `without` one fold."""
        table = self._table(without, whole=True)
        containers = [lexicon.container for lexicon in self._sources.lexicons]
        return sections(self._inventory.names, self._weights[without], table, containers)

    def opinions(self, fold: int) -> Opinions:
        """What a tagger would hear of a fold's words, if they were new text. It is asked once."""
        reader, evidence = self._weights[fold].reader(self._inventory), self._evidence[fold]
        found = Opinions()
        while evidence:
            form, each = evidence.popitem()
            found.add(form, reader.choices(self._lower(form), each, LEAST_WEIGHED))
        return found

    def _left_out(self, fold: int) -> int:
        """A fold that holds the whole treebank cannot be."""
        return fold if any(uses for other, uses in enumerate(self._uses) if other != fold) else -1

    def _size_up_lexicons(self) -> tuple[bool, bool]:
        """Whether they are mostly bare words, and whether their paradigms are vast."""
        listed = [entries for use in self._words if (entries := self._sources.entries[use[0]])]
        bare = sum(not any(entry.kind for entry in entries) for entries in listed)
        verbs = Counter(word.stem for use, word in self._words.items() if use[2].startswith("VERB"))
        sizes = (len(self._sources.paradigm(stem)) for stem, _ in verbs.most_common(3) if stem)
        return bare > _BARE_SHARE * len(listed), MOST_FORMS in sizes

    def _count(self, tokens: Counter[tuple[str, Reading]]) -> Counter[_Use]:
        uses = Counter[_Use]()
        for (form, reading), count in tokens.items():
            small = tuple(word._replace(form=self._lower(word.form)) for word in reading.words)
            label = label_of(self._lower(form), reading._replace(words=small) if small else reading)
            is_missing = reading.lemma == NO_LEMMA != form
            uses[form, form if is_missing else reading.lemma, label] += count
        return uses

    def _align(self, uses: list[_Use]) -> dict[_Use, list[int]]:
        """The places, among a form's tagged entries, of the one that is meant in each lexicon."""
        meant = defaultdict(list)
        for number in range(len(self._sources.lexicons)):
            places = {}
            for use in uses:
                tagged = [entry for entry in self._sources.entries[use[0]] if entry.is_tagged]
                if found := {at: e for at, e in enumerate(tagged) if e.lexicon == number}:
                    places[use] = found
            words = [
                (use[1], use[2].partition("\t")[0], [*e.values()]) for use, e in places.items()
            ]
            for (use, found), at in zip(places.items(), align(words), strict=True):
                meant[use].append(list(found)[at])
                self._part_uses.update(found[meant[use][-1]].parts)
        return meant

    def _word(self, form: str, lemma: str, label: str) -> Word:
        entries, small = self._sources.entries[form], self._lower(lemma)
        tagged = [entry for entry in entries if entry.is_tagged]
        meant = [tagged[at] for at in self._meant.get((form, lemma, label), ())]
        stems = (self._lower(entry.stem) for entry in meant or entries)
        stem = max(stems, key=lambda s: (s == small, len(commonprefix([s, small]))), default="")
        cased = form if lemma != self._lower(lemma) else self._lower(form)
        return Word(cased, lemma, self._inventory.numbers[label], stem)

    def _table(self, without: int, whole: bool) -> dict[str, Any]:
        words, left_out = Counter[Word](), self._left_out(without)
        for fold, uses in enumerate(self._uses):
            for use, count in uses.items() if fold != left_out else ():
                words[self._words[use]] += count
        return remember(words, self._inventory.names, self._habits, whole, self._is_bare)

    def _prepare(
        self, fold: int, tags: Lessons, translations: Lessons, lemmas: Lessons
    ) -> dict[str, Evidence]:
        memory, evidence = Memory(self._table(fold, whole=False).get), dict[str, Evidence]()
        for use in self._uses[fold]:
            form, lemma, label = use[0], use[1], self._inventory.numbers[use[2]]
            if not (found := evidence.get(form)):
                found = evidence[form] = gather(form, self._sources, memory)
            tags.add([found.features], label, 0, fold)
            for at in self._meant.get(use, ()) if found.cells else ():
                entry, features = found.cells[at]
                rarest = min(map(self._part_uses.__getitem__, entry.parts))
                for _ in range(min(-(-_ENOUGH_USES // rarest), _MOST_REPEATS)):
                    translations.add([features], label, 0, fold)
            if len(found.lemmas) > 1 and lemma in found.lemmas:
                lemmas.add(found.options, label, found.lemmas.index(lemma), fold)
        return evidence


def _train(lessons: Lessons, pace: tuple[int, float, float], folds: list[int]) -> list[bytes]:
    """The weights without each of the folds, and then their mean."""
    with ThreadPoolExecutor(min(os.cpu_count() or 1, len(folds))) as pool:
        try:
            models = list(pool.map(lambda fold: lessons.train(fold, *pace), folds))
        finally:
            lessons.stopped = True  # as after Ctrl-C
    return [lessons.pack(each, _LEAST_WEIGHT) for each in (*([m] for m in models), models)]


def _tokens(sentences: Sequence[GoldSentence]) -> Counter[tuple[str, Reading]]:
    """Each word, and each token of several words too."""

    def each() -> Iterator[tuple[str, Reading]]:
        for sentence in sentences:
            yield from words_of(sentence)
            yield from (token for token in sentence if token[1].words)

    return Counter(each())
