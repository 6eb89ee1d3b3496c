"""The arguments of a request, from its query string or its JSON body, checked."""

import json
from collections.abc import Mapping
from typing import cast

from flask import abort, current_app, request

from morpho.errors import MorphoError
from morpho.workbench.workbench import Workbench

Json = dict[str, object]

_FLAGS = {"": True, "1": True, "true": True, "0": False, "false": False}


def workbench() -> Workbench:
    return cast(Workbench, current_app.extensions["workbench"])


class Arguments:
    """One without a default is required."""

    def __init__(self) -> None:
        self._given: Mapping[str, object] = _body() if request.method == "POST" else request.args

    def __contains__(self, name: str) -> bool:
        return self._given.get(name) is not None

    def text(self, name: str, default: str | None = None) -> str:
        value = self._get(name, default)
        if not isinstance(value, str) or value.encode(errors="replace").decode() != value:
            raise MorphoError(f"{name} must be text")
        return value

    def texts(self, name: str) -> list[str]:
        value = self._get(name, None)
        if not (isinstance(value, list) and all(isinstance(each, str) for each in value)):
            raise MorphoError(f"{name} must be a list of texts")
        return value

    def number(self, name: str, default: int | None = None, most: int = 10**9) -> int:
        value = str(self._get(name, default))
        if not (value.isdecimal() and len(value) < 12 and int(value) <= most):
            raise MorphoError(f"{name} must be a whole number from 0 to {most:,}")
        return int(value)

    def fraction(self, name: str) -> float:
        try:
            return float(str(self._get(name, None)))
        except ValueError:
            raise MorphoError(f"{name} must be a number") from None

    def flag(self, name: str, default: bool) -> bool:
        value = _FLAGS.get(str(self._get(name, default)).lower())
        if value is None:
            raise MorphoError(f"{name} must be true or false")
        return value

    def _get(self, name: str, default: object) -> object:
        if name not in self and default is None:
            raise MorphoError(f"the argument {name} is missing")
        return self._given[name] if name in self else default


def _body() -> Json:
    content = request.get_data()
    if content and not request.is_json:
        abort(415, "send the body as Content-Type: application/json")
    try:
        body = json.loads(content or "{}")
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise MorphoError("the body must be a JSON object")
    return body
