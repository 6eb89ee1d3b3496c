"""Derive the English lemma lists: `python -m tools.lexicons.en`.

LemmInflect lists each lemma's forms, so a class is right if it generates them. WordNet adds lemmas
that are in use. Both add names, as do Faker and the capitalised words of spaCy's frequencies.
"""

import gzip
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from tools.lexicons import classes
from tools.lexicons.packages import Stem, debian, pypi
from tools.lexicons.sources import accepted, faker, slips, spacy_frequencies, wordfreq, words

#: For each lemma, the forms of each of its cells, the usual one first. None are known of some.
Table = dict[str, list[list[str]]]

_WORD = re.compile(r"[A-Za-z][A-Za-zé]+")
_VERB_CELLS = {
    "Past": "VERB+Mood=Ind+Tense=Past",
    "PastParticiple": "VERB+Tense=Past+VerbForm=Part",
    "Ing": "VERB+VerbForm=Ger",
    "Third": "VERB+Number=Sing+Person=3+Tense=Pres",
}
# Nouns whose plural is usually the same as the singular. LemmInflect says so of mass nouns too.
_SAME = words("""
    sheep deer fish series species aircraft spacecraft offspring moose salmon trout bison swine
    means headquarters people staff police cattle personnel data media percent yen yuan corps
    chassis
""")
_PLURAL_ONLY = words("""
    troops regards clothes jeans pants trousers scissors goods earnings savings belongings premises
    outskirts surroundings congratulations proceeds remains politics economics ethics supplies
    thanks contents grounds whereabouts finances
""")
_COMMON = 1.0  # uses per million words
_MORE_PLURALS = {"person": "people"}
# Function words that are also ordinary nouns or verbs.
_ALSO_OPEN = words("""
    like near back down round past one will can may might must need dare mine second third last
    please well zero hundred thousand million billion outside inside while till up own half even
    still opposite just only very other
""")


def frequency(word: str) -> float:
    return wordfreq("en").get(word.lower(), 0)


@cache
def _lemminflect() -> dict[str, Table]:
    path = pypi("lemminflect", "0.2.3") / "lemminflect/resources/infl_lu.csv.gz"
    tables: dict[str, Table] = defaultdict(dict)
    for line in gzip.decompress(path.read_bytes()).decode().splitlines():
        lemma, pos, *cells = line.split(",")
        tables[pos][lemma] = [[f for f in cell.split("/") if _WORD.fullmatch(f)] for cell in cells]
    return tables


@cache
def _wordnet(pos: str) -> set[str]:
    path = debian("wordnet-base", "1:3.0-37") / f"usr/share/wordnet/data.{pos}"
    rows = (line.split() for line in path.read_text().splitlines() if line[0] != " ")
    return {word.partition("(")[0] for row in rows for word in row[4 : 4 + 2 * int(row[3], 16) : 2]}


def _table(pos: str, cells: int) -> Table:
    """The lemmas of a part of speech that are in use and well spelled."""
    listed, closed = _lemminflect()[pos], classes.closed_words("en").keys() - _ALSO_OPEN
    closed |= {"be", "are", "am", "was", "is", "has", "shall", "could", "would", "should"}
    lemmas = {word for word in listed.keys() | _wordnet(pos) if _WORD.fullmatch(word)} - closed
    lemmas = {word for word in lemmas if frequency(word) or word in listed}
    lemmas = {word for word in lemmas if len(word) > 2 or word in listed or word.isupper()}
    kept = accepted("en", lemmas) | {word for word in lemmas & listed.keys() if frequency(word)}
    return {word: listed.get(word, [[] for _ in range(cells)]) for word in sorted(kept)}


def _ranked(forms: Sequence[str]) -> dict[str, int]:
    """The weight of each variant of a cell: 1 if it is listed after the first, and no commoner."""
    return {
        form: int(at > 0 and frequency(form) <= frequency(forms[0]))
        for at, form in enumerate(forms)
    }


