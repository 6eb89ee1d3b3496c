"""What a language folder's `language.toml` tells the analyser, stored in the model as JSON."""

from typing import Any

from morpho.files.container import Container

SECTION = "settings"
SIDES = ("upper", "lower")
GRAPHEMES = ("auto", "whole", "split")

_TYPES: dict[str, Any] = {
    "name": str,
    "sources": list,
    "then": list,
    "resolve": bool,
    "directions": bool,
    "variant": str,
    "alt": str,
    "graphemes": str,
    "surface": str,
    "entry": str,
    "word_boundary": str,
    "fallback_weight": (int, float),
    "name_tag": str,
    "unmarked": dict,
    "restore": dict,
    "citations": dict,
    "frequencies": str,
    "tokeniser": dict,
}


def read_settings(container: Container) -> dict[str, Any]:
    settings = container.json(SECTION)
    if settings is None:
        return {}
    if not isinstance(settings, dict) or find_fault(settings):
        raise container.damaged(SECTION)
    return settings


def find_fault(settings: dict[str, Any]) -> tuple[str, str] | None:
    """The first key that is wrong, and what is wrong with it."""
    for key, value in settings.items():
        if key not in _TYPES:
            return key, f"unknown setting {key!r}; the settings are {', '.join(_TYPES)}"
        if not isinstance(value, _TYPES[key]):
            return key, f"{key} cannot be {value!r}"
        if key == "restore" and not all(map(_is_restoration, value.keys(), value.values())):
            return key, 'restore needs letters or a list of texts, as in { a = "á", ae = ["ä"] }'
        if key == "citations" and not all(text.count("*") == 1 for text in value):
            return key, 'a citation has one * for the stem, as in { "*rsi" = ["*re"] }'
        if key == "graphemes" and value not in GRAPHEMES:
            return key, f"graphemes is one of {', '.join(GRAPHEMES)}"
        if key == "surface" and value not in ("", *SIDES):
            return key, f"surface is {' or '.join(SIDES)}"
        lists = (
            [value]
            if key in ("sources", "then")
            else value.values()
            if key in ("unmarked", "citations")
            else []
        )
        for names in lists:
            if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
                return key, f"{key} needs a list of names in quotes, not {names!r}"
    return None


def _is_restoration(written: str, meant: object) -> bool:
    is_list = isinstance(meant, list) and all(isinstance(text, str) for text in meant)
    return bool(written) and (is_list or isinstance(meant, str))
