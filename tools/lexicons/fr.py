"""Derive the French lemma lists: `python -m tools.lexicons.fr`.

The Dicollecte dictionary states each word's part of speech and gender. Its flags say whether it has
a feminine or a plural in x; the class that makes those forms is found by trial.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from tools.lexicons import classes
from tools.lexicons.classes import Candidate
from tools.lexicons.hunspell import Affixes
from tools.lexicons.packages import Stem
from tools.lexicons.sources import LEXICONS, speller, wordfreq, words

_WORD = re.compile(r"[A-Za-zÀ-ž]+(?:[-'][A-Za-zÀ-ž]+)*")
_GENDERS = {"is:mas": "M", "is:fem": "F"}
_NUMBERS = {"is:inv": "Same", "is:sg": "Singular", "is:pl": "Plural"}
# The endings of adjectives with a class of their own, and how many letters that class supplies.
_ADJECTIVE_CLASSES = [
    ("(?<!gu)", "Adj", 0), ("eau", "AdjEau", 3), ("teur", "AdjRice", 3), ("eur", "AdjEuse", 3),
    ("c", "AdjQue", 1), ("gu", "AdjGu", 1), ("al", "AdjX", 0), ("[lnst]", "AdjDoubling", 0),
]  # fmt: skip
# The circumflex tells these from other words, so the spelling of 1990 keeps it.
_KEEP_CIRCUMFLEX = words("sûr mûr jeûne jeûner dû crû fût")


class Entry(NamedTuple):
    word: str
    flags: str
    fields: frozenset[str]

    @property
    def gender(self) -> str:
        return next((_GENDERS[field] for field in _GENDERS if field in self.fields), "C")

    @property
    def number(self) -> str:
        return next((_NUMBERS[field] for field in _NUMBERS if field in self.fields), "")

    @property
    def lemma(self) -> str:
        return next((field[3:] for field in self.fields if field[:3] == "st:"), self.word)

    @property
    def has_feminine(self) -> bool:
        return self.flags[:1] in ("F", "W")


@cache
def _affixes() -> Affixes:
    return Affixes(speller("fr").with_suffix(".aff"))


@cache
def _dictionary() -> dict[str, list[Entry]]:
    """The entries of each part of speech, without those that the grammar lists by hand."""
    text = (LEXICONS / "fr/nominals.lexc").read_text("utf-8").partition("IrregularNominals")[2]
    by_hand = set(re.findall(r"(\w+) (Adj|Noun)", text))
    closed, entries = classes.closed_words("fr"), defaultdict(list)
    for line in speller("fr").with_suffix(".dic").read_text("utf-8").splitlines()[1:]:
        head, *fields = line.split()
        word, _, flags = head.partition("/")
        if not _WORD.fullmatch(word) or "po:err" in fields or len(word) == 1:
            continue
        for pos in (field[3:].rstrip("_")[:3] for field in fields if field.startswith("po:")):
            is_listed = (word, {"adj": "Adj", "nom": "Noun"}.get(pos)) in by_hand
            if not is_listed and pos.upper() not in closed.get(word, ()):
                entries[pos[:2] if pos[:1] == "v" else pos].append(
                    Entry(word, flags, frozenset(fields))
                )
    return entries


def _with_variants(candidates: Iterable[Candidate]) -> Iterator[Stem]:
    """A word that lost its circumflex in 1990 keeps it in its lemma, and `oe` stands for `œ`."""
    candidates = list(candidates)
    reformed = {}
    for lemma, stem in candidates:
        new = lemma.replace("î", "i").replace("û", "u")
        if new != lemma and lemma not in _KEEP_CIRCUMFLEX:
            reformed[new, stem.continuation] = stem
    for lemma, stem in candidates:
        lower = stem.upper if stem.lower is None else stem.lower
        if old := reformed.get((lemma, stem.continuation)):
            stem = stem._replace(upper=old.upper, lower=lower, weight=stem.weight + 1)
        yield stem
        if "œ" in lower.lower():
            plain = lower.replace("œ", "oe").replace("Œ", "Oe")
            yield stem._replace(lower=plain, is_misspelling=True)


def _lemma(stem: Stem) -> str:
    cut = next(
        (
            end[-size:]
            for end, name, size in _ADJECTIVE_CLASSES
            if size and name == stem.continuation
        ),
        "",
    )
    return stem.upper + cut


def _feminines(entry: Entry) -> list[str]:
    found = _affixes().suffixed(entry.word, entry.flags[:2]) if entry.has_feminine else ()
    return [form for form, affix in found if "is:fem" in affix.fields and "is:sg" in affix.fields]


def _gendered(entries: Sequence[Entry]) -> Iterator[Candidate]:
    """The classes of adjectives that have a feminine. One that no class makes is listed."""
    listed: dict[str, set[str]] = defaultdict(set)
    for word, flags, _ in entries:
        listed[word] |= {form for form, _ in _affixes().suffixed(word, flags[:2])}
    groups = [
        [
            (lemma, Stem(lemma[: len(lemma) - size], name))
            for ending, name, size in _ADJECTIVE_CLASSES
            if re.search(f"{ending}$", lemma)
        ]
        for lemma in listed
    ]
    tags = ["ADJ+Gender=Fem+Number=Sing", "ADJ+Gender=Masc+Number=Plur"]
    chosen = [(_lemma(stem), stem) for stem in classes.choose("fr", groups, tags, listed=listed)]
    made = classes.forms_of("fr", chosen, tags[:1])
    regular = [each for each in chosen if listed[each[0]].issuperset(made[each][0])]
    yield from regular
    done = {lemma for lemma, _ in regular}
    for entry in entries:
        if entry.word not in done:
            yield entry.word, Stem(entry.word, "AdjM")
            yield from ((entry.word, Stem(entry.word, "AdjF", form)) for form in _feminines(entry))


def _participles(verbs: Iterable[Candidate]) -> Iterator[Candidate]:
    """Those whose feminine is in use are adjectives too."""
    tags = [f"VERB+Gender={gender}+Number=Sing+VerbForm=Part" for gender in ("Masc", "Fem")]
    for masculines, feminines in classes.forms_of("fr", verbs, tags).values():
        for word in masculines:
            if word + "e" in feminines and wordfreq("fr").get(word + "e", 0) > 0.1:
                yield word, Stem(word, "Adj", weight=1)


def adjectives() -> Iterator[Candidate]:
    entries = _dictionary()["adj"]
    yield from _gendered([entry for entry in entries if entry.has_feminine])
    for entry in entries:
        if not entry.has_feminine and entry.lemma == entry.word:
            name = "AdjSame" if entry.number else f"Adj{entry.gender}"
            yield entry.word, Stem(entry.word, "AdjMX" if entry.flags[:1] == "X" else name)


def nouns() -> Iterator[Candidate]:
    entries = [entry for entry in _dictionary()["nom"] if not entry.word.istitle()]
    adjectival = {entry.word for entry in _dictionary()["adj"]}
    for entry in filter(lambda entry: entry.has_feminine, entries):
        lemma, weight = entry.word, 0.5 * (entry.word in adjectival)
        is_x = entry.flags[0] == "W" and lemma[-1] != "x"
        yield lemma, Stem(lemma, "NounMX" if is_x else "NounM", weight=weight)
        for form in _feminines(entry):
            yield form, Stem(form, "NounF", weight=weight)
            yield lemma, Stem(lemma, "NounF", form, weight + 1)
    for entry in entries:
        if not entry.has_feminine:
            name = f"Noun{entry.gender}{'X' if entry.flags[:1] == 'X' else entry.number}"
            is_plural = entry.number == "Plural"
            yield entry.word, Stem(entry.lemma if is_plural else entry.word, name, entry.word)
        if entry.flags[:1] == "U":
            for unit in _affixes().prefixed(entry.word, entry.flags[:2]):
                if len(unit) > 5 and wordfreq("fr").get(unit + "s", 0) > 0.1:
                    yield unit, Stem(unit, f"Noun{entry.gender}")


def names() -> Iterator[Candidate]:
    for pos in ("npr", "prn", "pat", "nom"):
        for entry in _dictionary()[pos]:
            if entry.word[0].isupper() and (pos != "nom" or entry.word.istitle()):
                gender = entry.gender if pos == "nom" and entry.number != "Plural" else "C"
                yield entry.word, Stem(entry.word, "Name" + gender.strip("C"), weight=pos != "nom")


def verbs() -> Iterator[Candidate]:
    families, counts = classes.families("fr"), wordfreq("fr")
    groups, rare = [], set()
    for group in ("v0", "v1", "v2", "v3"):
        for verb, _, fields in _dictionary()[group]:
            if any(field.startswith(("st:", "po:ipre", "po:ppas")) for field in fields):
                continue
            family = next(filter(verb.endswith, families), "")
            if family and (
                group in ("v0", "v3") or verb in ("aller", "envoyer", "renvoyer", "haïr")
            ):
                if family != "dre" or not verb.endswith(("oudre", "ardre")):
                    yield verb, Stem(verb.removesuffix(family), f"V_{family}")
            elif verb.endswith("ir") and (group == "v2" or verb.endswith("chir")):
                yield verb, Stem(verb[:-2], "Ir")
            elif group == "v1" and verb.endswith("er"):
                name = "ErAcute" if re.search("é[^aeiouyéè]+u?er$", verb) else "Er"
                doubling = ["ErDoubling"] if re.search("e[lt]er$", verb) else []
                groups.append([(verb, Stem(verb[:-2], each)) for each in (*doubling, name)])
                if not counts.get(verb):
                    rare.add(verb)
    for stem in classes.choose("fr", groups, ["VERB+Mood=Ind+Number=Sing+Person=3+Tense=Pres"]):
        verb = stem.upper + "er"
        yield verb, stem._replace(weight=stem.weight + (verb in rare))


if __name__ == "__main__":
    adverbs = ((entry.word, Stem(entry.word, "Adv")) for entry in _dictionary()["adv"])
    conjugated = list(verbs())
    lists: dict[str, Iterable[Candidate]] = {
        "Verbs": conjugated,
        "Nouns": nouns(),
        "Adjectives": [*adjectives(), *_participles(conjugated)],
        "Adverbs": adverbs,
        "Names": names(),
    }
    stems = {name: _with_variants(candidates) for name, candidates in lists.items()}
    classes.write("fr", "From the Dicollecte dictionary: see ../LICENSE.", stems)
