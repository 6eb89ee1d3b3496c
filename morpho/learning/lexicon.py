"""Learns the classifiers that answer in a treebank's tags.

A lexicon that knew every training word would mislead whatever is trained beside it. So the treebank
is cut into folds. The evidence on a word comes from the other folds, and each fold is read by
classifiers that never saw it. The stored classifiers are the mean of all these.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from os.path import commonprefix
from typing import Any

from morpho.analysis.learnt._classifier import Lessons, Trained
from morpho.analysis.learnt._evidence import Evidence, gather
from morpho.analysis.learnt.analysis import LEAST_WEIGHED, as_opinion
from morpho.analysis.learnt.inventory import Inventory, label_of
from morpho.analysis.learnt.memory import Memory
from morpho.analysis.learnt.sources import Sources
from morpho.analysis.learnt.storage import Weights, sections
from morpho.analysis.reading import Reading
from morpho.disambiguation.candidates._kernel import NO_LEMMA
from morpho.disambiguation.candidates.gold import GoldSentence, words_of
from morpho.files.container import Bytes
from morpho.learning.alignment import align
from morpho.learning.memory import Word, habits, remember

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
        self,
        folds: Sequence[Sequence[GoldSentence]],
        sources: Sources,
        progress: Callable[[str], None],
    ) -> None:
        self._lexicons, self._sources = sources.lexicons, sources
        tokens = [_tokens(fold) for fold in folds]
        self._habits = habits({(r.lemma, r.tag) for each in tokens for _, r in each if not r.words})
        self._lower = cache(Memory(self._habits.get).lower)
        self._uses = [self._count(each) for each in tokens]
        everything = sum(self._uses, Counter[_Use]())
        self.inventory = Inventory(sorted({label for _, _, label in everything}))
        progress("comparing the treebank with the lexicons")
        self._part_uses = Counter[str]()
        self._meant = self._align(list(everything))
        self._words = {use: self._word(*use) for use in everything}
        listed = [entries for use in everything if (entries := self._sources.entries[use[0]])]
        # A list of bare words says little, so a word's siblings are looked for in it.
        bare = sum(not any(entry.kind for entry in entries) for entries in listed)
        self._is_bare = bare > _BARE_SHARE * len(listed)
        self._rests = [everything - uses or uses for uses in self._uses] + [everything]
        labels = self.inventory.whole, self.inventory.factored, self.inventory.factored
        self._lessons = list(map(Lessons, labels, (True, False, False)))
        self._evidence = []
        for fold in range(len(folds)):
            progress(f"gathering evidence: {fold + 1} of {len(folds)}")
            self._evidence.append(self._prepare(fold))
        progress("learning the tags and lemmas")
        self._trained = self._train()

    def sections(self, without: int = -1) -> dict[str, Bytes | None]:
        """Those of the language; or of what it would be `without` one fold."""
        table = self._table(without, whole=True)
        containers = [lexicon.container for lexicon in self._lexicons]
        return sections(self.inventory.names, self._weights(without), table, containers)

    def opinions(self, fold: int) -> dict[str, list[Reading]]:
        """What a tagger would hear of a fold's words, if they were new text."""
        reader, evidence = self._weights(fold).reader(self.inventory), self._evidence[fold]
        found = {}
        while evidence:
            form, each = evidence.popitem()
            found[form] = as_opinion(form, reader.choices(self._lower(form), each, LEAST_WEIGHED))
        return found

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
        for number in range(len(self._lexicons)):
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
        return Word(cased, lemma, self.inventory.numbers[label], stem)

    def _table(self, without: int, whole: bool) -> dict[str, Any]:
        words = Counter[Word]()
        for use, count in self._rests[without].items():
            words[self._words[use]] += count
        return remember(words, self.inventory.names, self._habits, whole, self._is_bare)

    def _prepare(self, fold: int) -> dict[str, Evidence]:
        memory, evidence = Memory(self._table(fold, whole=False).get), dict[str, Evidence]()
        tags, translations, lemmas = self._lessons
        for use in self._uses[fold]:
            form, lemma, label = use[0], use[1], self.inventory.numbers[use[2]]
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

    def _train(self) -> list[list[Trained]]:
        # A fold that holds the whole treebank cannot be left out.
        folds = [-1 if self._rests[n] is uses else n for n, uses in enumerate(self._uses)]
        with ThreadPoolExecutor(min(os.cpu_count() or 1, len(folds))) as pool:
            try:
                tasks = [
                    [pool.submit(each.train, fold, *pace) for fold in folds]
                    for each, pace in zip(self._lessons, _PACES, strict=True)
                ]
                return [[task.result() for task in each] for each in tasks]
            finally:
                for lessons in self._lessons:
                    lessons.stopped = True

    def _weights(self, without: int) -> Weights:
        return Weights(
            *(
                lessons.pack(models if without < 0 else [models[without]], _LEAST_WEIGHT)
                for lessons, models in zip(self._lessons, self._trained, strict=True)
            )
        )


def _tokens(sentences: Sequence[GoldSentence]) -> Counter[tuple[str, Reading]]:
    """Each word, and each token of several words too."""

    def each() -> Iterator[tuple[str, Reading]]:
        for sentence in sentences:
            yield from words_of(sentence)
            yield from (token for token in sentence if token[1].words)

    return Counter(each())
