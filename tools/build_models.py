"""Rebuild the bundled models: `python -m tools.build_models [--tagger-only] [LANGUAGE...]`.

Each is its language folder compiled with a guesser, and a perceptron trained as the folder's
`tagger.toml` says, on openly licensed treebanks in $MORPHO_DATA/treebanks.
"""

import argparse
import os
import random
import tomllib
from pathlib import Path
from typing import Any

import morpho
from morpho.files.bundled import LANGUAGES, language_folder, separate_languages
from morpho.text import conllu
from morpho.text.conllu import Sentence
from tools import harmonise

MOST_BYTES = 5_000_000
_EVERYDAY_WEIGHT = 2


def recipe(language: str) -> dict[str, Any]:
    """`corpora`, each a list of treebank files, of which the first sets the conventions; and the
    perceptron's `options`."""
    return tomllib.loads(Path(language_folder(language), "tagger.toml").read_text("utf-8"))


def corpora(
    language: str, treebanks: Path, model: morpho.Model, without: str = ""
) -> list[list[Sentence]]:
    """The language's everyday sentences are spread through the first corpus, so that they are not
    taken for a corpus with other conventions."""
    groups = [[name for name in names if name != without] for names in recipe(language)["corpora"]]
    first, *others = [
        [each for name in names for each in harmonise.read(treebank(treebanks, name), model)]
        for names in groups
        if names
    ]
    path = Path(language_folder(language), "everyday.conllu")
    everyday = list(conllu.read(path)) if path.exists() else []
    random.Random(0).shuffle(everyday)
    everyday = [sentence for sentence in everyday for _ in range(_EVERYDAY_WEIGHT)]
    placed = [(at / len(part), each) for part in (first, everyday) for at, each in enumerate(part)]
    return [[sentence for _, sentence in sorted(placed, key=lambda pair: pair[0])], *others]


def treebank(treebanks: Path, name: str) -> Path:
    return next(treebanks.glob(f"{name}.conllu*"))


def build(language: str, treebanks: Path, tagger_only: bool) -> Path:
    folder = Path(language_folder(language))
    model = (
        morpho.load(folder / f"{language}.morpho")
        if tagger_only
        else morpho.compile(folder, guesser=True)
    )
    options = recipe(language).get("options", {})
    container = morpho.train(corpora(language, treebanks, model), model, options=options).container
    if language in LANGUAGES and (size := len(container.to_bytes())) > MOST_BYTES:
        raise SystemExit(f"{language}: {size:,} bytes, and the limit is {MOST_BYTES:,}")
    container.save(folder / f"{language}.morpho")
    return folder / f"{language}.morpho"


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the bundled models.")
    parser.add_argument("languages", nargs="*", metavar="LANGUAGE", default=LANGUAGES)
    parser.add_argument("--tagger-only", action="store_true", help="keep the compiled lexicon")
    args = parser.parse_args()
    if unknown := set(args.languages) - {*LANGUAGES, *separate_languages()}:
        parser.error(f"lexicons/ has no language {', '.join(sorted(unknown))}")
    if "MORPHO_DATA" not in os.environ:
        parser.error("MORPHO_DATA must name the folder that holds treebanks/")
    for language in args.languages:
        path = build(language, Path(os.environ["MORPHO_DATA"], "treebanks"), args.tagger_only)
        print(f"{path.name}: {path.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