def _entries(
    table: Table, names: Sequence[str], cells: Mapping[str, str], rest: str
) -> Iterator[Stem]:
    """Each of the classes `names` that makes listed forms only and some new one; then what is left.

    A lemma that no class fits gets the class `rest`. `cells` maps a cell's lexicon to its tag.
    """
    candidates = [(lemma, Stem(lemma, name)) for lemma in table for name in _possible(lemma, names)]
    made = classes.forms_of("en", candidates, list(cells.values()))
    for lemma, listed in table.items():
        left = [_ranked(forms) for forms in listed]
        weights, is_first = [dict(cell) for cell in left], True
        for stem in (Stem(lemma, name) for name in _possible(lemma, names)):
            pairs = [(at, form) for at, forms in enumerate(made[lemma, stem]) for form in forms]
            if all(form in listed[at] for at, form in pairs) and any(
                f in left[at] for at, f in pairs
            ):
                weight = max(weights[at][form] for at, form in pairs)
                yield stem._replace(weight=weight)
                is_first &= bool(weight)
                for at, form in pairs:
                    if weights[at][form] == weight:
                        left[at].pop(form, None)
        if is_first:
            yield Stem(lemma, rest)
        for name, forms in zip(cells, left, strict=True):
            yield from (Stem(lemma, name, form, weight) for form, weight in forms.items())


def _possible(lemma: str, names: Sequence[str]) -> list[str]:
    may_double = re.search("(?:^|[^aeiou]|qu)[aeiouy][bcdfgklmnprstvz]$", lemma)
    return [name for name in names if may_double or "Doubling" not in name]


def _unlisted(table: Table, names: Sequence[str], tags: Sequence[str]) -> Iterator[Stem]:
    groups = [[(lemma, Stem(lemma, name)) for name in _possible(lemma, names)] for lemma in table]
    return classes.choose("en", groups, tags)


def _split(table: Table) -> tuple[Table, Table]:
    """The lemmas whose forms are listed, and the others."""
    listed = {lemma: cells for lemma, cells in table.items() if any(cells)}
    return listed, {lemma: cells for lemma, cells in table.items() if lemma not in listed}


def verbs() -> Iterator[Stem]:
    listed, unlisted = _split(_table("verb", 4))
    for lemma, (past, participle, *_) in listed.items():
        if lemma.endswith("run"):  # LemmInflect has ran
            participle[:] = [lemma]
        participle += [
            form for form in past if not participle or (form.endswith(("ed", "t")) and past[1:])
        ]
        participle[:] = dict.fromkeys(participle)
    names = ["Verb", "VerbDoubling", "Mixed", "Strong", "StrongDoubling"]
    yield from _entries(listed, names, _VERB_CELLS, "Base")
    inflected = {form for cells in listed.values() for cell in cells for form in cell}
    new = {lemma: cells for lemma, cells in unlisted.items() if lemma not in inflected}
    yield from _unlisted(new, names[:2], [_VERB_CELLS["Past"]])


def _new_nouns(known: set[str]) -> Table:
    """Words of no listed class that are common in small letters, and have a plural: hotline."""
    known = known | classes.closed_words("en").keys()
    known |= {
        word
        for pos in ("verb", "adj", "adv")
        for word in _lemminflect()[pos].keys() | _wordnet(pos)
    }
    written = spacy_frequencies("en")
    return {
        word: [[]]
        for word, count in written.items()
        if len(word) > 3 and word.islower() and _WORD.fullmatch(word) and word not in known
        if count > max(0.2, written.get(word.title(), 0)) and frequency(word) > 0.1
        if count > written.get(word + "s", 0) / 5 > count / 75 and not word.endswith(("s", "ed"))
        if not any(frequency(other) > 50 * frequency(word) for other in slips(word))
    }


