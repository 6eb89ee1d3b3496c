"""Choose the nouns and adjectives of the lexicon, and say which of them have a feminine.

The speller's headwords come first. Words that it lacks (loans, new coinages) are taken from the
frequency table if they are common, inflect, and are no misspelling of a known word.
"""

import re
from collections import defaultdict
from collections.abc import Iterator

from tools.lexicons.es.speller import FEMININE, PLURAL, Speller
from tools.lexicons.es.spelling import SPANISH, feminine, plural, sound, unaccented
from tools.lexicons.es.usage import ADJECTIVE, COMMON, PARTICIPLE, RELIABLE, VERB, Usage
from tools.lexicons.es.verbs import is_disused, nounlike_forms, participle
from tools.lexicons.sources import slips

Word = tuple[str, bool]

_LEARNED = re.compile(
    "(ción|idad|ismo|ista|miento|logía|grafía|itis|osis|[áéíóú][a-z]+ico|ional|[ai]ble|ense|iano)$"
)
_WITH_CLITIC = re.compile("(.+)(me|se|le|nos)")
_LEARNED_THINGS = ("prólogo", "monólogo", "apólogo")
# Forms of haber, estar, poder, ser and ir, whose clusters hold no verb to label them by.
_AUXILIARY = re.compile(
    "hab[ríiée]|hub|hay|h[ae].?$|hemos|est([aá][bdmnrs]|[áé]|oy|uv)|p[ou]d|pued|fu[eéi]|[éí][rb]a"
)


def _is_person(word: str) -> bool:
    return bool(re.search(".(ólogo|ntropo|ósofo|gogo)$", word)) and word not in _LEARNED_THINGS


