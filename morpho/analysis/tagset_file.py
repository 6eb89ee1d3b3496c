"""Read a `.tagset` file: settings (`name = values`), `[group]` headings and `tests -> result`."""

import fnmatch
import re
from collections.abc import Iterable

from morpho.analysis.tagset import LEMMA, WHOLE_TAG, Condition, Rule, Tagset
from morpho.errors import SourceError, suggestion
from morpho.files.decoding import StrPath, display_name, read_lines
from morpho.files.table_lines import Line, table_lines, unescape

_SETTINGS = ("positions", "empty", "join", "keep", "category")
_TEST = re.compile(r"((?:[^\\=!]|\\.)+)(!?)=(.+)")
_ALTERNATIVE = re.compile(r"(?:\\.|[^|])+")
_PLACEHOLDER = re.compile(r"(?<!\\)\{([^{}]+)\}")


def read_tagset(path: StrPath, encoding: str | None = None) -> Tagset:
    return parse_tagset(read_lines(path, encoding), display_name(path))


def parse_tagset(lines: Iterable[str], file: str = "<text>") -> Tagset:
    settings: dict[str, list[str]] = {}
    names: dict[str, str] = {}
    groups: list[list[Rule]] = [[]]
    rules: list[tuple[Line, Rule]] = []
    for line in table_lines(lines, file):
        fields = line.fields
        if "->" not in fields and fields[0].startswith("[") and fields[-1].endswith("]"):
            groups.append([])
        elif fields[0] == "category" and fields[2:3] == ["="]:
            names |= dict.fromkeys(map(unescape, fields[3:]), unescape(fields[1]))
        elif fields[1:2] == ["="]:
            values = _set(settings, line)
            if fields[0] == "keep":
                kept = [Rule((), ("" if n == "POS" else f"{n}=", n, "")) for n in values]
                rules += [(line, rule) for rule in kept]
                groups += [*([rule] for rule in kept), []]
        else:
            groups[-1].append(_rule(line))
            rules.append((line, groups[-1][-1]))
    if not (rules or names or settings):
        raise SourceError("the file has no rules and no settings", file)
    positions = settings.get("positions", [])
    if positions:
        _check_names(rules, [*positions, LEMMA, WHOLE_TAG])
    empty, join = "".join(settings.get("empty", "-")), "".join(settings.get("join", "+"))
    return Tagset([group for group in groups if group], positions, names, empty, join)


def _set(settings: dict[str, list[str]], line: Line) -> list[str]:
    name, values = line.fields[0], list(map(unescape, line.fields[2:]))
    if name == "category":
        raise line.error("name the category, as in: category Case = nom acc", 1)
    if name not in _SETTINGS:
        raise line.error(f"no setting {name}{suggestion(name, _SETTINGS)}", 0)
    if name in settings:
        raise line.error(f"{name} is set twice", 0)
    if len(set(values)) < len(values):
        raise line.error(f"{name} has the same name twice", 0)
    if name in ("empty", "join") and len(values) > 1:
        raise line.error(f"{name} takes one value at most", 3)
    settings[name] = values
    return values


def _rule(line: Line) -> Rule:
    fields = line.fields
    if len(fields) == 2 and "->" not in fields:  # a plain table of two columns
        whole = Condition(WHOLE_TAG, re.compile(re.escape(unescape(fields[0])) + r"\Z"), False)
        return Rule((whole,), (unescape(fields[1]),))
    if "->" not in fields[1:]:
        raise line.error("expected a rule such as POS=N -> NOUN, a [group], or name = values")
    arrow = fields.index("->", 1)
    if len(fields) > arrow + 2:
        raise line.error("a result is one word; join its parts with +", arrow + 2)
    pieces = _PLACEHOLDER.split("".join(fields[arrow + 1 :]))
    return Rule(tuple(map(_condition, fields[:arrow])), tuple(map(unescape, pieces)))


def _condition(field: str) -> Condition:
    test = _TEST.fullmatch(field)
    name, negated, values = test.groups() if test else ("", "", field)
    globs = [
        re.sub(r"\\(.)|(\[)", lambda m: _ordinary(m[1] or m[2]), value)
        for value in _ALTERNATIVE.findall(values) or [values]
    ]
    pattern = re.compile("|".join(map(fnmatch.translate, globs)))
    return Condition(unescape(name), pattern, bool(negated))


def _ordinary(character: str) -> str:
    return f"[{character}]" if character in "*?[" else character


def _check_names(rules: list[tuple[Line, Rule]], known: list[str]) -> None:
    for line, rule in rules:
        for name in (*(condition.name for condition in rule.conditions), *rule.result[1::2]):
            if name and name not in known:
                raise line.error(f"no position is called {name}{suggestion(name, known)}")
