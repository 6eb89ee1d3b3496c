"""Where the bundled languages are."""

import os

LANGUAGES = ("it", "es", "de")


def language_folder(language: str) -> str:
    """Where a bundled language is: inside an installed package, or beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    installed = os.path.join(package, "lexicons", language)
    beside = os.path.join(os.path.dirname(package), "lexicons", language)
    return installed if os.path.isdir(installed) else beside
