"""The committed models against their sources."""

from pathlib import Path

import pytest

import morpho
from morpho.files.bundled import LANGUAGES, language_folder


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_model_is_what_its_sources_build(language):
    folder = Path(language_folder(language))
    built = morpho.compile(folder, strict=True).container
    bundled = morpho.load(language).container
    stale = [name for name in built.names if built.get(name) != bundled.get(name)]
    assert stale == [], "run python -m tools.build_models"
    assert (folder / f"{language}.morpho").stat().st_size <= 5_000_000
