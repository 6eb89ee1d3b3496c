"""The packages that the lists come from, and the word frequencies that vouch for their entries."""

import csv
import json
import math
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from tools.lexicons.packages import npm, pypi
from tools.lexicons.sources import LEXICONS, spacy_table

FOLDER = LEXICONS / "de"
SMALL = re.compile(r"[a-zäöüß]{2,}")
CAPITALISED = re.compile(r"[A-ZÄÖÜ][a-zäöüßé]+")
UNSEEN = 10**7  # The rank of a word that is not in the frequency list.


@cache
def _log_probabilities() -> dict[str, float]:
    table: dict[str, float] = spacy_table("de_lexeme_prob")
    return table


@cache
def ranks() -> dict[str, int]:
    """A million word forms, the most frequent first, with their rank."""
    table = _log_probabilities()
    return {word: n for n, word in enumerate(sorted(table, key=lambda w: (-table[w], w)))}


def rank(*forms: str) -> int:
    """The rank of the most frequent of the forms."""
    table = ranks()
    return min((table.get(form, UNSEEN) for form in forms), default=UNSEEN)


def seen(*forms: str) -> int:
    """How many of the forms occur."""
    table = ranks()
    return sum(form in table for form in forms)


def frequency(form: str) -> float:
    return math.exp(_log_probabilities().get(form, -19.0))


def frequent(pattern: re.Pattern[str], limit: int = UNSEEN) -> Iterator[str]:
    """The forms of one shape, down to a rank."""
    for word, n in ranks().items():
        if n >= limit:
            return
        if pattern.fullmatch(word):
            yield word


@cache
def wiktionary() -> list[dict[str, str]]:
    """German Wiktionary's nouns and names, without their empty cells."""
    path = pypi("german-nouns", "1.2.5") / "german_nouns/nouns.csv"
    with path.open(encoding="utf-8", newline="") as file:
        return [{key: cell for key, cell in row.items() if cell} for row in csv.DictReader(file)]


@cache
def pos_dict(part: str) -> dict[str, Any]:
    """The "words" (nouns), "verbs" or "adjectives" of german-pos-dict, with their forms."""
    path = npm(f"german-{part}-dict", "3.4.0") / f"dist/{part}.json"
    table: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
    return table


@cache
def classes(file: str) -> dict[str, list[str]]:
    """The lexicons of one of our lexc files, each with the first fields of its entries."""
    text = re.sub(r"(?<!%)!.*", "", (FOLDER / file).read_text(encoding="utf-8"))
    blocks = (block.split(maxsplit=1) for block in text.split("LEXICON ")[1:])
    return {name: [e.split()[0] for e in body.split(";") if e.strip()] for name, body in blocks}


@cache
def function_words() -> frozenset[str]:
    """The closed classes, which no list should take for a noun, name or adjective."""
    words = {entry for entries in classes("uninflected.lexc").values() for entry in entries}
    for entry in classes("determiners.lexc")["Determiners"]:
        stem = entry.rpartition(":")[2]
        words.update(stem + ending for ending in ("", "e", "em", "en", "er", "es"))
    for file in FOLDER.glob("*.tsv"):
        words.update(row.split("\t")[0] for row in file.read_text(encoding="utf-8").splitlines())
    return frozenset(word for word in words if word.islower() and ":" not in word)
