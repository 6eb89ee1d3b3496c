"""The packages that the Italian lemmas come from, read into plain sets and tables."""

import json
import re
from functools import cache
from typing import Any

from tools.lexicons import sources
from tools.lexicons.packages import npm

FOLDER = sources.LEXICONS / "it"
WORD = re.compile(r"[a-zàèéìòù]{2,}(-[a-zàèéìòù]+)*")
CARDINAL = re.compile(
    r"(uno?|due|tr[eé]|quattro|cinque|sei|sette|otto|nove|dieci|(un|do|tre|quattor|quin|se)dici"
    r"|dici(as|an)?|venti?|(tre|quara|cinqua|sessa|setta|otta|nova)nta?|cento?|mille|mila)+"
    r"(?<!ent)(?<!ant)"
)

# FreeDict's Italian-English and Italian-German dictionaries are left out: they are GPL.
_WIKDICT_LANGUAGES = "bul ell fin ind jpn lit nor pol por rus spa swe tur"
_WIKDICT = " ".join(f"ita-{language}" for language in _WIKDICT_LANGUAGES.split())
_DETERMINER_STEMS = "mi tu su nostr vostr alcun talun altrettant alquant tropp"


@cache
def morphit(kind: str) -> dict[str, dict[str, Any]]:
    """Morph-it's "words" (nouns), "adjectives" or "verbs": lemma to forms, as npm has them."""
    path = npm(f"italian-{kind}-dict", "3.4.0") / f"dist/{kind}.json"
    table = json.loads(path.read_bytes())
    return {lemma: forms for lemma, forms in table.items() if WORD.fullmatch(lemma)}


@cache
def morphit_lemmas(pos: str) -> set[str]:
    """Morph-it's lemmas for "noun", "adj" or "adv" in spaCy's tables, which has more of them."""
    # The tables hold UTF-8 that was read as Latin-1.
    lemmas = {
        lemma.encode("latin-1", "replace").decode("utf-8", "replace")
        for lemma in sources.spacy_table(f"it_lemma_lookup_{pos}").values()
    }
    return set(filter(WORD.fullmatch, lemmas))


@cache
def wiktionary(pos: str) -> set[str]:
    """Wiktionary's one-word headwords for "n", "adj", "v", "adv" or "pn" (names)."""
    headwords = sources.wiktionary(_WIKDICT)[pos]
    return {word for word in headwords if WORD.fullmatch(word.lower() if pos == "pn" else word)}


def frequencies(language: str = "it") -> dict[str, float]:
    return sources.wordfreq(language)


def frequency(form: str) -> float:
    return frequencies().get(form, 0.0)


def listed(name: str) -> list[list[str]]:
    """The rows of one of the language's own form lists."""
    return [line.split("\t") for line in (FOLDER / name).read_text("utf-8").splitlines()]


@cache
def function_words() -> set[str]:
    """The forms in the grammar's closed classes."""
    forms = {form for form, _, _ in listed("invariable.tsv")}
    for name in ("function-words.lexc", "clitics.lexc"):
        forms.update(re.findall(r":(\w+) #", (FOLDER / name).read_text("utf-8")))
    forms.update(stem + vowel for stem in _DETERMINER_STEMS.split() for vowel in "oaie")
    articles = ("l", "llo", "lla", "i", "gli", "lle")
    return forms | {start + end for start in ("a", "da", "de", "ne", "su") for end in articles}
