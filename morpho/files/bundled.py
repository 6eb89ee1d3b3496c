"""The folders of `lexicons/`. setup.py decides what a wheel has of them.

A folder with a `language.toml` is a bundled language, unless it has a `pyproject.toml` too. That
makes it a package of its own, of which morpho's wheel has only the code, in `separate.txt`.
"""

import os

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# Inside an installed package, or beside it in a checkout.
_FOLDER = os.path.join(_PACKAGE, "lexicons")
if not os.path.isdir(_FOLDER):
    _FOLDER = os.path.join(os.path.dirname(_PACKAGE), "lexicons")


def language_folder(language: str) -> str:
    return os.path.join(_FOLDER, language)


def separate_languages() -> list[str]:
    """The codes of the languages that are known, but are installed separately."""
    codes = set(_having("pyproject.toml"))
    if os.path.isfile(listed := os.path.join(_FOLDER, "separate.txt")):
        with open(listed, encoding="utf-8") as file:
            codes.update(file.read().split())
    return sorted(codes)


def _having(file: str) -> list[str]:
    names = sorted(os.listdir(_FOLDER) if os.path.isdir(_FOLDER) else ())
    return [name for name in names if os.path.isfile(os.path.join(_FOLDER, name, file))]


LANGUAGES = tuple(sorted({*_having("language.toml")} - {*_having("pyproject.toml")}))
