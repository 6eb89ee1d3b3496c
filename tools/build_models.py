"""Rebuild the bundled models: `python -m tools.build_models [--tagger-only] [LANGUAGE...]`.

Each is its language folder compiled with a guesser, and a perceptron trained on the openly
licensed treebanks in $MORPHO_DATA/treebanks that the folder's TAGGER.md credits.
"""

import argparse
import os
from pathlib import Path

import morpho
from morpho.files.bundled import LANGUAGES, language_folder
from tools import harmonise

MOST_BYTES = 5_000_000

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


def build(language: str, treebanks: Path, tagger_only: bool) -> Path:
    folder = Path(language_folder(language))
    model = morpho.load(language) if tagger_only else morpho.compile(folder, guesser=True)
    corpora = [
        [sentence for name in names for sentence in harmonise.read(treebanks / f"{name}.conllu")]
        for names in TREEBANKS[language]
    ]
    container = morpho.train(corpora, model).container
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
