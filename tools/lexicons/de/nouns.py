"""Nouns: name the class that gives a source's genitive and plural.

Wiktionary comes first, then german-pos-dict, then the words of the frequency list whose suffix
settles their class. Infinitives and adjectives are nouns where they occur with a capital.
"""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from tools.lexicons.de.adjectives import declension_stem
from tools.lexicons.de.sources import (
    CAPITALISED,
    UNSEEN,
    classes,
    frequency,
    frequent,
    function_words,
    pos_dict,
    rank,
    seen,
    wiktionary,
)
from tools.lexicons.de.spelling import (
    capitalise,
    is_respelling,
    is_slip,
    lower,
    outdated,
    umlaut,
)
from tools.lexicons.packages import Stem
from tools.lexicons.sources import well_spelled

# Ranks in the frequency list: of a word that needs no spelling dictionary, and of a common
# adjective.
_VOUCHED, _COMMON_ADJECTIVE = 30_000, 15_000
GENDERS = {"m": "Masc", "f": "Fem", "n": "Neut"}
_WORD = re.compile(r"[A-ZÄÖÜ][A-Za-zÄÖÜäöüßéèêàâçñ]*(-[A-Za-zÄÖÜäöüß]+)*")
_COMMON = ("Substantiv", "Abkürzung,Substantiv", "Substantiv,Zahlklassifikator")
_PLURALS = ("0", "e", "n", "en", "s", "er", "nen", "se", "U", "Ue", "Uer")
# Suffix, gender, genitive, plural ending, and the endings that must occur besides the bare word.
_SUFFIXES = (
    ("ung|heit|keit|schaft|[st]ion|ität|erei", "Fem", "0", "en", ()),
    ("logie|grafie|graphie|metrie|pathie|skopie", "Fem", "0", "n", ()),
    ("enz|anz|atur|tik", "Fem", "0", "en", ("en",)),
    ("ment|gramm", "Neut", "s", "e", ("s",)),
    ("arium|orium|erium", "Neut", "s", "", ()),
    ("in", "Fem", "0", "nen", ("nen",)),
    ("ismus", "Masc", "0", "", ()),
    ("ist|ant|ent", "Masc", "en", "en", ("en", "in")),
    ("er", "Masc", "s", "0", ("n", "s")),
    ("ler|ner|iker", "Masc", "s", "0", ("n",)),
    ("ator", "Masc", "s", "en", ("en",)),
    ("chen|lein", "Neut", "s", "0", ("s",)),
    ("ing", "Neut", "s", "s", ("s",)),
)


class Noun(NamedTuple):
    lemma: str
    gender: str  # "" for a noun without a singular.
    genitives: tuple[str, ...]  # Names of singular classes.
    plurals: tuple[str, ...]  # Whole forms.
    weight: int = 0

    def forms(self) -> list[str]:
        endings = {"s", *self.genitives} if "es" in self.genitives else set(self.genitives)
        datives = [plural + "n" for plural in self.plurals if plural[-1] in "elr"]
        genitives = [self.lemma + ending for ending in endings - {"0"}]
        return [self.lemma, *genitives, *self.plurals, *datives]


# Heads that give a word their gender, where a source or a suffix says otherwise. A rule for all
# heads would make Kloster a kind of Ster, and Aufwand a kind of Wand. Model-labelled.
_HEADS = (
    "Ball Bremse Dach Decke Druck Feld Fenster Flügel Gebirge Gesuch Gewinn Handwerk Hengst "
    "Knochen Kopf Lehrerin Muster Orchester Politik Prozess Register Reichtum Schluss Schwung "
    "Seil Sprache Sprung Studentin System Theater Verband Wagen Zeichen"
)
# Everyday nouns that the sources have only as a name or an infinitive. Model-labelled.
_MISSING = (
    Noun("Sonne", "Fem", ("0",), ("Sonnen",)),
    Noun("Jungfrau", "Fem", ("0",), ("Jungfrauen",)),
    Noun("Wagen", "Masc", ("s",), ("Wagen",)),
)


def _plural(lemma: str, name: str) -> str:
    return (umlaut(lemma) if name[0] == "U" else lemma) + name.strip("U0")


