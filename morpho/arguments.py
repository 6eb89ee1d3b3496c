"""Checks of the public calls' arguments, so that a wrong type is a TypeError that names it."""

import os
from collections.abc import Iterable, Mapping
from typing import TypeVar

_Item = TypeVar("_Item")


def wrong_type(value: object, name: str, wanted: str, advice: str = "") -> TypeError:
    return TypeError(
        f"{name} must be {wanted}, not {type(value).__name__}{advice and '; '}{advice}"
    )


def plain_text(value: object, name: str, advice: str = "") -> str:
    """The kernels take no subclass of str, such as numpy's."""
    if not isinstance(value, str):
        raise wrong_type(value, name, "a str", advice)
    return str.__str__(value)


def optional_text(value: object, name: str) -> str | None:
    return None if value is None else plain_text(value, name)


def path_of(value: object, name: str) -> str:
    path = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(path, str):
        raise wrong_type(value, name, "a path")
    return path


def several(value: Iterable[_Item], name: str, advice: str = "") -> Iterable[_Item]:
    """A str is an iterable too, and would be taken for its letters."""
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise wrong_type(value, name, "a list or another iterable", advice)
    return value


def text_mapping(value: object, name: str) -> dict[str, str]:
    if not isinstance(value, Mapping):
        raise wrong_type(value, name, "a mapping")
    return {
        plain_text(key, f"a key of {name}"): plain_text(text, f"{name}[{key!r}]")
        for key, text in value.items()
    }
