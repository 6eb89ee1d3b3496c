"""The bundled languages: every folder in `lexicons/` that has a `language.toml`."""

import os

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# Inside an installed package, or beside it in a checkout.
_FOLDER = os.path.join(_PACKAGE, "lexicons")
if not os.path.isdir(_FOLDER):
    _FOLDER = os.path.join(os.path.dirname(_PACKAGE), "lexicons")
# These names always meant the language. Any other yields to a file, which it used to open.
_RESERVED = ("it", "es", "de")


def language_folder(language: str) -> str:
    return os.path.join(_FOLDER, language)


def is_bundled(name: object) -> bool:
    """Whether the name of a model means a bundled language."""
    return name in LANGUAGES and (name in _RESERVED or not os.path.isfile(str(name)))


LANGUAGES = tuple(
    name
    for name in sorted(os.listdir(_FOLDER) if os.path.isdir(_FOLDER) else ())
    if os.path.isfile(os.path.join(_FOLDER, name, "language.toml"))
)
