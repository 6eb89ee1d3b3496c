"""Words that a lexicon lacks: suggestions beside Hunspell, guessed forms, and proposed entries.

Needs `hunspell`; its dictionaries and codespell's list of real misspellings are fetched.
"""

import random
import re
import shutil
import subprocess
import sys
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from string import ascii_lowercase

import morpho
from morpho.compiling.grammars import read_sources
from morpho.compiling.open_stems import open_stems
from morpho.compiling.proposals import Proposer
from morpho.compiling.sources import gather
from morpho.files.bundled import language_folder
from morpho.text import conllu
from tools.benchmark.harness import Bench, Result, speed
from tools.lexicons.packages import pypi
from tools.lexicons.sources import speller
from twolevel.diagnostics import ignore
from twolevel.lexc.parser import parse_lexc

_WORDS, _VERBS, _STEMS = 500, 150, 200
_TEXTS = {"it": "it_vit-ud-dev", "es": "es_pud-ud-test"}
# The lines of regular verbs in stems/verbs.lexc, and the endings that their classes give the lemma.
_REGULAR = {
    "it": {"Are": "are", "Isc": "ire"},
    "es": {"Ar": "ar", "Er": "er", "Ir": "ir"},
    "pt": {"Ar": "ar", "Er": "er", "Ir": "ir"},
}


def run(bench: Bench) -> Iterator[Result]:
    warnings.filterwarnings("ignore", ".*list of results was cut")
    for language, name in _TEXTS.items():
        yield from _suggestions(bench, language, _slips(_forms(bench, name)))
    yield from _suggestions(bench, "en", _misspellings())
    for language in _REGULAR:
        yield _guesses(bench, language)
    yield _proposals(bench, Path(language_folder("it")), _forms(bench, "it_partut-ud-train"))
    rows = (bench.data / "grammars/tur/analyses.tsv").read_text("utf-8").splitlines()
    words = list(dict.fromkeys(row.partition("\t")[0] for row in rows))
    yield _proposals(bench, bench.data / "grammars/tur", words)


def _forms(bench: Bench, name: str) -> list[str]:
    sentences = conllu.read(bench.data / f"treebanks/{name}.conllu")
    return [token.row.form for sentence in sentences for token in sentence.tokens]


def _slips(forms: list[str]) -> list[tuple[str, str]]:
    """Distinct words, each with a letter dropped, added or replaced, or with two swapped."""
    chance = random.Random(0)
    words = sorted({form for form in forms if form.isalpha() and form.islower() and len(form) > 3})
    pairs = []
    for word in chance.sample(words, _WORDS):
        typed = word
        while typed == word:
            at, letter = chance.randrange(len(word)), chance.choice(ascii_lowercase)
            head, tail = word[:at], word[at:]
            swapped = tail[1:2] + tail[0] + tail[2:]
            typed = head + chance.choice([tail[1:], letter + tail, letter + tail[1:], swapped])
        pairs.append((typed, word))
    return pairs


def _misspellings() -> list[tuple[str, str]]:
    text = (pypi("codespell", "2.4.1") / "codespell_lib/data/dictionary.txt").read_text("utf-8")
    return random.Random(0).sample(re.findall("^([a-z]+)->([a-z]+)$", text, re.MULTILINE), _WORDS)


def _suggestions(bench: Bench, language: str, pairs: list[tuple[str, str]]) -> Iterator[Result]:
    def answer(*command: object) -> tuple[str, float]:
        started, words = time.perf_counter(), "".join(f"{typed}\n" for typed, _ in pairs)
        done = subprocess.run(
            list(map(str, command)), input=words.encode(), capture_output=True, check=True
        )
        return done.stdout.decode(), time.perf_counter() - started

    program = Path(sys.executable).with_name("morpho")
    ours, our_time = answer(program, "suggest", "-m", language)
    theirs, their_time = answer("hunspell", "-a", "-i", "utf-8", "-d", speller(language))
    firsts = [
        dict(reversed(re.findall("^(.+)\t(.*)", ours, re.MULTILINE))),
        dict(re.findall(r"^& (\S+) .*?: ([^,\n]+)", theirs, re.MULTILINE)),
    ]
    mine, peer = (
        100 * sum(f.get(typed) == word for typed, word in pairs) / len(pairs) for f in firsts
    )
    work = f"`{language}`: the first suggestion is the word meant"
    yield Result(work, f"{mine:.1f}%", f"Hunspell {peer:.1f}%", "10 points more", mine >= peer + 10)
    work = f"`{language}`: suggestions for {len(pairs)} words, with start-up"
    yield speed(work, our_time, their_time, "Hunspell", 10)


