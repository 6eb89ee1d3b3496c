"""Choose the words of the lexicon, and gather each one's entries.

The speller's headwords come first. Words that it lacks (loans, new coinages, names) are taken from
the frequency table if they are common, inflect, and are no misspelling of a known word.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from tools.lexicons.es import nominals
from tools.lexicons.es.nominals import Use
from tools.lexicons.es.speller import FEMININE, PLURAL, Speller
from tools.lexicons.es.spelling import feminine, plural, sound, unaccented
from tools.lexicons.es.usage import (
    ADJECTIVE,
    FEMININE_NOUN,
    MASCULINE_NOUN,
    NAME,
    PERSON,
    VERB,
    Usage,
)
from tools.lexicons.es.verbs import RARE, find_verbs, telling_forms, verb_stems
from tools.lexicons.packages import Stem

_SPANISH = re.compile("[a-záéíóúüñ]+")
_LEARNED = re.compile(
    "(ción|idad|ismo|ista|miento|logía|grafía|itis|osis|[áéíóú][a-z]+ico|ional|[ai]ble|ense|iano)$"
)
_IRREGULAR_FORM = re.compile(
    "hab[ríié]|hub|hay|h[ae].?$|hemos|est[aáéeuo]|p[ou]d|pued|fu[eéi]|[éí][rb]a"
)
# Uses per billion words that a word needs if the speller lacks it.
COMMON, NAME_COMMON = 1500, 350


class Vocabulary:
    """`closed` holds the forms of the form lists; `corrections` replace a word's derived uses."""

    def __init__(
        self, speller: Speller, usage: Usage, closed: set[str], corrections: Mapping[str, list[Use]]
    ) -> None:
        self._speller, self._usage, self._closed = speller, usage, closed
        self._verbs = find_verbs(speller, usage)
        self._participles = {_participle(verb) for verb in self._verbs if self._verb_count(verb)}
        self._sounds = {sound(form) for form in speller.forms if form in usage.counts}
        self._unaccented = {unaccented(form) for form in speller.forms}
        self.uses: dict[str, list[Use]] = defaultdict(list)
        self._broken_off = {
            word[: found.start()]
            for word in speller.forms
            if usage.count(word) > COMMON and (found := re.search("[áéíóúñ]", word))
        }
        words = [*self._listed_words(), *self._new_words()]
        self._feminines = {feminine(word) for word, gendered in words if gendered}
        for word, gendered in words:
            self._classify(word, gendered)
        self.uses.update(corrections)

    def _verb_count(self, verb: str) -> float:
        return self._usage.count(*telling_forms(verb))

    def _listed_words(self) -> Iterator[tuple[str, bool]]:
        for word, entries in self._speller.headwords.items():
            if not _SPANISH.fullmatch(word) or word in self._closed or len(word) < 3:
                continue
            if any(FEMININE in flags for flags in entries):
                yield word, True
            if any(PLURAL in flags and FEMININE not in flags for flags in entries):
                yield word, False
            elif not any(flags & {FEMININE, PLURAL} for flags in entries):
                if word not in self._verbs and self._is_uninflected_noun(word):
                    yield word, False

    def _is_uninflected_noun(self, word: str) -> bool:
        """The speller lists without flags both nouns (crisis, país) and stray forms of any kind."""
        if _IRREGULAR_FORM.match(word):
            return False
        if re.search("(sis|itis|[fgmp]ía|ción|dad|ismo)$", word):
            return self._usage.profile(word)[VERB] < 0.5
        if word.endswith("mente") or {word[:-1], word[:-2]} & self._singulars(word):
            return False
        return self._nominal_share(word) > 0.5

    def _singulars(self, word: str) -> set[str]:
        """The words that this one could be the plural of, if they are in comparable use."""
        found = {word[:-1], word[:-2]} if word.endswith("s") else set()
        count = self._usage.count
        return {w for w in found if w in self._speller.forms and count(w) * 20 > count(word)}

    def _nominal_share(self, *forms: str) -> float:
        profile = self._usage.profile(*forms)
        return sum(profile[x] for x in (MASCULINE_NOUN, FEMININE_NOUN, PERSON, ADJECTIVE))

    def _is_new(self, word: str) -> bool:
        if unaccented(word) in self._unaccented or sound(word) in self._sounds:
            return False
        count = self._usage.count(word)
        if self._usage.count(word.title()) > count * 4:
            return False
        # The table has pieces of words, cut at an accent (ingl) or before the last letter (grand).
        if word in self._broken_off or self._usage.count(word + "e", word + "o") > count * 8:
            return False
        # A slip of the finger is far rarer than the word that was meant.
        return not any(
            other in self._speller.forms and self._usage.count(other) > count * 150
            for other in _slips(word)
        )

    def _new_words(self) -> Iterator[tuple[str, bool]]:
        usage = self._usage
        conjugated = {form for verb in self._verbs for form in _nounlike_forms(verb)}
        for word, count in usage.counts.items():
            if count < 15 or len(word) < 3 or not _SPANISH.fullmatch(word) or word in conjugated:
                continue
            if word in self._speller.forms or word.endswith("mente") or word in self._closed:
                continue
            if word.endswith("s") and not word.endswith(("és", "sis", "itis")):
                continue
            if word.endswith("a") and usage.count(word[:-1] + "o", word[:-1]) * 4 > count:
                continue
            if word.endswith("ísimo"):
                if count > 100:
                    yield word, True
                continue
            plurals = {plural(word), word + "s"} - {word}
            inflects = usage.count(*plurals) * 100 > count
            share = self._nominal_share(word, *sorted(plurals))
            learned = len(word) > 7 and _LEARNED.search(word) and (inflects or count > 40)
            if learned or (share > 0.6 and count > (80 if inflects else COMMON)):
                if self._is_new(word):
                    two_genders = re.search("(o|or|és)$", word) and (
                        usage.count(feminine(word), feminine(word) + "s") * 10 > count
                        or word.endswith("ico")
                    )
                    yield word, bool(two_genders)

    def _classify(self, word: str, gendered: bool) -> None:
        if gendered:
            uses = nominals.gendered_uses(word, self._usage, word in self._participles)
            if word.endswith("ísimo"):
                uses = [Use("AA")]
            elif word.endswith("nte"):
                uses = []
                self.uses[word] += nominals.plain_uses(word, self._usage, is_agent=True)
            self.uses[word] += uses
            if feminine(word) not in self._closed:
                self.uses[feminine(word)] += nominals.feminine_uses(
                    feminine(word), self._usage, uses
                )
        elif word in self._participles and self._nominal_share(word, word + "s") < 0.3:
            self.uses[word].append(Use("M", 1 if self._usage.count(word) < COMMON else 2))
        elif word in self._feminines:
            share = self._usage.profile(word, word + "s")[FEMININE_NOUN]
            self.uses[word].append(Use("F", 0 if share > 0.4 or not self._usage.count(word) else 1))
        else:
            stem = re.sub("(a|ie|e|ye)nte$", "", word)
            is_agent = any(stem + end in self._verbs for end in ("ar", "er", "ir"))
            self.uses[word] += nominals.plain_uses(word, self._usage, is_agent)

    def nominals(self, kinds: set[str]) -> Iterator[Stem]:
        for word, uses in self.uses.items():
            for kind in kinds & {use.kind for use in uses}:
                weight = min(use.weight for use in uses if use.kind == kind)
                yield from nominals.stems(word, Use(kind, weight), self._usage)

    def verbs(self) -> Iterator[Stem]:
        """All but the disused verbs that would only clutter a common word: mesa, perar."""
        for verb in self._verbs:
            count = self._verb_count(verb)
            rivals = [form for form in _nounlike_forms(verb) if self.uses.get(form)]
            rival_count = self._usage.count(*rivals)
            if count < 30 and rival_count > 300 * max(count, 1):
                continue
            weight = 0 if count >= RARE and rival_count < 50 * count else 1 if count else 2
            yield from verb_stems(verb, self._speller, weight)

    def adverbs(self) -> Iterator[Stem]:
        """The adverbs in -mente that are in use. The grammar forms any other, at a weight."""
        for word in {*self._speller.headwords, *self._usage.counts}:
            base = word.removesuffix("mente")
            if base == word or len(base) < 3 or not _SPANISH.fullmatch(word):
                continue
            if word in self._speller.headwords:
                if frozenset() in self._speller.headwords[word]:
                    yield Stem(word, "Adverb")
            elif base in self._speller.forms and self._usage.count(word) > 100:
                if not base.endswith(("o", "s")) and word not in self._speller.forms:
                    yield Stem(word, "Adverb")

    def names(self) -> Iterator[Stem]:
        """Words that are mostly capitalised; one that is also a common word needs a name's company."""
        usage = self._usage
        for word in {*self._speller.headwords, *usage.counts}:
            lower = word.lower()
            if len(word) < 2 or word == lower or not _SPANISH.fullmatch(lower):
                continue
            if lower in self._closed or re.fullmatch("[IVXL]+", word):
                continue
            count, common = usage.count(word), unaccented(lower) in self._unaccented
            if word in self._speller.headwords:
                yield Stem(word, "Name", weight=int(usage.count(lower) > count))
            elif word.isupper():
                others = usage.count(lower, word.title())
                if count > NAME_COMMON * 2 and count > 2 * others and not common:
                    yield Stem(word, "Name")
            elif count > NAME_COMMON and word.istitle() and count > usage.count(word.upper()):
                if not common and count > 2 * usage.count(lower):
                    yield Stem(word, "Name")
                elif usage.profile(word)[NAME] > 0.6 and count > usage.count(lower):
                    yield Stem(word, "Name")


def _participle(verb: str) -> str:
    if verb.endswith(("eer", "aer", "ír")):
        return verb[:-2] + "ído"
    return verb[:-2] + ("ado" if verb.endswith("ar") else "ido")


def _nounlike_forms(verb: str) -> list[str]:
    return [verb, _participle(verb), *(verb[:-2] + end for end in ("a", "e", "o"))]


def _slips(word: str) -> Iterator[str]:
    """The words one letter away."""
    for at in range(len(word) + 1):
        head, tail = word[:at], word[at:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        for letter in "abcdefghijlmnopqrstuvyzáéíóú":
            yield head + letter + tail
            yield head + letter + tail[1:]
