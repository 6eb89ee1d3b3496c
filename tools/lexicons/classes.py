"""Find a lemma's inflection class by trying each candidate in the language's own grammar.

So a derivation script holds no morphology of its own: it names the classes that a word may have,
and the forms that they generate are checked against a spelling dictionary and word frequencies.
"""

import re
import tempfile
import tomllib
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import morpho
from tools.lexicons.packages import Stem, write_stems
from tools.lexicons.sources import LEXICONS, accepted, wordfreq

#: A lemma, and an entry that may be right for it.
Candidate = tuple[str, Stem]
_RARER = 3


def forms_of(
    language: str, candidates: Iterable[Candidate], tags: Sequence[str]
) -> dict[Candidate, list[list[str]]]:
    """For each candidate, the forms that it generates for each of the partial `tags`."""
    folder, numbered = LEXICONS / language, list(enumerate(dict.fromkeys(candidates), 1))
    names = tomllib.loads((folder / "language.toml").read_text("utf-8"))["sources"]
    grammar = [folder / name for name in names if not name.startswith("stems/")]
    stems = [
        Stem(f"x{number}x", stem.continuation, stem.upper if stem.lower is None else stem.lower)
        for number, (_, stem) in numbered
    ]
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the other lists of stems are missing
        write_stems(Path(scratch, "stems.lexc"), "", {"Names": stems})
        analyser = morpho.compile([*grammar, Path(scratch, "stems.lexc")]).analyser
    return {
        (lemma, stem): [
            analyser.generate(f"x{number}x{lemma[len(stem.upper) :]}", tag) for tag in tags
        ]
        for number, (lemma, stem) in numbered
    }


def choose(
    language: str,
    groups: Iterable[Sequence[Candidate]],
    tags: Sequence[str],
    *,
    alone: bool = False,
    listed: Mapping[str, set[str]] | None = None,
) -> Iterator[Stem]:
    """Of each group, the entries whose forms for `tags` are all well spelled.

    One whose forms are much less used than another's is made heavier, or left out with
    `alone`. If none fits, the first is taken. `listed` gives each lemma's forms, where a source has
    them, in place of the spelling dictionary.
    """
    groups = list(groups)
    cells = forms_of(language, (each for group in groups if group[1:] for each in group), tags)
    forms = {each: {form for cell in found for form in cell} for each, found in cells.items()}
    spelled = set() if listed else accepted(language, set[str]().union(*forms.values()))
    counts = wordfreq(language)
    for group in groups:
        spelled = listed[group[0][0]] if listed else spelled
        fitting = [each for each in group if forms.get(each) and forms[each] <= spelled]
        shared = set.intersection(*(forms[each] for each in fitting)) if fitting else set()
        uses = {e: sum(counts.get(form.lower(), 0) for form in forms[e] - shared) for e in fitting}
        first = max(fitting, key=uses.__getitem__, default=group[0])
        yield first[1]
        for each in fitting:
            if forms[each] != forms[first] and not alone:
                is_rarer = uses[each] * _RARER <= uses[first]
                yield each[1]._replace(weight=each[1].weight + is_rarer)


def families(language: str) -> list[str]:
    """The verbs that head a family of irregular verbs, as `LEXICON V_tenir` does, longest first."""
    text = (LEXICONS / language / "irregular-verbs.lexc").read_text("utf-8")
    return sorted(re.findall(r"^LEXICON V_(\w+)", text, re.MULTILINE), key=len, reverse=True)


def closed_words(language: str) -> dict[str, set[str]]:
    """The parts of speech of each form in the language's `function-words.lexc`."""
    found = defaultdict(set)
    text = (LEXICONS / language / "function-words.lexc").read_text("utf-8")
    for pos, form in re.findall(r"^[^\s+!]+\+([A-Z]+)\S*:(\S+)", text, re.MULTILINE):
        found[form.replace("%", "")].add(pos)
    return dict(found)


def write(language: str, credit: str, lists: Mapping[str, Iterable[Stem]]) -> None:
    """Write each lexicon, such as `Nouns`, to its own file in `stems/`."""
    header = f"Written by `python -m tools.lexicons.{language}`; do not edit.\n{credit}"
    for name, stems in lists.items():
        lightest: dict[Stem, Stem] = {}
        for stem in sorted(stems, key=lambda stem: stem.weight):
            lightest.setdefault(stem._replace(weight=0), stem)
        path = LEXICONS / language / "stems" / f"{name.lower()}.lexc"
        write_stems(path, header, {name: lightest.values()})
        print(f"{len(lightest):,} entries in {name}")