def _guesses(bench: Bench, language: str) -> Result:
    folder = Path(shutil.copytree(language_folder(language), bench.scratch / language))
    path, endings = folder / "stems/verbs.lexc", _REGULAR[language]
    lines = path.read_text("utf-8").splitlines()
    regular = [line for line in lines if re.fullmatch(rf"\w+ ({'|'.join(endings)}) ;", line)]
    removed = set(random.Random(0).sample(regular, _VERBS))
    path.write_text("\n".join(line for line in lines if line not in removed), "utf-8")
    whole, lacking = morpho.load(language), morpho.compile(folder)
    right = total = 0
    for stem, name, _ in map(str.split, removed):
        query, cells = f"{stem}{endings[name]}+VERB", defaultdict(set)
        for form, reading in whole.paradigm(query):
            cells[reading.tag].add(form)
        guessed = {reading.tag: form for form, reading in lacking.paradigm(query, guess=True)[::-1]}
        right += sum(guessed.get(tag) in forms for tag, forms in cells.items())
        total += len(cells)
    work, share = f"`{language}`: forms of {_VERBS} verbs taken out of the lexicon", right / total
    return Result(work, f"{share:.1%}", "", "95%", share >= 0.95)


def _proposals(bench: Bench, source: Path, words: list[str]) -> Result:
    """The commonest stems that have one entry each, and without which some word is unknown."""
    folder = Path(shutil.copytree(source, bench.scratch / "lacking" / source.name))
    for path in [folder, *folder.rglob("*")]:
        path.chmod(0o700)
    for path in folder.glob("[af]*s.tsv"):
        path.unlink()
    sources, whole = gather([folder]), morpho.compile(folder)
    entries = defaultdict(list)
    for entry in parse_lexc(read_sources(sources.lexicons), ignore).entries():
        entries[entry.upper].append(entry)
    sizes = Counter(
        (entry.lexicon, entry.continuation) for each in entries.values() for entry in each
    )
    any_word = {reading.tag for reading in whole.analyse("xqztkv", guess=False)}
    uses, forms = Counter[str](), defaultdict(set)
    for word in filter(str.islower, words):
        lemmas = {r.lemma for r in whole.analyse(word, guess=False) if r.tag not in any_word}
        for lemma in lemmas if len(lemmas) == 1 and word.isalpha() else ():
            starts = (lemma[: len(lemma) - cut] for cut in range(min(4, len(lemma) - 2)))
            found = entries.get(next(filter(entries.__contains__, starts), ""), [])
            if len(found) == 1 and sizes[found[0].lexicon, found[0].continuation] >= 50:
                uses[found[0].upper] += 1
                forms[found[0].upper].add(word)
    removed = [entries[upper][0] for upper, _ in uses.most_common(3 * _STEMS // 2)]
    for name in {entry.source.name for entry in removed}:
        gone = {e.source.line_of(e.offset) for e in removed if e.source.name == name}
        lines = Path(name).read_text("utf-8").split("\n")
        Path(name).write_text(
            "\n".join(x for at, x in enumerate(lines, 1) if at not in gone), "utf-8"
        )
    offered: dict[str, list[str]] = defaultdict(list)
    for group in Proposer(open_stems(gather([folder]), False, None), words).groups(3):
        for form in group.forms:
            offered[form] += [proposal.entry for proposal in group.proposals]
    removed = [entry for entry in removed if forms[entry.upper] & offered.keys()][:_STEMS]
    hits = sum(
        any(f"{entry.written} ;" in offered[form] for form in forms[entry.upper])
        for entry in removed
    )
    work = f"`{source.name}`: the entry is among the first three, for {len(removed)} common stems"
    return Result(work, f"{hits / len(removed):.1%}", "", "80%", hits >= 0.8 * len(removed))
