"""Write lexicons/es/stems/ from the packages named here and corrections.txt."""

from collections import defaultdict
from pathlib import Path

from tools.lexicons.es.nominals import Use
from tools.lexicons.es.selection import Selection
from tools.lexicons.es.speller import Speller
from tools.lexicons.es.uninflected import adverbs, names
from tools.lexicons.es.usage import Usage
from tools.lexicons.es.verbs import find_verbs, verb_stems
from tools.lexicons.es.vocabulary import Vocabulary
from tools.lexicons.packages import npm, write_stems

HERE = Path(__file__).parent
LANGUAGE = HERE.parents[2] / "lexicons/es"
SPELLERS = {"dictionary-es": "4.0.0", "dictionary-es-ar": "2.0.0", "dictionary-es-mx": "2.0.0"}
CREDIT = """
Written by `python -m tools.lexicons.es`: change that script or its corrections.txt, not this file.
Derived from the RLA-ES spelling dictionaries (Santiago Bosio and contributors) and from
spacy-lookups-data (ExplosionAI GmbH, MIT), and checked against Wiktionary.
Under the Mozilla Public License 2.0: see ../LICENSE.
"""


def read_corrections(path: Path) -> dict[str, list[Use]]:
    """Lines of `uses: words`, as in `F A1: rosa naranja`. No uses removes the words."""
    corrections: dict[str, list[Use]] = defaultdict(list)
    for line in path.read_text(encoding="utf-8").splitlines():
        codes, _, words = line.partition("#")[0].partition(":")
        uses = [Use(c.rstrip("12"), int(c[-1]) if c[-1] in "12" else 0) for c in codes.split()]
        for word in words.split():
            corrections[word] += uses
    return corrections


def listed_forms() -> set[str]:
    """The words that the form lists provide."""
    lines = [
        line for path in LANGUAGE.glob("*.tsv") for line in path.read_text("utf-8").splitlines()
    ]
    return {line.split("\t")[0] for line in lines}


def main() -> None:
    speller = Speller(npm(name, version) for name, version in SPELLERS.items())
    usage = Usage(speller)
    verbs, closed = find_verbs(speller, usage), listed_forms()
    words = Vocabulary(Selection(speller, usage, verbs, closed).words(), usage, verbs, closed)
    words.correct(read_corrections(HERE / "corrections.txt"))
    for name, stems in {
        "nouns": words.stems(["M", "F", "C", "MF"]),
        "adjectives": words.stems(["A", "AA", "AP"]),
        "verbs": verb_stems(verbs, speller, usage),
        "adverbs": adverbs(speller, usage),
        "names": names(speller, usage, closed),
    }.items():
        header = f"Spanish {name}.{CREDIT}"
        write_stems(LANGUAGE / f"stems/{name}.lexc", header, {name.title(): stems})


if __name__ == "__main__":
    main()