def _noun(lemma: str, gender: str, genitives: Iterable[str], plurals: Iterable[str]) -> Noun:
    endings = {form.removeprefix(lemma) or "0" for form in genitives if form.startswith(lemma)}
    names = {name for name in endings if f"{gender}_{name}" in classes("nouns.lexc")}
    if "es" in names:
        names.discard("s")
    if not names:
        names = {"0" if gender == "Fem" or lemma[-1] in "sßxz" else "s"}
    regular = {_plural(lemma, name) for name in _PLURALS}
    forms = {p for p in plurals if p in regular or (_WORD.fullmatch(p) and seen(p))}
    # Strasse is Straße in Swiss spelling far more often than the plural of Strass.
    forms = {p for p in forms if frequency(p.replace("ss", "ß")) <= 5 * frequency(p)}
    # Of several plurals, leave out those that nobody uses.
    forms = {form for form in forms if seen(form)} or forms
    return Noun(lemma, gender, tuple(sorted(names)), tuple(sorted(forms)))


def _cells(row: dict[str, str], column: str, number: str = "") -> list[str]:
    keys = (f"{column} {number}",) if number else ()
    return [row[key] for key in (*keys, column, column + "*") if key in row]


def _from_wiktionary() -> Iterator[Noun]:
    for row in wiktionary():
        lemma = row["lemma"]
        if row["pos"] not in _COMMON or not _WORD.fullmatch(lemma):
            continue
        has_singular = any(key.startswith("nominativ singular") for key in row)
        if not has_singular and row.get("nominativ plural") == lemma:
            yield Noun(lemma, "", (), (lemma,))
            continue
        for number in ("", "1", "2", "3", "4"):
            if gender := GENDERS.get(row.get(f"genus {number}".strip(), "")):
                # Forms without a gender of their own belong to the first.
                spare = [n for n in "1234" if f"genus {n}" not in row and number in ("", "1")]
                numbers = [number, *spare]
                genitives = [c for n in numbers for c in _cells(row, "genitiv singular", n)]
                plurals = [c for n in numbers for c in _cells(row, "nominativ plural", n)]
                # A noun's first gender is its usual one.
                yield _noun(lemma, gender, genitives, plurals)._replace(
                    weight=int(gender != _usual_gender(row))
                )


def _usual_gender(row: dict[str, str]) -> str | None:
    return GENDERS.get(row.get("genus", row.get("genus 1", "")))


def _from_pos_dict(adjectives: set[str]) -> Iterator[Noun]:
    small = well_spelled("de", (lower(lemma) for lemma in pos_dict("words") if lemma[-1] == "e"))
    for lemma, forms in pos_dict("words").items():
        if lower(lemma) in small and frequency(lower(lemma)) > frequency(lemma) / 2:
            continue
        if lower(lemma) in small and forms.get("G", "").lower() != "f":
            continue  # das Wetterfeste is an adjective
        adjectival = re.sub(r"(er|e?st)?e[rs]?$", "", lower(lemma))
        if not _WORD.fullmatch(lemma) or (adjectival != lower(lemma) and adjectival in adjectives):
            continue
        gender = GENDERS.get(forms.get("G", "").lower())
        nominative = forms.get("NOM", {})
        if gender and nominative.get("SIN") == lemma:
            genitive = forms.get("GEN", {}).get("SIN", lemma)
            genitives = [genitive, *([lemma + "es"] if seen(lemma + "es") else [])]
            yield _noun(lemma, gender, genitives, filter(None, [nominative.get("PLU")]))


def _from_suffixes(forms: set[str]) -> Iterator[Noun]:
    for word in frequent(CAPITALISED, 300_000):
        if word in forms or frequency(word) < frequency(lower(word)):
            continue
        for suffix, gender, genitive, plural, proofs in _SUFFIXES:
            if re.search(f"...({suffix})$", word) and all(seen(word + end) for end in proofs):
                yield Noun(word, gender, (genitive,), (_plural(word, plural),) if plural else ())
                break


def _forms(nouns: dict[str, set[Noun]]) -> set[str]:
    return {form for group in nouns.values() for noun in group for form in noun.forms()}


