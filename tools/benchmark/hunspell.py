"""Debian's Hunspell dictionaries, in morpho and in Hunspell: agreement, stemming and compiling.

The words are real ones, from treebanks and wordfreq; forms that the affix rules make, alone and
joined, whether or not they are right; and a near miss of each. MORPHO_LANGUAGES may name codes.
"""

import gzip
import os
import random
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import msgpack  # type: ignore[import-untyped, import-not-found, unused-ignore]

import morpho
from morpho.hunspell.dictionary import Dictionary
from morpho.hunspell.forms import Inflector
from morpho.text import conllu
from tools.benchmark.harness import MORPHO, Bench, Result, speed
from tools.lexicons.packages import pypi
from tools.peers.hunspell import DICTIONARIES, Hunspell, debian_dictionary

_COMPARED, _TIMED = 8_000, 100_000


def run(bench: Bench) -> Iterator[Result]:
    os.environ["XDG_CACHE_HOME"] = str(bench.scratch)
    for code in os.environ.get("MORPHO_LANGUAGES", "").split() or DICTIONARIES:
        yield from _measure(bench, debian_dictionary(code))


def _measure(bench: Bench, path: Path) -> Iterator[Result]:
    name, file = path.name, bench.scratch / "model.morpho"
    cost = bench.measure([MORPHO, "compile", f"{path}.dic", "-o", file], repeat=1)
    ours, is_met = f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB", cost.seconds <= 30
    yield Result(f"{name}: compile", ours, "", "30 s, 1 GB", is_met and cost.megabytes <= 1000)

    model, peer, chance = morpho.load(file), Hunspell(path), random.Random(name)
    real = list(filter(peer.can_read, real_words(name[:2], bench.data)))
    words = list(filter(peer.can_read, sample(model, real, _COMPARED, chance)))
    verdicts, stems, count = differences(model, peer, words)
    for work, wrong, total, target in [
        ("judged alike", verdicts, len(words), 99 if name == "hu_HU" else 99.9),
        ("with the same stems", stems, count, 99.5),
    ]:
        share = 100 - 100 * len(wrong) / total
        ours = f"{share:.3f}% of {total:,}"
        yield Result(f"{name}: words {work}", ours, "", f"{target}%", share >= target)

    made = filter(peer.can_read, made_forms(model, _TIMED * (len(real) < 1.2 * _TIMED), chance))
    timed = islice(filter(str.isalpha, dict.fromkeys([*real, *made])), _TIMED)
    (text := bench.scratch / "words").write_text("\n".join(timed) + "\n", "utf-8")
    racers = {
        "morpho": [MORPHO, "analyse", "--no-guess", "-m", f"{path}.dic"],
        "hunspell": ["hunspell", "-i", "utf-8", "-s", "-d", str(path)],
    }
    os.environ["LC_ALL"] = "C.UTF-8"
    bench.measure(racers["morpho"], repeat=1)
    times = bench.race(racers, text, rounds=1)
    yield speed(f"{name}: stem {_TIMED:,} words", times["morpho"], times["hunspell"], "hunspell", 5)


def real_words(code: str, data: Path) -> list[str]:
    """Those of the treebanks as they are written, and then wordfreq's, the commonest first."""
    paths = sorted((data / "treebanks").glob(f"{code}_*.conllu*"))[:3]
    words = [row.form for path in paths for each in conllu.read(path) for row in each.words]
    lists = (pypi("wordfreq", "3.1.1") / "wordfreq/data").glob(f"*_{code}.msgpack.gz")
    for path in sorted(lists)[:1]:
        _, *bands = msgpack.unpackb(gzip.decompress(path.read_bytes()))
        words += [word for band in bands for word in band]
    return list(dict.fromkeys(words))[: 2 * _TIMED]


def made_forms(model: morpho.Model, count: int, chance: random.Random) -> list[str]:
    """A few of each of many stems. Nothing has checked them."""
    dictionary = Dictionary(model.container)
    inflector = Inflector(dictionary.tables, dictionary.fullstrip)
    stems, found = list(dictionary.tables.all_stems()), list[str]()
    for text in chance.sample(stems, len(stems)):
        if len(found) >= count:
            break
        for stem in dictionary.tables.homonyms(text):
            forms = [form.text for form in islice(inflector.forms(stem), 3000)]
            found += map(dictionary.shown, chance.sample(forms, min(len(forms), count // 2000 + 1)))
    return found


def sample(model: morpho.Model, real: list[str], count: int, chance: random.Random) -> list[str]:
    real = chance.sample(real, min(count, len(real)))
    made = made_forms(model, count, chance)
    words = [*real, *made]
    short = [word for word in words if len(word) < 9] or words
    for joint in chance.choices(["", "", "", "s", "-"], k=count // 4):
        words.append(chance.choice(short) + joint + chance.choice(words).lower())
    letters = "".join(words)
    return list(dict.fromkeys([*words, *(near_miss(word, letters, chance) for word in words)]))


def near_miss(word: str, letters: str, chance: random.Random) -> str:
    at, letter = chance.randrange(len(word)), chance.choice(letters)
    start, rest = word[:at], word[at:]
    slips = [letter + rest, letter + rest[1:], rest[1:], rest[1::-1] + rest[2:], rest + letter]
    return chance.choice([*(start + each for each in slips), word.upper(), word.title()]) or word


def differences(
    model: morpho.Model, peer: Hunspell, words: list[str]
) -> tuple[list[str], list[str], int]:
    """The words judged otherwise, those with other stems, and how many have stems to compare."""
    verdicts, stems, count = [], [], 0
    for word, readings in zip(words, model.analyse_many(words, guess=False), strict=True):
        lemmas = {reading.lemma for reading in readings}
        if bool(readings) != peer.accepts(word):
            verdicts.append(word)
        elif lemmas and "#" not in "".join(lemmas) and (theirs := set(peer.stems(word))):
            count += 1
            stems += [word] * (lemmas != theirs)
    return verdicts, stems, count
