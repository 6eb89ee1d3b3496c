"""A rule set as a back end, a sentence at a time."""

import os
import tomllib
from collections.abc import Mapping, Sequence
from typing import ClassVar

from morpho.disambiguation.cascade.parser import parse_rules, read_rules
from morpho.disambiguation.protocol import Backend, Option, Setup, option_lines
from morpho.errors import UsageError
from morpho.files.bundled import LANGUAGES, language_folder
from morpho.files.decoding import read_text
from morpho.text.token import Token


class Cascade(Backend):
    options: ClassVar[Mapping[str, Option]] = {
        "rules": Option("modules of rule blocks (default: the bundled language's)", file=True),
    }

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        if "rules" in setup.files or setup.options["rules"]:
            self.rules = parse_rules(*option_lines(setup, "rules"))
        else:
            name = setup.analyser.settings.get("name") if setup.analyser else None
            self.rules = read_rules(_rules_of(name))
        self.rules.notation = setup.notation

    def disambiguate(self, sentence: Sequence[Token]) -> list[Token]:
        return list(self.rules.apply(sentence))


def bundled_rules() -> dict[str, str]:
    """The rule file of each bundled language that has one."""
    paths = {code: os.path.join(language_folder(code), "cascade.rules") for code in LANGUAGES}
    return {code: path for code, path in paths.items() if os.path.isfile(path)}


def _rules_of(language: str | None) -> str:
    for code, path in bundled_rules().items():
        settings = read_text(os.path.join(language_folder(code), "language.toml"))
        if tomllib.loads(settings)["name"] == language:
            return path
    raise UsageError("cascade has no rules for this model; name a file with -O rules=FILE")
