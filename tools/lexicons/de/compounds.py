"""The parts of compounds, learned from the compounds in use.

A modifier is a noun with a linking element, a verb stem or an adjective that the frequency list
shows before several nouns. A head is a noun that is no compound itself. A short noun must also be
the head of listed compounds, or every word in -ion and -ist would split.
"""

import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator

from tools.lexicons.de.nouns import Noun
from tools.lexicons.de.sources import CAPITALISED, frequent, rank
from tools.lexicons.de.spelling import lower
from tools.lexicons.de.verbs import Verb, stem_of

_ALWAYS_S = re.compile(r"...(ung|heit|keit|schaft|ion|ität|ling|tum)$")
_SUFFIX_LIKE = {"ion", "gen", "ei", "ade", "ese", "ose", "ode", "ern", "ren", "tion", "ente", "age"}
# Modifiers that are no noun, verb stem or adjective, or too short to be learned.
_BOUND = """
ab aero agrar agro all allein alt an anti astro audio auf aus außen auto bei binnen bio brutto
cyber doppel durch ein einzel elektro erst euro ex extra fehl fern foto gegen geo gesamt groß
haupt hinter hoch höchst hydro hyper innen inner inter kardio kleinst ko makro mega mehr meta
mikro mindest mini miss mit mono multi nach nano neben neo netto neuro nicht nieder nord ober öko
öl online ost photo poly post prä pseudo psycho quer rück rund selbst semi sofort sonder sozio
stief sub süd super tele thermo trans über ultra um un unter ur video viel vize vor vorder weiter
west wieder zu zusammen zwischen zwei drei vier fünf sechs sieben acht neun zehn zweit dritt
"""


def _candidates(nouns: dict[str, set[Noun]], verbs: set[Verb], others: set[str]) -> Iterator[str]:
    for lemma, group in nouns.items():
        stem = lower(lemma)
        yield from (stem + link for link in ("", "s", "es", "en", "ens"))
        if stem[-1] in "elr":
            yield from (stem + "n", stem + "ns")
        yield from (stem.removesuffix("e") + link for link in ("", "s"))
        yield from (lower(plural) for noun in group for plural in noun.plurals)
    for verb in verbs:
        yield from (stem_of(verb.infinitive) + link for link in ("", "e"))
    yield from others


def modifiers(nouns: dict[str, set[Noun]], verbs: set[Verb], others: set[str]) -> set[str]:
    """In small letters. `others` are the adjectives and names, which take no linking element."""
    candidates = {w for w in _candidates(nouns, verbs, others) if len(w) > 2 and w.isalpha()}
    heads = {lower(lemma) for lemma in nouns if len(lemma) > 3 and rank(lemma) < 50_000}
    uses = Counter(
        lower(word[:cut])
        for word in {*frequent(CAPITALISED), *nouns}
        for cut in range(3, len(word) - 3)
        if word[cut:] in heads
    )
    found = {word for word in candidates if uses[word] >= {3: 25, 4: 5}.get(len(word), 1)}
    # The frequent nouns are modifiers even where no compound shows it.
    linked = {re.sub(r"(e?n?s|e?n|e|er)$", "", word) for word in found} | found
    for lemma in nouns:
        word = lower(lemma)
        if rank(lemma) < 40_000 and len(word) > 4 and word.isalpha() and word not in linked:
            found.add(word + ("s" if _ALWAYS_S.search(word) else "n" if word[-1] == "e" else ""))
    atoms = set(_BOUND.split())
    for word in sorted(found, key=len):
        if word.islower() and not any(splits(word, atoms, atoms, shortest=4)):
            atoms.add(word)
    return atoms


def splits(
    word: str, firsts: Container[str], heads: Container[str], shortest: int = 3
) -> Iterator[str]:
    """The heads that remain after one or more modifiers."""
    starts = [0]
    for cut in range(2, len(word) - shortest + 1):
        if any(word[start:cut] in firsts for start in starts):
            starts.append(cut)
            if word[cut:] in heads:
                yield word[cut:]


def _paradigms(group: Iterable[Noun], length: int) -> set[tuple[object, ...]]:
    """The nouns without their modifier, which is all but the last `length` letters."""
    return {
        (n.gender, n.genitives, tuple(p[len(n.lemma) - length :].lower() for p in n.plurals))
        for n in group
    }


def noun_heads(nouns: dict[str, set[Noun]], firsts: set[str]) -> tuple[set[str], set[str]]:
    """The lemmas that are heads, and those that a modifier and a head give just as listed."""
    small = {lower(lemma): group for lemma, group in nouns.items() if CAPITALISED.fullmatch(lemma)}
    uses = Counter(
        head
        for word, group in small.items()
        for head in splits(word, firsts, small)
        if {noun.gender for noun in group} <= {noun.gender for noun in small[head]}
    )
    heads: dict[str, str] = {}
    derivable = set()
    for word in sorted(small, key=len):
        lemma = next(iter(small[word])).lemma
        if any(
            _paradigms(small[word], len(head)) <= _paradigms(small[head], len(head))
            for head in splits(word, firsts, heads)
        ):
            derivable.add(lemma)
            continue
        common = min(rank(*noun.forms()) for noun in small[word]) < 120_000
        needed = {2: 10**6, 3: 4, 4: 1}.get(len(word), 0 if common else 1)
        if uses[word] >= needed and word not in _SUFFIX_LIKE:
            heads[word] = lemma
    return set(heads.values()), derivable


def adjective_heads(adjectives: set[str], firsts: set[str]) -> tuple[set[str], set[str]]:
    """The adjectives that end compounds (-frei, -basiert), and the compounds that they end."""
    parts = {word: set(splits(word, firsts, adjectives)) for word in adjectives}
    uses = Counter(head for found in parts.values() for head in found)
    heads = {
        word
        for word in adjectives
        if not parts[word] or uses[word] > 1
        if uses[word] >= (3 if len(word) < 5 else 1)
        or (len(word) > 4 and rank(word, word + "e", word + "en") < 40_000)
    }
    return heads, {word for word, found in parts.items() if found & heads}