def _listed(infinitives: set[str], adjectives: set[str]) -> dict[str, set[Noun]]:
    """Wiktionary's nouns, with the nouns and plurals that only german-pos-dict has."""
    nouns: dict[str, set[Noun]] = defaultdict(set)
    for noun in (*_MISSING, *_from_wiktionary()):
        nouns[noun.lemma].add(noun)
        if not re.search("[aeiouyäöü]", noun.lemma.lower()):  # Lkw is also written LKW.
            capitals = noun.lemma.upper()
            plurals = tuple(form.replace(noun.lemma, capitals) for form in noun.plurals)
            nouns[capitals].add(noun._replace(lemma=capitals, plurals=plurals))
    known, forms = set(nouns), _forms(nouns)
    others = {row["lemma"] for row in wiktionary() if row["pos"] != "Substantiv"}
    others.update(map(capitalise, infinitives))
    for noun in _from_pos_dict(adjectives | {infinitive + "d" for infinitive in infinitives}):
        if noun.lemma in known:
            same_gender = any(old.gender == noun.gender for old in nouns[noun.lemma])
            lacks_plural = not any(old.plurals for old in nouns[noun.lemma])
            if (
                same_gender
                and lacks_plural
                and seen(*noun.plurals)
                and forms.isdisjoint(noun.plurals)
            ):
                nouns[noun.lemma].add(noun._replace(genitives=()))
        elif not (noun.lemma in forms or noun.lemma in others or is_respelling(noun.lemma, known)):
            nouns[noun.lemma].add(noun)
    return nouns


def _with_gender_of_head(nouns: dict[str, set[Noun]]) -> dict[str, set[Noun]]:
    """Luftsprung only looks like a noun in -ung. It is inflected as Sprung is."""
    mended = {}
    for head in _HEADS.split():
        usual = {noun for noun in nouns[head] if not noun.weight}
        genders = {"", *(noun.gender for noun in usual)}
        for lemma, group in nouns.items():
            first = lemma.removesuffix(lower(head))
            if 3 <= len(first) < len(lemma) and all(noun.gender not in genders for noun in group):
                mended[lemma] = {
                    noun._replace(
                        lemma=lemma, plurals=tuple(first + lower(p) for p in noun.plurals)
                    )
                    for noun in usual
                }
    return mended


def collect(infinitives: set[str], adjectives: set[str], names: set[str]) -> dict[str, set[Noun]]:
    """The nouns that occur, by lemma."""
    nouns = _listed(infinitives, adjectives)
    known, forms = set(nouns), _forms(nouns)
    for noun in _from_suffixes(forms | names):
        if not is_respelling(noun.lemma, known) and not is_slip(noun.lemma, known):
            nouns[noun.lemma].add(noun)
    nouns.update(_with_gender_of_head(nouns))
    for word in map(capitalise, infinitives):
        # Tagen and Stunden are nearly always the plurals.
        plural = word in forms and frequency(word) > 10 * frequency(lower(word))
        listed = any(noun.gender == "Neut" for noun in nouns.get(word, ()))
        limit = 50_000 if lower(word)[:-2] in adjectives else 500_000  # im Rauen
        if rank(word) < limit and not plural and not listed:
            nouns[word].add(Noun(word, "Neut", ("s",), (), weight=int(word in forms)))
    vouched = {row["lemma"] for row in wiktionary()}
    unlisted = {
        lemma for lemma in nouns.keys() - vouched if lemma.isalpha() and rank(lemma) > _VOUCHED
    }
    old = outdated(set(nouns)) | (unlisted - well_spelled("de", unlisted))
    return {
        lemma: {_weighted(noun, known) for noun in _ranked(group)}
        for lemma, group in nouns.items()
        if lemma not in old and min(rank(*noun.forms()) for noun in group) < UNSEEN
    }


def _ranked(group: set[Noun]) -> Iterator[Noun]:
    """Of a lemma's nouns, those whose plurals are far less used come later: die Gang, Gangs."""

    def use(noun: Noun) -> float:
        plurals = [p for p in noun.plurals if p not in (noun.lemma, noun.lemma + "s")]
        return max(map(frequency, plurals), default=0)

    most = max(map(use, group))
    is_weak = any(noun.gender == "Masc" and "n" in noun.genitives for noun in group)
    for noun in group:
        has_own = noun.plurals and noun.lemma not in noun.plurals
        is_rarer = (has_own and use(noun) < most / 4) or (not noun.gender and len(group) > 1)
        # Kunden and Bauern outnumber their lemmas, which few plurals do: they are weak nouns.
        is_outdone = is_weak and most > frequency(noun.lemma) and "n" not in noun.genitives
        yield noun._replace(weight=max(noun.weight, int(bool(is_rarer or is_outdone))))


