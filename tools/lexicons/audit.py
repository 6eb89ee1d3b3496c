"""Audit a language's stems: `python -m tools.lexicons.audit LANGUAGE [--sample N]`.

It generates the standard forms of the commonest lemmas, and lists those that a spelling dictionary
rejects and the frequency list lacks. A lemma is listed too if another of its forms is far commoner
than the first in the same cell. `--sample` draws nouns at random instead, to be read.
"""

import argparse
import random
import re
from collections import defaultdict

import morpho
from morpho.automaton._keys import Keys
from tools.lexicons.sources import LEXICONS, accepted, wordfreq

_OPEN_CLASSES = ("NOUN", "VERB", "ADJ")
# Cells that spelling dictionaries tend to leave out.
_SELDOM_WRITTEN = r"Degree=(Abs|Cmp|Sup)|Mood=Imp|Mood=Sub.*(Person=2|Tense=Fut)"
_FAR_COMMONER = 10


def commonest(model: morpho.Model, count: int) -> list[tuple[str, str]]:
    assert model.analyser.frequencies, "the model has no frequencies"
    table = Keys(model.analyser.frequencies.section)
    keys = [key.decode() for key in table if key.startswith(b"\t")]
    pairs = (key.split("\t")[1:] for key in sorted(keys, key=table.get, reverse=True))
    return [(lemma, pos) for lemma, pos in pairs if pos in _OPEN_CLASSES][:count]


def audit(language: str, model: morpho.Model, count: int) -> None:
    counts = wordfreq(language)
    cells: dict[tuple[str, str], list[str]] = defaultdict(list)
    for lemma, pos in commonest(model, count):
        for form, reading in model.analyser.forms(f"{lemma}\t{pos}") + model.paradigm(lemma):
            if reading.pos == pos and not model.analyser.is_fallback(reading):
                cells[f"{lemma}/{pos}", reading.tag].append(form)
    firsts = {forms[0] for forms in cells.values()}
    unseen = {form for form in firsts if form.isalpha() and form.casefold() not in counts}
    unseen -= accepted(language, unseen)
    faults: dict[str, dict[str, None]] = defaultdict(dict)
    for (lemma, tag), (first, *others) in cells.items():
        if first in unseen and not re.search(_SELDOM_WRITTEN, tag):
            faults[lemma][first] = None
        for other in others if not re.search(_SELDOM_WRITTEN, tag) else ():
            if counts.get(other.casefold(), 0) > _FAR_COMMONER * counts.get(first.casefold(), 0.1):
                faults[lemma][f"{first}<{other}"] = None
    for lemma, found in faults.items():
        print(lemma, *list(found)[:4], sep="\t")
    print(f"{len(faults)} of {count} lemmas are listed; they have {len(firsts):,} first forms")


def sample(language: str, count: int, seed: int) -> None:
    lines = (LEXICONS / language / "stems/nouns.lexc").read_text("utf-8").splitlines()
    print(*random.Random(seed).sample([line for line in lines if ";" in line], count), sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language")
    parser.add_argument("-m", "--model", help="default: the bundled one")
    parser.add_argument("--lemmas", type=int, default=5000)
    parser.add_argument("--sample", type=int, metavar="N")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    if args.sample:
        sample(args.language, args.sample, args.seed)
    else:
        audit(args.language, morpho.load(args.model or args.language), args.lemmas)


if __name__ == "__main__":
    main()
