"""Sorts the paths given to `compile` by kind, and opens language folders."""

import os
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from morpho.analysis.settings import find_fault
from morpho.errors import MorphoError, SourceError, UsageError
from morpho.files.decoding import StrPath, read_text
from morpho.files.kinds import (
    ACX,
    DIX,
    KINDS,
    LEXD,
    TSV,
    TWOC,
    endings,
    kind_of,
    kinds_for,
    named_kind,
)

SETTINGS_FILE = "language.toml"


class Choices(NamedTuple):
    """Stages, the fields of `twolevel.Selection`, and how to take a compiled file."""

    then: tuple[str, ...] = ()
    directions: bool = False
    variant: str = ""
    alt: str = ""
    graphemes: str = "auto"
    surface: str = ""
    entry: str = ""


NO_CHOICES = Choices()


@dataclass
class Sources:
    lists: list[str] = field(default_factory=list)
    lexicons: list[str] = field(default_factory=list)
    rules: list[str] = field(default_factory=list)
    scripts: list[str] = field(default_factory=list)
    networks: list[str] = field(default_factory=list)
    hunspell: list[str] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    settings_file: str = ""
    choices: Choices = NO_CHOICES

    @property
    def has_grammar(self) -> bool:
        return bool(self.lexicons or self.rules or self.scripts or self.choices.then)


def gather(paths: Iterable[StrPath], choices: Choices = NO_CHOICES) -> Sources:
    sources = Sources()
    by_role = {
        "list": sources.lists,
        "lexicon": sources.lexicons,
        "rules": sources.rules,
        "script": sources.scripts,
        "network": sources.networks,
        "hunspell": sources.hunspell,
    }
    for path in [os.fspath(path) for path in paths]:
        for name in _folder_files(path, sources) if os.path.isdir(path) else [path]:
            kind = TSV if name == "-" else kind_of(name)
            if kind is None and not os.path.exists(name):
                raise MorphoError(f"{name}: no such file or folder")
            if kind is None:
                named = (each for each in KINDS if not each.is_compiled)
                raise MorphoError(
                    f"{name}: the extension must tell what a source holds: "
                    f"{endings(named)}, each perhaps with .gz or .xz"
                )
            by_role[kind.role].append(name)
    for name in [name for name in sources.lexicons if named_kind(name) is DIX]:
        beside = re.sub(r"(?i)\.dix(\.gz|\.xz)?$", ".acx", name)
        sources.lexicons += [beside] * (os.path.isfile(beside) and beside not in sources.lexicons)
    sources.choices = _with_settings(choices, sources)
    for stage in sources.choices.then:
        kinds = [kind for kind in kinds_for("rules", "script") if kind is not TWOC] + [LEXD]
        if named_kind(stage) not in kinds:
            raise UsageError(f"{stage}: a stage is rules, a script or lexd: {endings(kinds)}")
    return sources


def _with_settings(choices: Choices, sources: Sources) -> Choices:
    """A language's own stages come first. Its other choices hold where none is given."""
    folder, settings = os.path.dirname(sources.settings_file), sources.settings
    stages = [os.path.join(folder, name) for name in settings.pop("then", ())]
    unset = [
        key for key, default in Choices._field_defaults.items() if getattr(choices, key) == default
    ]
    choices = choices._replace(**{key: settings[key] for key in unset if key in settings})
    return choices._replace(then=(*stages, *choices.then))


def _folder_files(folder: str, sources: Sources) -> list[str]:
    path = os.path.join(folder, SETTINGS_FILE)
    names = None
    if os.path.exists(path):
        if sources.settings_file:
            raise UsageError(f"{sources.settings_file} and {path}: a model has one language")
        sources.settings, sources.settings_file = read_settings_file(path), path
        names = sources.settings.pop("sources", None)
    if names is None:
        names = _of_one_morphology(sorted(filter(named_kind, os.listdir(folder))))
        names = [
            name
            for name in names
            if name not in (*sources.settings.get("then", ()), sources.settings.get("frequencies"))
        ]
        # Scripts name their own files, so one in a folder is a source only if it stands alone.
        others = [name for name in names if named_kind(name) not in kinds_for("script")]
        if len(names) > 1 and not others:
            raise MorphoError(f"{folder}: the folder holds several scripts; name the one to run")
        names = others or names
    if not names:
        raise MorphoError(f"{folder}: the folder holds no sources")
    return [os.path.join(folder, name) for name in names]


def _of_one_morphology(names: list[str]) -> list[str]:
    """An Apertium folder also has a dictionary for after generation, and often older lexicons."""
    names = [n for n in names if not (named_kind(n) in (DIX, ACX) and ".post-" in f".{n}")]
    names = [n for n in names if not ((kind := named_kind(n)) and kind.is_compiled)]
    present = [kind for kind in kinds_for("lexicon") if kind in map(named_kind, names)]
    left_out = [ACX, *present[1:]]
    return [name for name in names if named_kind(name) not in left_out]


def read_settings_file(path: str) -> dict[str, Any]:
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
