"""The forms of a lemma. Candidates come from the treebank, from the lexicons and from analogy.

A candidate counts if analysis gives it the lemma. Where there are many, only those whose letters
suit the query best are analysed. Forms are ranked by the analysis, and by how usual their edit is.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from heapq import nlargest

from morpho import notation
from morpho.analysis import queries
from morpho.analysis.learnt._evidence import gather, letter_features
from morpho.analysis.learnt.analogy import Analogy
from morpho.analysis.learnt.analysis import Analysis
from morpho.analysis.learnt.inventory import reading_of
from morpho.analysis.learnt.sources import MOST_FORMS
from morpho.analysis.reading import GUESS_WEIGHT, Forms, Reading
from morpho.cache import Memo

_MOST_SEEN = 12
# The candidates that are analysed for one tag, and for at most so many tags.
_FOR_A_TAG, _MOST_TAGS = 10, 40
# A listed form is so many times likelier than another, and a longer one is less likely.
_LISTED, _PER_LETTER = 6, 0.7
# A form with this chance of a lemma and tag is clearly right.
_CLEAR = 0.3
# In a paradigm, a reading needs this much of the chance of its form's best one, and what it says of
# the lemma needs this much of the support of the best. A form may weigh this much in its cell.
_OF_FORM, _OF_PARADIGM, _HEAVIEST = 0.1, 0.3, 2.5
_OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")


class Generation:
    def __init__(self, analysis: Analysis, report_cut: Callable[[str], None]) -> None:
        self._analysis, self._memory, self._report_cut = analysis, analysis.memory, report_cut
        self._inventory = analysis.reader.inventory
        self._analogy = Analogy(self._memory, self._inventory)
        self._usual = self._analogy.usual
        self._paradigms = Memo(self._listed_forms, 200, len)
        self._fitting = Memo(self._fitting_tags, 2_000, len)

    def forms(self, lemma: str, tag: str, exact: bool = False) -> Forms:
        """Those that are listed or seen. Without `exact`, the tag may be partial."""
        if exact or self._may_be_whole(tag):
            found = self._confirmed(lemma, self._candidates(lemma, [tag]))
            whole = [pair for pair in found if pair[1].tag == tag]
            if whole or exact or self._fitting[tag] in ([], [tag]):
                return self._ranked(lemma, whole)
        found = self._confirmed(lemma, self._candidates(lemma, self._fitting[tag] if tag else []))
        single = [pair for pair in found if not pair[1].words]
        return self._ranked(lemma, queries.select(self._of_one_word(single), tag, {}))

    def guesses(self, lemma: str, tag: str) -> Forms:
        """The best form for a whole tag, or else for each tag that the lemma may have."""
        found = ((self._guess(lemma, each), each) for each in self._tags_of(lemma, tag))
        return [
            (form, reading_of(form, lemma, each, GUESS_WEIGHT, "guess"))
            for form, each in found
            if form
        ]

    def _may_be_whole(self, tag: str) -> bool:
        """A bare part of speech asks for all its forms, even if some words have no features."""
        if not tag or (tag == notation.part_of_speech(tag) and self._fitting[tag][1:]):
            return False
        return tag in self._inventory.numbers or not self._fitting[tag]

    def _confirmed(self, lemma: str, candidates: list[str]) -> Forms:
        seen = [form for form, _, _ in self._memory.forms(lemma)]
        return [
            (form, reading)
            for form in dict.fromkeys([*seen, *candidates])
            for reading in self._analysis.readings(form, False, False)
            if reading.lemma == lemma
        ]

    def _candidates(self, lemma: str, tags: list[str]) -> list[str]:
        """Listed forms that may be the lemma's with these tags, or with any."""
        tag = tags[0] if len(tags) == 1 else ""
        most = _FOR_A_TAG * min(len(tags) or _MOST_TAGS, _MOST_TAGS)
        votes = self._usual[lemma, tag]
        usual = nlargest(3 * most, votes, key=votes.__getitem__)
        listed = [form for form in usual if self._analysis.sources.entries[form]]
        # Where paradigms are vast, it is much quicker to believe a form that is clearly right.
        is_vast = tag and self._memory.has_vast_paradigms
        if is_vast and any(self._chance(form, lemma, tag) >= _CLEAR for form in listed[:most]):
            return listed[:most]
        paradigm, is_cut = self._paradigms[lemma]
        forms = list(dict.fromkeys([*listed, *paradigm]))
        if is_cut and not tags:
            self._report_cut(lemma)
        if not tags or len(forms) <= most:
            return forms
        share, labels = self._analysis.reader.tags.share, list(map(self._analogy.nearest, tags))

        def score(form: str) -> float:
            chance = share(letter_features(self._memory.lower(form)), labels)
            return chance * votes[form] * _PER_LETTER ** len(form)

        return nlargest(most, forms, key=score)

    def _listed_forms(self, lemma: str) -> tuple[list[str], bool]:
        """Those of the lexicons' lemmas for this one, and whether they were cut short."""
        sources = self._analysis.sources
        words = [lemma, *(form for form, _, _ in self._memory.forms(lemma)[:_MOST_SEEN])]
        stems = dict.fromkeys([lemma, *(e.stem for word in words for e in sources.entries[word])])
        paradigms = list(map(sources.paradigm, stems))
        # A name that is spelled like the lemma has a paradigm of its own.
        is_name = lemma[:1].isupper()
        forms = [form for each in paradigms for form in each if is_name or not form[:1].isupper()]
        return forms, any(len(each) >= MOST_FORMS for each in paradigms)

    def _of_one_word(self, found: Forms) -> Forms:
        """Without the readings that are unlikely, or at odds with the rest of the paradigm."""
        kin, votes = self._memory.kin, defaultdict[str, float](float)
        shares = [self._share(*pair) for pair in found]
        for (_, reading), share in zip(found, shares, strict=True):
            votes[kin(reading.tag)] += min(share, 1)
        least = _OF_PARADIGM * max(votes.values(), default=0)
        return [
            pair
            for pair, share in zip(found, shares, strict=True)
            if share > 1 or (share >= _OF_FORM and votes[kin(pair[1].tag)] >= least)
        ]

    def _share(self, form: str, reading: Reading) -> float:
        """Its chance beside that of the form's best reading; more than 1 if it is beyond doubt."""
        choices = [each for each in self._analysis.choices[form] if each.lemma == reading.lemma]
        own = [each for each in choices if each.label == reading.tag]
        if reading.source == "corpus" or not own or own[0].is_own:
            return 2
        return own[0].chance / choices[0].chance

    def _tags_of(self, lemma: str, tag: str) -> list[str]:
        if not self._analysis.choices[lemma]:
            return []
        if self._may_be_whole(tag):
            return [tag] * self._inventory.may_have(tag)
        fitting = self._fitting[tag]
        # What does not vary within a paradigm is taken from the lemma's own likeliest reading.
        kins = list(map(self._memory.kin, fitting))
        votes = defaultdict[str, float](float)
        for choice in self._analysis.choices[lemma]:
            votes[self._memory.kin(choice.label)] += choice.chance * (choice.lemma == lemma)
        kin = max(
            sorted({*kins}),
            key=lambda k: (k.startswith(_OPEN_CLASSES), votes[k], kins.count(k)),
            default="",
        )
        return [each for each, its in zip(fitting, kins, strict=True) if its == kin]

    def _guess(self, lemma: str, tag: str) -> str:
        analysis, usual, label = self._analysis, self._usual[lemma, tag], self._analogy.nearest(tag)

        def score(form: str) -> float:
            evidence = gather(form, analysis.sources, self._memory)
            chance = analysis.reader.chance(evidence, lemma, label) + 1e-6
            return chance * usual[form] * (_LISTED if evidence.is_listed else 1)

        forms = [
            *nlargest(_FOR_A_TAG, usual, key=usual.__getitem__),
            *self._candidates(lemma, [tag]),
        ]
        return max(dict.fromkeys(forms), key=score, default="")

    def _ranked(self, lemma: str, found: Forms) -> Forms:
        """By tag, and the forms of one tag by how likely each is to be the one that is meant."""
        cells = defaultdict[str, Forms](list)
        for pair in found:
            cells[pair[1].tag].append(pair)
        ranked = []
        for tag, pairs in sorted(cells.items()):
            scores = self._scores(lemma, tag, [form for form, _ in pairs])
            for form, reading in sorted(pairs, key=lambda pair: -scores[pair[0]]):
                weight = math.ceil(10 * math.log(max(scores.values()) / scores[form])) / 10
                if weight <= _HEAVIEST or reading.source == "corpus":
                    ranked.append((form, reading._replace(weight=weight)))
        return ranked

    def _scores(self, lemma: str, tag: str, forms: list[str]) -> dict[str, float]:
        if len(forms) == 1:
            return {forms[0]: 1.0}
        scores, usual = defaultdict[str, float](float), self._usual[lemma, tag]
        for form in forms:
            scores[form] = (self._chance(form, lemma, tag) + 1e-3) * usual[form]
        for form, label, count in self._memory.forms(lemma):
            if self._inventory.names[label] == tag:
                scores[form] += count
        return scores

    def _chance(self, form: str, lemma: str, tag: str) -> float:
        return sum(
            each.chance for each in self._analysis.choices[form] if each[1:3] == (lemma, tag)
        )

    def _fitting_tags(self, tag: str) -> list[str]:
        """The treebank's tags that have every part of this one."""
        cells = ((name, reading_of("", "", name, 0, "")) for name in self._inventory.tags)
        return [cell[0] for cell in cells if queries.select([cell], tag, {})]
