"""Sorts the paths given to `compile` by kind, and opens language folders."""

import os
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from morpho.analysis.settings import find_fault
from morpho.errors import MorphoError, SourceError, UsageError
from morpho.files.decoding import StrPath, read_text
from morpho.files.kinds import KINDS, TSV, endings, kind_of, kinds_for, named_kind

SETTINGS_FILE = "language.toml"


@dataclass
class Sources:
    lists: list[str] = field(default_factory=list)
    lexicons: list[str] = field(default_factory=list)
    rules: list[str] = field(default_factory=list)
    scripts: list[str] = field(default_factory=list)
    networks: list[str] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    settings_file: str = ""


def gather(paths: Iterable[StrPath]) -> Sources:
    sources = Sources()
    by_role = {
        "list": sources.lists,
        "lexicon": sources.lexicons,
        "rules": sources.rules,
        "script": sources.scripts,
        "network": sources.networks,
    }
    for path in [os.fspath(path) for path in paths]:
        for name in _folder_files(path, sources) if os.path.isdir(path) else [path]:
            kind = TSV if name == "-" else kind_of(name)
            if kind is None and not os.path.exists(name):
                raise MorphoError(f"{name}: no such file or folder")
            if kind is None:
                raise MorphoError(
                    f"{name}: the extension must tell what a source holds: "
                    f"{endings(KINDS)}, each perhaps with .gz or .xz"
                )
            by_role[kind.role].append(name)
    return sources


def _folder_files(folder: str, sources: Sources) -> list[str]:
    path = os.path.join(folder, SETTINGS_FILE)
    names = None
    if os.path.exists(path):
        if sources.settings_file:
            raise UsageError(f"{sources.settings_file} and {path}: a model has one language")
        sources.settings, sources.settings_file = _read_settings_file(path), path
        names = sources.settings.pop("sources", None)
    if names is None:
        names = sorted(filter(named_kind, os.listdir(folder)))
        # Scripts name their own files, so one in a folder is a source only if it stands alone.
        others = [name for name in names if named_kind(name) not in kinds_for("script")]
        if len(names) > 1 and not others:
            raise MorphoError(f"{folder}: the folder holds several scripts; name the one to run")
        names = others or names
    if not names:
        raise MorphoError(f"{folder}: the folder holds no sources")
    return [os.path.join(folder, name) for name in names]


def _read_settings_file(path: str) -> dict[str, Any]:
    text = read_text(path)
    lines = text.split("\n")
    try:
        settings = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        place = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", str(error))
        if place is None:
            raise SourceError(str(error), path, len(lines) - 1) from None
        line = int(place[2])
        raise SourceError(place[1], path, line, int(place[3]), lines[line - 1]) from None
    except RecursionError:
        raise SourceError("values are nested too deeply", path) from None
    if fault := find_fault(settings):
        key, cause = fault
        line = next((n for n, row in enumerate(lines, 1) if row.lstrip("[ ").startswith(key)), 1)
        raise SourceError(cause, path, line, 1, lines[line - 1])
    return settings
