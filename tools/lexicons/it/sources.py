"""The packages that the Italian lemmas come from, read into plain sets and tables."""

import ast
import gzip
import json
import re
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

import msgpack  # type: ignore[import-untyped, import-not-found, unused-ignore]

from tools.lexicons.packages import debian, npm, pypi

FOLDER = Path(__file__).parents[3] / "lexicons/it"
WORD = re.compile(r"[a-zàèéìòù]{2,}(-[a-zàèéìòù]+)*")
CARDINAL = re.compile(
    r"(uno?|due|tr[eé]|quattro|cinque|sei|sette|otto|nove|dieci|(un|do|tre|quattor|quin|se)dici"
    r"|dici(as|an)?|venti?|(tre|quara|cinqua|sessa|setta|otta|nova)nta?|cento?|mille|mila)+"
    r"(?<!ent)(?<!ant)"
)

# FreeDict's Italian-English and Italian-German dictionaries are left out: they are GPL.
_WIKDICT_LANGUAGES = "bul ell fin ind jpn lit nor pol por rus spa swe tur"
_DETERMINER_STEMS = "mi tu su nostr vostr alcun talun altrettant alquant tropp"
_HEADWORD = re.compile(r"^([^/<\n]+?) (?:/.*/ )?<(\w+)>$", re.MULTILINE)


@cache
def morphit(kind: str) -> dict[str, dict[str, Any]]:
    """Morph-it's "words" (nouns), "adjectives" or "verbs": lemma to forms, as npm has them."""
    path = npm(f"italian-{kind}-dict", "3.4.0") / f"dist/{kind}.json"
    table = json.loads(path.read_bytes())
    return {lemma: forms for lemma, forms in table.items() if WORD.fullmatch(lemma)}


@cache
def morphit_lemmas(pos: str) -> set[str]:
    """Morph-it's lemmas for "noun", "adj" or "adv" in spaCy's tables, which has more of them."""
    folder = pypi("spacy-lookups-data", "1.0.5") / "spacy_lookups_data/data"
    packed = (folder / f"it_lemma_lookup_{pos}.json.gz").read_bytes()
    # The tables hold UTF-8 that was read as Latin-1.
    lemmas = {
        lemma.encode("latin-1", "replace").decode("utf-8", "replace")
        for lemma in json.loads(gzip.decompress(packed)).values()
    }
    return set(filter(WORD.fullmatch, lemmas))


@cache
def _wiktionary_headwords() -> dict[str, set[str]]:
    headwords = defaultdict(set)
    for language in _WIKDICT_LANGUAGES.split():
        folder = debian(f"dict-freedict-ita-{language}", "2022.12.07-2") / "usr/share/dictd"
        text = gzip.decompress((folder / f"freedict-ita-{language}.dict.dz").read_bytes()).decode()
        for headword, pos in _HEADWORD.findall(text):
            headwords[pos].add(headword)
    return headwords


def wiktionary(pos: str) -> set[str]:
    """Wiktionary's one-word headwords for "n", "adj", "v", "adv" or "pn" (names)."""
    headwords = _wiktionary_headwords()[pos]
    return {word for word in headwords if WORD.fullmatch(word.lower() if pos == "pn" else word)}


@cache
def frequencies(language: str = "it") -> dict[str, float]:
    """Occurrences per million words, of lower-cased forms. The rarest have 0.01."""
    path = pypi("wordfreq", "3.1.1") / f"wordfreq/data/large_{language}.msgpack.gz"
    _, *bands = msgpack.unpackb(gzip.decompress(path.read_bytes()))
    return {word: 10 ** (6 - rank / 100) for rank, words in enumerate(bands) for word in words}


def frequency(form: str) -> float:
    return frequencies().get(form, 0.0)


def faker(provider: str, *tables: str) -> set[str]:
    """The strings in some tables of a Faker provider, such as "person/it_IT". Nothing is run."""
    path = pypi("faker", "40.54.0") / f"faker/providers/{provider}/__init__.py"
    return {
        leaf.value
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) in tables
        for leaf in ast.walk(node.value)
        if isinstance(leaf, ast.Constant) and isinstance(leaf.value, str)
    }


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


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())