def _weighted(noun: Noun, lemmas: set[str]) -> Noun:
    """Das Aber and der Lein rank after the commoner words that they look like: aber, die Leine."""
    small = lower(noun.lemma)
    if small in function_words() and frequency(small) > frequency(noun.lemma):
        return noun._replace(weight=2)
    if any(p in lemmas and frequency(p) > 10 * frequency(noun.lemma) for p in noun.plurals):
        return noun._replace(weight=1)
    return noun


def _is_rarer_plural(form: str, noun: Noun) -> bool:
    """Lande beside Länder. A plural that is also a singular form owes most of its uses to that."""
    singulars = {
        noun.lemma: 30,
        noun.lemma + "s": 10 if noun.gender != "Fem" else 1,
        noun.lemma + "e": 2,
    }

    def use(plural: str) -> float:
        if plural == noun.lemma + "s" and frequency(plural) > frequency(noun.lemma) / 4:
            return frequency(plural)
        return frequency(plural) / singulars.get(plural, 1)

    if form.endswith("n") and form[:-1] in noun.plurals and form[-2] in "lr":
        return not form.endswith(("iern", "auern", "keln"))  # Möbeln is mostly the dative of Möbel
    return use(form) < max(map(use, noun.plurals)) / 3


def _is_rarer_singular(genitive: str, noun: Noun) -> bool:
    """des Kaffee beside des Kaffees, and des Herren beside des Herrn."""
    return (genitive == "0" and "s" in noun.genitives) or (
        genitive == "en" and "n" in noun.genitives
    )


def entries(noun: Noun) -> Iterator[Stem]:
    lemma, gender, weight = noun.lemma, noun.gender, noun.weight
    if not gender:
        yield Stem(lemma, "PluralOnly", weight=weight)
        return
    known = classes("nouns.lexc")
    singulars = set(noun.genitives)
    for form in noun.plurals:
        weight = noun.weight + _is_rarer_plural(form, noun)
        fits = (n for n in _PLURALS if _plural(lemma, n) == form and f"{gender}_Pl_{n}" in known)
        name = next(fits, None)
        whole = [genitive for genitive in noun.genitives if f"{gender}_{genitive}_{name}" in known]
        if whole and weight == noun.weight and not _is_rarer_singular(whole[-1], noun):
            singulars.discard(whole[-1])
            yield Stem(lemma, f"{gender}_{whole[-1]}_{name}", weight=weight)
        elif name:
            yield Stem(lemma, f"{gender}_Pl_{name}", weight=weight)
        else:
            yield Stem(lemma, f"{gender}_Pl_0", form, weight)
    for genitive in singulars:
        yield Stem(
            lemma, f"{gender}_{genitive}", weight=noun.weight + _is_rarer_singular(genitive, noun)
        )


def adjectival(adjectives: set[str], nouns: Container[str]) -> Iterator[Stem]:
    """Der Angestellte, das Gute: adjectives that often have a capital, by their form in -e."""
    listed = {
        re.sub(r"e[rs]?$", "e", row["lemma"])
        for row in wiktionary()
        if row["pos"] == "Substantiv,adjektivische Deklination"
    }
    words = {word: 0 for word in listed if CAPITALISED.fullmatch(word) and word.endswith("e")}
    for adjective in adjectives:
        small = declension_stem(adjective) + "e"
        word = capitalise(small)
        # A form in -en seldom starts a sentence, so its capital is a noun's.
        share = frequency(word + "n") / frequency(small + "n")
        other = word in nouns or (word[:-1] in nouns and share > 0.5)  # Liebe, Rechte
        # Adjectives in -isch and the like get their capitals from titles and names.
        is_person = re.search("(end|t|en|los|ig)$", adjective) and share > 0.15
        is_used = is_person or rank(small + "n") < _COMMON_ADJECTIVE
        if (
            rank(word + "n", word + "s") < 500_000
            and share > 0.03
            and is_used
            and not other
            and not adjective.endswith("isch")
        ):
            words.setdefault(word, 0 if share > 0.5 else 1)
    for word, weight in words.items():
        if seen(word, word + "n", word + "r"):
            # Forscher is a researcher before it is someone who is forsch.
            is_hidden = word + "r" in nouns and word not in listed
            yield Stem(word, "AdjectivalNoun", weight=2 if is_hidden else weight)
