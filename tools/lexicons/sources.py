"""The sources that several languages draw on, read into plain sets and tables."""

import ast
import gzip
import json
import math
import re
import shutil
import subprocess
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import msgpack  # type: ignore[import-untyped, import-not-found, unused-ignore]

from tools.lexicons.packages import debian, pypi

LEXICONS = Path(__file__).resolve().parents[2] / "lexicons"

# Debian's package, its version, and the dictionary in it.
_SPELLERS = {
    "de": ("hunspell-de-de-frami", "1:7.5.0-1", "de_DE_frami"),
    "en": ("hunspell-en-us", "1:2020.12.07-2", "en_US"),
    "en-GB": ("hunspell-en-gb", "1:7.5.0-1", "en_GB"),
    "es": ("hunspell-es", "1:7.5.0-1", "es_ES"),
    "fr": ("hunspell-fr-comprehensive", "1:7.0-1", "fr"),
    "it": ("hunspell-it", "1:7.5.0-1", "it_IT"),
    "pt": ("hunspell-pt-pt", "1:7.5.0-1", "pt_PT"),
    "pt-BR": ("hunspell-pt-br", "1:7.5.0-1", "pt_BR"),
}
_ENTRY = re.compile(r"^([^/<\n]+?) (?:/.*/ )?<(\w+)[\w, ]*>\n(?:1\. )?(.*)", re.MULTILINE)


@cache
def wordfreq(language: str) -> dict[str, float]:
    """Uses per million words of case-folded forms, commonest first. The rarest have 0.01."""
    path = pypi("wordfreq", "3.1.1") / f"wordfreq/data/large_{language}.msgpack.gz"
    _, *bands = msgpack.unpackb(gzip.decompress(path.read_bytes()))
    return {word: 10 ** (6 - rank / 100) for rank, words in enumerate(bands) for word in words}


def spacy_table(name: str) -> Any:
    path = pypi("spacy-lookups-data", "1.0.5") / f"spacy_lookups_data/data/{name}.json.gz"
    return json.loads(gzip.decompress(path.read_bytes()))


@cache
def spacy_frequencies(language: str) -> dict[str, float]:
    """Occurrences per million words, of a million forms as they are written."""
    return {
        word: 1e6 * math.exp(log) for word, log in spacy_table(f"{language}_lexeme_prob").items()
    }


def faker(provider: str, *tables: str) -> set[str]:
    """The strings in some tables of a Faker provider, such as "person/it_IT". Nothing is run."""
    path = pypi("faker", "40.83.0") / f"faker/providers/{provider}/__init__.py"
    return {
        leaf.value
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) in tables
        for leaf in ast.walk(node.value)
        if isinstance(leaf, ast.Constant) and isinstance(leaf.value, str)
    }


@cache
def _wikdict(pair: str) -> list[tuple[str, str, str]]:
    folder = debian(f"dict-freedict-{pair}", "2022.12.07-2") / "usr/share/dictd"
    text = gzip.decompress((folder / f"freedict-{pair}.dict.dz").read_bytes()).decode()
    return _ENTRY.findall(text)


@cache
def wiktionary(pairs: str, translations: bool = False) -> dict[str, set[str]]:
    """The headwords of WikDict's dictionaries, such as "ita-spa ita-por", or their translations.

    They are listed under the headword's part of speech: "n", "adj", "v", "adv" or "pn" for names.
    """
    words = defaultdict(set)
    for pair in pairs.split():
        for headword, pos, rendered in _wikdict(pair):
            words[pos].update(rendered.split(", ") if translations else [headword])
    return words


def speller(language: str) -> Path:
    """A Hunspell dictionary, without the endings of its two files."""
    package, version, name = _SPELLERS[language]
    return debian(package, version) / f"usr/share/hunspell/{name}"


def well_spelled(language: str, words: Iterable[str]) -> set[str]:
    """Those that Hunspell accepts. Words with anything but letters in them are not asked about."""
    if not shutil.which("hunspell"):
        raise SystemExit("hunspell is needed to check the words, and is not installed")
    asked = "\n".join(sorted({word for word in words if word.isalpha()}))
    command = ["hunspell", "-i", "utf-8", "-G", "-d", str(speller(language))]
    done = subprocess.run(command, input=asked.encode(), capture_output=True, check=True)
    return set(done.stdout.decode().split())


def accepted(language: str, words: Iterable[str]) -> set[str]:
    """Those that are well spelled in some variety of the language."""
    asked, found = set(words), set[str]()
    for variety in (name for name in _SPELLERS if name.partition("-")[0] == language):
        found |= well_spelled(variety, asked - found)
    return found


def slips(word: str) -> Iterator[str]:
    """The words one letter away."""
    for at in range(len(word) + 1):
        head, tail = word[:at], word[at:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        for letter in "abcdefghijlmnopqrstuvyzáéíóú":
            yield head + letter + tail
            yield head + letter + tail[1:]


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())