def _may_be_counted(lemma: str, spelled: set[str]) -> bool:
    """A common word would show its plural, if it had one."""
    if re.search("[^s]s$", lemma):
        return False
    plurals = lemma + "s", lemma + "es", lemma[:-1] + "ies"
    return frequency(lemma) <= _COMMON or lemma + "s" in spelled or any(map(frequency, plurals))


def nouns() -> Iterator[Stem]:
    table = {lemma: cells for lemma, cells in _table("noun", 1).items() if not lemma.istitle()}
    plurals = {form for lemma, (forms,) in table.items() for form in forms if form != lemma}
    plurals |= {lemma + "s" for lemma in table if not lemma.endswith("s")}
    names = ["Noun", "NounEs", "NounPlainS", "NounDoubling"]
    spelled = accepted("en", plurals)
    for lemma, (forms,) in list(table.items()):
        forms[:] = [form for form in forms if form != lemma]
        if frequency(lemma) > _COMMON:
            forms[:] = [form for form in forms if form in spelled or frequency(form)]
        if lemma in _MORE_PLURALS:
            forms.append(_MORE_PLURALS[lemma])
        if lemma in _SAME:
            forms.insert(0, lemma)
        elif lemma in _PLURAL_ONLY or (lemma in plurals and lemma not in _lemminflect()["noun"]):
            del table[lemma]
    yield from (Stem(lemma, "PluralOnly") for lemma in _PLURAL_ONLY)
    listed, unlisted = _split(table)
    yield from _entries(listed, names, {"NounPlural": "NOUN+Number=Plur"}, "NounSingular")
    counted = {lemma: cells for lemma, cells in unlisted.items() if _may_be_counted(lemma, spelled)}
    yield from (Stem(lemma, "NounSingular") for lemma in unlisted.keys() - counted.keys())
    yield from _unlisted(
        counted | _new_nouns(table.keys() | plurals), names[:3], ["NOUN+Number=Plur"]
    )


def graded(pos: str, names: Sequence[str], positive: str) -> Iterator[Stem]:
    """Adjectives or adverbs. Most are compared with `more`, and have one form."""
    name = pos.title()
    cells = {f"{name}Comparative": "Degree=Cmp", f"{name}Superlative": "Degree=Sup"}
    listed, unlisted = _split(_table(pos, 2))
    compared = {form for cells in listed.values() for cell in cells for form in cell}
    yield from _entries(listed, names, cells, positive)
    yield from (Stem(lemma, name, weight=lemma in compared) for lemma in unlisted)


def names() -> Iterator[Stem]:
    written = spacy_frequencies("en")
    listed = {word for word in _table("noun", 1) if word[0].isupper()}
    listed |= faker("person/en_US", "first_names_female", "first_names_male", "last_names")
    common = {
        word
        for word, count in written.items()
        if word[0].isupper() and count > max(0.3, 4 * written.get(word.lower(), 0))
        if count > written.get(word.upper() if word.istitle() else word.title(), 0)
    }
    common &= accepted("en", common) - {w.title() for w in accepted("en", map(str.lower, common))}
    peoples = {word for word in _wordnet("adj") if re.fullmatch("[A-Z].*(an|i|ist|ite|ic)", word)}
    peoples |= {word for word in listed if word.endswith("day") or word in ("Democrat", "Muslim")}
    found = listed | {word for word in common if word.removesuffix("s") not in listed & peoples}
    for word in filter(_WORD.fullmatch, found):
        is_rarer = written.get(word.lower(), 0) > written.get(word, 0)
        yield Stem(word, "CountedName" if word in peoples else "Name", weight=is_rarer)


if __name__ == "__main__":
    lists = {
        "Verbs": verbs(),
        "Nouns": nouns(),
        "Adjectives": graded("adj", ["AdjGraded", "AdjDoubling"], "Adj"),
        "Adverbs": graded("adv", ["AdvGraded"], "AdvPositive"),
        "Names": names(),
    }
    classes.write("en", "From LemmInflect, WordNet, spaCy and Faker: see ../LICENSE.", lists)
