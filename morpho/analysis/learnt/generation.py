"""The forms of a lemma. Candidates come from the treebank, from the lexicons and from analogy.

A candidate counts if analysis gives it the lemma. Where there are many, only those whose letters
suit the query best are analysed. Forms are ranked by the analysis, and by how usual their edit is.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from heapq import nlargest

from morpho import notation
from morpho.analysis import queries
from morpho.analysis.edits import Edit
from morpho.analysis.learnt._evidence import gather, letter_features
from morpho.analysis.learnt.analysis import Analysis
from morpho.analysis.learnt.inventory import reading_of
from morpho.analysis.learnt.memory import LONGEST_LEMMA_ENDING
from morpho.analysis.learnt.sources import MOST_FORMS
from morpho.analysis.reading import GUESS_WEIGHT, Forms, Reading
from morpho.cache import Memo

_MOST_SEEN = 12
# The candidates that are analysed for one tag, and for at most so many tags.
_FOR_A_TAG, _MOST_TAGS = 10, 40
# A lemma's vote for its edit grows with each letter of the ending that it shares, and shrinks with
# each feature in which its tag differs from the one that is asked for; less so for
# one that belongs to the lemma, such as a noun's gender.
_PER_LETTER, _PER_FEATURE, _PER_LEXICAL, _LEAST_NEARNESS = 4.0, 0.005, 0.05, 1e-5
# The share of the votes that any form has; and that in a cell of which the treebank says nothing.
# A listed form is so many times likelier.
_UNUSUAL, _UNTAUGHT, _LISTED = 0.007, 0.5, 6
_PER_EXTRA_LETTER, _CLEAR = 0.7, 0.3
# In a paradigm, a reading needs this much of the chance of its form's best one, and what it says of
# the lemma needs this much of the support of the best. A form may weigh this much in its cell.
_OF_FORM, _OF_PARADIGM, _HEAVIEST = 0.1, 0.3, 2.5
_OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")


class _Usual(dict[str, float]):
    """How usual each form is for a cell. Any other form has the `floor`."""

    floor = 0.0

    def __missing__(self, form: str) -> float:
        return self.floor


class Generation:
    def __init__(self, analysis: Analysis, report_cut: Callable[[str], None]) -> None:
        self._analysis, self._memory, self._report_cut = analysis, analysis.memory, report_cut
        self._inventory = analysis.reader.inventory
        self._paradigms = Memo(self._listed_forms, 200, len)
        self._usual = Memo[tuple[str, str], _Usual](lambda cell: self._by_analogy(*cell), 200)
        self._fitting = Memo(self._fitting_tags, 2_000, len)
        self._near = Memo(self._near_labels, 2_000, len)

    def forms(self, lemma: str, tag: str, exact: bool = False) -> Forms:
        """Those that are listed or seen. Without `exact`, the tag may be partial."""
        seen = [form for form, _, _ in self._memory.forms(lemma)]
        found = [
            (form, reading)
            for form in dict.fromkeys([*seen, *self._candidates(lemma, tag)])
            for reading in self._analysis.readings(form, False, False)
            if reading.lemma == lemma and (not reading.words or reading.tag == tag)
        ]
        if (whole := [pair for pair in found if pair[1].tag == tag]) or exact:
            return self._ranked(lemma, whole)
        return self._ranked(lemma, queries.select(self._of_one_word(found), tag, {}))

    def guesses(self, lemma: str, tag: str) -> Forms:
        """The best form for a whole tag, or else for each tag that the lemma may have."""
        found = ((self._guess(lemma, each), each) for each in self._tags_of(lemma, tag))
        return [
            (form, reading_of(form, lemma, each, GUESS_WEIGHT, "guess"))
            for form, each in found
            if form
        ]

    def _candidates(self, lemma: str, tag: str) -> list[str]:
        """Forms that a lexicon may have for the lemma. It need not know that they belong to it."""
        tags = self._fitting[tag] or [tag]
        votes = self._usual[lemma, tags[0] if len(tags) == 1 else ""]
        usual = nlargest(3 * _FOR_A_TAG * len(tags), votes, key=votes.__getitem__)
        listed = [form for form in usual if self._analysis.sources.entries[form]]
        # Where paradigms are vast, it is much quicker to believe a form that is clearly right.
        if tags == [tag] and self._memory.has_vast_paradigms:
            chances = (self._chance(form, lemma, tag) for form in listed[:_FOR_A_TAG])
            if any(chance >= _CLEAR for chance in chances):
                return listed[:_FOR_A_TAG]
        forms, is_cut = self._paradigms[lemma]
        forms, most = (
            list(dict.fromkeys([*listed, *forms])),
            _FOR_A_TAG * min(len(tags), _MOST_TAGS),
        )
        if is_cut and not tag:
            self._report_cut(lemma)
        if not tag or len(forms) <= most:
            return forms
        share, labels = self._analysis.reader.tags.share, list(map(self._nearest, tags))

        def score(form: str) -> float:
            chance = share(letter_features(self._memory.lower(form)), labels)
            return chance * votes[form] * _PER_EXTRA_LETTER ** len(form)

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
        if len(fitting := self._fitting[tag]) < 2:
            return fitting or [tag] * self._inventory.may_have(tag)
        # What does not vary within a paradigm is taken from the lemma's own likeliest reading.
        kins = list(map(self._memory.kin, fitting))
        votes = defaultdict[str, float](float)
        for choice in self._analysis.choices[lemma]:
            votes[self._memory.kin(choice.label)] += choice.chance * (choice.lemma == lemma)
        kin = max(
            sorted({*kins}), key=lambda k: (k.startswith(_OPEN_CLASSES), votes[k], kins.count(k))
        )
        return [each for each, its in zip(fitting, kins, strict=True) if its == kin]

    def _guess(self, lemma: str, tag: str) -> str:
        analysis, usual, label = self._analysis, self._usual[lemma, tag], self._nearest(tag)

        def score(form: str) -> float:
            evidence = gather(form, analysis.sources, self._memory)
            chance = analysis.reader.chance(evidence, lemma, label) + 1e-6
            return chance * usual[form] * (_LISTED if evidence.is_listed else 1)

        forms = [*nlargest(_FOR_A_TAG, usual, key=usual.__getitem__), *self._candidates(lemma, tag)]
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

    def _by_analogy(self, lemma: str, tag: str) -> _Usual:
        """Each form's share of the votes of the lemmas that end alike, for one tag or for any."""
        key, near = self._memory.lower(lemma), self._near[tag]
        votes = defaultdict[tuple[Iterable[str], bool], float](float)
        for size in range(min(len(key), LONGEST_LEMMA_ENDING) + 1):
            for row in self._memory.get("g" + key[len(key) - size :]) or ():
                if nearness := near.get(row[4]):
                    vote = row[5] * nearness * _PER_LETTER**size
                    votes[tuple(row[:4]), nearness > _PER_FEATURE] += vote
        found, in_cell = _Usual(), 0.0
        for (texts, is_in_cell), vote in votes.items():
            if (edit := Edit(*texts)).fits(key):
                keeps_case = len(lemma) == len(key) and not edit.new_head
                found[edit.apply(lemma if keeps_case else key)] += vote
                in_cell += vote * is_in_cell
        total = sum(found.values())
        found.floor = _UNUSUAL + _UNTAUGHT * (1 - in_cell / (total or 1)) ** 2
        found.update({form: vote / total + found.floor for form, vote in found.items()})
        return found

    def _fitting_tags(self, tag: str) -> list[str]:
        if tag in self._inventory.numbers:
            return [tag]
        cells = ((name, reading_of("", "", name, 0, "")) for name in self._inventory.tags)
        return [cell[0] for cell in cells if queries.select([cell], tag, {})]

    def _near_labels(self, tag: str) -> dict[int, float]:
        numbers = self._inventory.numbers
        found = {
            numbers[name]: self._nearness(tag, name) if tag else 1 for name in self._inventory.tags
        }
        least = _LEAST_NEARNESS * max(found.values(), default=0)
        return {label: nearness for label, nearness in found.items() if nearness > least}

    def _nearest(self, tag: str) -> int:
        if tag in self._inventory.numbers:
            return self._inventory.numbers[tag]
        return max(self._near[tag], key=self._near[tag].__getitem__, default=0)

    def _nearness(self, tag: str, other: str) -> float:
        ours, theirs = notation.ud_parts(tag), notation.ud_parts(other)
        if ours[0] != theirs[0] and {ours[0], theirs[0]} != {"NOUN", "PROPN"}:
            return 0.0
        names = {part.partition("=")[0] for part in {*ours[1:]} ^ {*theirs[1:]}}
        lexical = sum((ours[0], name) in self._memory.lexical for name in names)
        others = len(names) - lexical
        return _PER_LEXICAL ** (lexical + (ours[0] != theirs[0])) * _PER_FEATURE**others
