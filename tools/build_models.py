"""Rebuild the bundled models: `python -m tools.build_models [--tagger-only] [LANGUAGE...]`.

Each is its language folder compiled with a guesser, and a perceptron trained on the openly
licensed treebanks in $MORPHO_DATA/treebanks that the folder's TAGGER.md credits.
"""

import argparse
import os
import random
from pathlib import Path

import morpho
from morpho.files.bundled import LANGUAGES, language_folder
from morpho.text import conllu
from morpho.text.conllu import Sentence
from tools import harmonise

MOST_BYTES = 5_000_000
_EVERYDAY_WEIGHT = 2
_OPTIONS = {"runs": "3"}

# The corpora of each language, each a list of files; the first corpus sets the conventions.
# ParTUT and VIT are not for commercial use, and must never be here.
TREEBANKS = {
    "it": [
        ["it_parlamint-ud-train", "it_parlamint-ud-test"],
        ["it_twittiro-ud-train", "it_twittiro-ud-dev", "it_twittiro-ud-test"],
        ["it_markit-ud-train", "it_markit-ud-dev"],
        ["it_pud-ud-test"],
    ],
    "es": [["es_gsd-ud-dev"], ["es_pud-ud-test"]],
    "de": [["de_gsd-ud-dev"], ["de_pud-ud-test"]],
}


def corpora(language: str, treebanks: Path, model: morpho.Model) -> list[list[Sentence]]:
    """The language's everyday sentences are spread through the first corpus, so that they are not
    taken for a corpus with other conventions."""
    first, *others = [
        [sentence for name in names for sentence in harmonise.read(_path(treebanks, name), model)]
        for names in TREEBANKS[language]
    ]
    path = Path(language_folder(language), "everyday.conllu")
    everyday = list(conllu.read(path)) if path.exists() else []
    random.Random(0).shuffle(everyday)
    everyday = [sentence for sentence in everyday for _ in range(_EVERYDAY_WEIGHT)]
    placed = [(at / len(part), each) for part in (first, everyday) for at, each in enumerate(part)]
    return [[sentence for _, sentence in sorted(placed, key=lambda pair: pair[0])], *others]


def _path(treebanks: Path, name: str) -> Path:
    return next(treebanks.glob(f"{name}.conllu*"))


def build(language: str, treebanks: Path, tagger_only: bool) -> Path:
    folder = Path(language_folder(language))
    model = morpho.load(language) if tagger_only else morpho.compile(folder, guesser=True)
    container = morpho.train(corpora(language, treebanks, model), model, options=_OPTIONS).container
    if (size := len(container.to_bytes())) > MOST_BYTES:
        raise SystemExit(f"{language}: {size:,} bytes, and the limit is {MOST_BYTES:,}")
    container.save(folder / f"{language}.morpho")
    return folder / f"{language}.morpho"


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the bundled models.")
    parser.add_argument("languages", nargs="*", metavar="LANGUAGE", default=LANGUAGES)
    parser.add_argument("--tagger-only", action="store_true", help="keep the compiled lexicon")
    args = parser.parse_args()
    if unknown := set(args.languages) - set(LANGUAGES):
        parser.error(f"no bundled language {', '.join(sorted(unknown))}")
    if "MORPHO_DATA" not in os.environ:
        parser.error("MORPHO_DATA must name the folder that holds treebanks/")
    for language in args.languages:
        path = build(language, Path(os.environ["MORPHO_DATA"], "treebanks"), args.tagger_only)
        print(f"{path.name}: {path.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
