"""A rule set as a back end, a sentence at a time."""

import os
from collections.abc import Mapping, Sequence
from typing import ClassVar

from morpho.disambiguation.cascade.parser import parse_rules, read_rules
from morpho.disambiguation.protocol import Backend, Option, Setup, option_lines
from morpho.errors import UsageError
from morpho.files.languages import folder_of, folders_named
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


def language_rules(code: str) -> str | None:
    """The rule file of the language with this code, if it has one."""
    folder = folder_of(code)
    return _rules_in(folder) if folder else None


def _rules_in(folder: str) -> str | None:
    path = os.path.join(folder, "cascade.rules")
    return path if os.path.isfile(path) else None


def _rules_of(language: str | None) -> str:
    for folder in folders_named(language):
        if path := _rules_in(folder):
            return path
    raise UsageError("cascade has no rules for this model; name a file with -O rules=FILE")
