"""How often a word is used, and as what, from spaCy's table of a million Spanish word forms.

The table gives each form a frequency and a Brown cluster: a class of words that occur in the same
contexts. Clusters have no names, so they are labelled here by the words in them whose ending leaves
no doubt (-ción is a feminine noun, -oso an adjective). Any other word then inherits its cluster's
mixture of labels: `problema` sits among masculine nouns, `azul` among adjectives.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from tools.lexicons.es.speller import FEMININE, PLURAL, Speller
from tools.lexicons.es.spelling import feminine, plural
from tools.lexicons.sources import spacy_frequencies, spacy_table, wiktionary

MASCULINE_NOUN, FEMININE_NOUN, PERSON, ADJECTIVE, VERB, PARTICIPLE, NAME = range(7)
Profile = defaultdict[int, float]

# Below this many uses per billion words, a form's cluster is mostly chance.
RELIABLE = 60
# Above this many, a word is a common one.
COMMON = 1500

_INTO_SPANISH = "deu-spa ell-spa fra-spa ita-spa nld-spa pol-spa por-spa swe-spa"
_ADJECTIVE = re.compile(r"(oso|[áéíóú].*ico|[ts]ivo|ble|[^aeiou]ual|ional|ental|iano|ense|eño)$")
_MASCULINE = re.compile(r"(o|aje)$")
_FEMININE = re.compile(r"(ción|sión|dad|(?<!ist)(?<!m)(?<!cid)a)$")


class Usage:
    def __init__(self, speller: Speller) -> None:
        self.counts: dict[str, float] = {
            word: count * 1e3 for word, count in spacy_frequencies("es").items() if word.isalpha()
        }
        self._clusters: dict[str, int] = spacy_table("es_lexeme_cluster")
        self._mixtures = self._label_clusters(speller)

    def is_attested(self, word: str, pos: str) -> bool:
        """Whether Wiktionary translates some noun ("n") or adjective ("adj") by this word."""
        return word in wiktionary(_INTO_SPANISH, translations=True)[pos]

    def count(self, *forms: str) -> float:
        """Uses per billion words."""
        return sum(self.counts.get(form, 0) for form in forms)

    def profile(self, *forms: str) -> Profile:
        """The share of each label among the forms; all zero when none has a cluster."""
        shares: Profile = defaultdict(float)
        # The root keeps one very common form from hiding the others.
        weights = {f: self.count(f) ** 0.4 for f in forms if self._cluster(f) in self._mixtures}
        for form, weight in weights.items():
            for label, share in self._mixtures[self._cluster(form)].items():
                shares[label] += share * weight / sum(weights.values())
        return shares

    def nominal_share(self, *forms: str) -> float:
        profile = self.profile(*forms)
        return sum(profile[x] for x in (MASCULINE_NOUN, FEMININE_NOUN, PERSON, ADJECTIVE))

    def _cluster(self, form: str) -> int:
        return self._clusters.get(form, 0) if self.count(form) >= RELIABLE else 0

    def _label_clusters(self, speller: Speller) -> dict[int, dict[int, float]]:
        votes: dict[int, Counter[int]] = defaultdict(Counter)
        labels: dict[str, set[int | None]] = defaultdict(set)
        for forms, label in _evident_labels(speller):
            for form in forms:
                labels[form].add(label)
        for word in self.counts:
            if word.istitle() and word.lower() not in speller.forms:
                labels[word].add(NAME)
            elif word.istitle():
                labels[word] = labels[word.lower()]
        for form, found in labels.items():
            (label, *others) = found or [None]
            if label is not None and not others and self._cluster(form):
                # Only a third of all adjectives, and few persons, have a telling ending.
                scale = {ADJECTIVE: 2, PERSON: 3}.get(label, 1)
                votes[self._cluster(form)][label] += scale * round(self.count(form) ** 0.4)
        return {
            cluster: {label: n / tally.total() for label, n in sorted(tally.items())}
            for cluster, tally in votes.items()
        }


def _evident_labels(speller: Speller) -> Iterator[tuple[Iterable[str], int | None]]:
    """Groups of forms with their label, or None when the ending does not tell."""
    for forms in speller.verbs.values():
        participles = {form for form in forms if re.search("[aií]d[oa]s?$", form)}
        yield participles, PARTICIPLE
        yield forms - participles, VERB
    for word, entries in speller.headwords.items():
        for flags in entries:
            if not word.islower() or not flags & {FEMININE, PLURAL}:
                continue
            forms = {word, plural(word)}
            if FEMININE in flags:
                forms |= {feminine(word), feminine(word) + "s"}
            if word.endswith("ble") or (FEMININE in flags and _ADJECTIVE.search(word)):
                yield forms, ADJECTIVE
            elif FEMININE in flags:
                yield forms, PERSON if re.search("(ólogo|grafo|[^d]ero)$", word) else None
            elif _MASCULINE.search(word):
                yield forms, MASCULINE_NOUN
            elif _FEMININE.search(word):
                yield forms, FEMININE_NOUN
            else:
                yield forms, ADJECTIVE if _ADJECTIVE.search(word) else None