class Selection:
    """`closed` holds the words of the form lists, which are left out."""

    def __init__(self, speller: Speller, usage: Usage, verbs: set[str], closed: set[str]) -> None:
        self._speller, self._usage, self._verbs, self._closed = speller, usage, verbs, closed
        self._conjugated = {form for verb in verbs for form in nounlike_forms(verb)}
        self._conjugated |= verbs | {participle(verb) for verb in verbs}
        self._sounds: dict[str, float] = defaultdict(float)
        self._broken_off = set()
        for form in speller.forms & usage.counts.keys():
            self._sounds[sound(form)] = max(self._sounds[sound(form)], usage.count(form))
            if usage.count(form) > COMMON and (accent := re.search("[áéíóúñ]", form)):
                self._broken_off.add(form[: accent.start()])

    def words(self) -> list[Word]:
        """A word may come twice: with a feminine (político) and without."""
        return [
            (word, gendered)
            for word, gendered in [*self._listed(), *self._hidden(), *self._new()]
            if len(word) > 2 and SPANISH.fullmatch(word) and word not in self._closed
            if not self._is_verb_with_clitic(word)
            if plural(word) not in self._closed or self._usage.count(word) > COMMON
        ]

    def _listed(self) -> Iterator[Word]:
        for word, entries in self._speller.headwords.items():
            if (
                self._speller.has_feminine(word)
                or _is_person(word)
                or self._has_unlisted_feminine(word)
            ):
                yield word, True
            kinds = {flags & {FEMININE, PLURAL} for flags in entries}
            if {PLURAL} in kinds or (not any(kinds) and self._is_uninflected_noun(word)):
                yield word, False

    def _has_unlisted_feminine(self, word: str) -> bool:
        """The speller has some adjectives as a masculine noun only, or as two nouns."""
        if not word.endswith(("o", "or")) or word.endswith(("ado", "ido")):
            return False
        usage, own, forms = (
            self._usage,
            (word, plural(word)),
            (feminine(word), feminine(word) + "s"),
        )
        adjective = min(usage.profile(*own)[ADJECTIVE], usage.profile(*forms)[ADJECTIVE])
        return adjective > 0.25 and usage.count(*forms) * 15 >= usage.count(*own)

    def _is_uninflected_noun(self, word: str) -> bool:
        """The speller lists without flags both nouns (crisis, país) and stray forms of any kind."""
        if word in self._verbs or _AUXILIARY.match(word):
            return False
        profile = self._usage.profile(word)
        if re.search("(sis|itis|[fgmp]ía|ción|dad|ismo)$", word):
            return profile[VERB] < 0.5
        if re.search("(mente|ient[oa]s)$|^veinti", word) or self._is_plural(word):
            return False
        if len(word) > 5 and self._usage.count(word) >= RELIABLE:
            return profile[VERB] + profile[PARTICIPLE] < 0.4
        return self._usage.nominal_share(word) > 0.35

    def _is_plural(self, word: str) -> bool:
        count = self._usage.count
        return word.endswith("s") and any(
            singular in self._speller.forms and count(singular) * 20 > count(word)
            for singular in (word[:-1], word[:-2])
        )

    def _hidden(self) -> Iterator[Word]:
        """Words that a speller need not list, because a verb has the same form: masacre."""
        speller, usage = self._speller, self._usage
        for verb in self._verbs:
            word = participle(verb)
            if is_disused(verb, speller, usage) and usage.count(word, feminine(word)) > 100:
                yield word, True
            for word in nounlike_forms(verb):
                if word in speller.headwords:
                    continue
                if min(usage.nominal_share(word), usage.nominal_share(word + "s")) > 0.6:
                    yield word, False

    def _new(self) -> Iterator[Word]:
        usage = self._usage
        for word, count in usage.counts.items():
            if count < 15 or not SPANISH.fullmatch(word) or not self._may_be_lemma(word):
                continue
            if word.endswith("ísimo"):
                if count > 100:
                    yield word, True
            elif self._behaves_as_nominal(word) and not self._is_misspelling(word):
                in_use = usage.count(feminine(word), feminine(word) + "s") * 10 > count
                is_gendered = word.endswith("ico") or _is_person(word)
                yield word, is_gendered or (word.endswith(("o", "or", "és")) and in_use)

    def _may_be_lemma(self, word: str) -> bool:
        if word in self._speller.forms or word in self._conjugated or word.endswith("mente"):
            return False
        if word.endswith("a"):
            return self._usage.count(word[:-1] + "o", word[:-1]) * 4 <= self._usage.count(word)
        return not word.endswith("s") or word.endswith(("és", "sis", "itis"))

    def _is_verb_with_clitic(self, word: str) -> bool:
        """An infinitive or an imperative, with voseo too: decirle, decime."""
        if not (host := _WITH_CLITIC.fullmatch(word)) or self._usage.is_attested(word, "n"):
            return False
        is_verb = host[1] in self._verbs or (len(host[1]) > 3 and host[1] + "r" in self._verbs)
        return is_verb and self._usage.count(word + "s") * 20 <= self._usage.count(word)

    def _behaves_as_nominal(self, word: str) -> bool:
        count, plurals = self._usage.count(word), sorted({plural(word), word + "s"} - {word})
        inflects = self._usage.count(*plurals) * 100 > count
        if len(word) > 7 and _LEARNED.search(word) and (inflects or count > 40):
            return True
        share = self._usage.nominal_share(word, *plurals)
        if inflects:
            return (count > 80 and share > 0.6) or (count > COMMON and share > 0.25)
        return count > COMMON and share > 0.6

    def _is_misspelling(self, word: str) -> bool:
        count = self._usage.count
        return (
            (word == unaccented(word) and word in self._speller.unaccented_forms)
            or re.search("(grafia|logia|metria|^s[cpt].*)$", word) is not None
            or self._sounds.get(sound(word), 0) > count(word)
            or count(word.title()) > count(word) * 4
            # The table has pieces of words, cut at an accent (ingl) or before the end (grand).
            or word in self._broken_off
            or count(word + "e", word + "o") > count(word) * 8
            # A slip of the finger is far rarer than the word that was meant.
            or any(count(w) > count(word) * 150 for w in {*slips(word)} & self._speller.forms)
        )
