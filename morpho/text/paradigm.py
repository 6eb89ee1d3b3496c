"""A lemma's forms as tables, one for each part of speech.

The categories that have few values and cut across the others (number, then gender) become the
columns, the rest label the rows, and what all forms share goes into the title.

    Buch  NOUN  Gender=Neut
    Case  Sing           Plur
    Nom   Buch           Bücher
    Gen   Buches, Buchs  Bücher
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from morpho.analysis.reading import Reading
from morpho.notation import categories

_NUMBERS = frozenset({"sg", "pl", "s", "p", "du", "sing", "plur", "sin", "plu"})
_ROW_ORDER = ("VerbForm", "Mood", "Tense", "Degree", "Definite", "Gender", "Case", "Person")
# The order of grammar books; other values follow in the order of the alphabet.
_VALUE_ORDER = (
    "inf fin ind sub cnd imp pres past fut part ger pos cmp sup abs "
    "nom gen dat acc sing sin sg s du dual plur plu pl p masc fem neut"
)
_RANKS = {value: rank for rank, value in enumerate(_VALUE_ORDER.split())}
_TENSE_RANKS = {"pres": 0, "imp": 1, "past": 2, "pqp": 3, "fut": 4}
_UNNAMED = "Tag"


class Table(NamedTuple):
    """`rows` pairs the values of `row_names` with a list of forms for each of `columns`."""

    lemma: str
    pos: str
    shared: list[str]
    row_names: list[str]
    columns: list[str]
    rows: list[tuple[list[str], list[list[str]]]]


def tables(forms: Iterable[tuple[str, Reading]]) -> list[Table]:
    """The tables for what `Analyser.forms` returns. Every form is in one of them.

    One that is heavier than another of the same analysis stands in brackets.
    """
    lightest: dict[str, float] = {}
    groups: dict[tuple[str, str], list[tuple[str, dict[str, str]]]] = {}
    for form, reading in forms:
        is_rarer = reading.weight > lightest.setdefault(reading.analysis, reading.weight)
        cell = f"({form})" if is_rarer else form, _features(reading)
        groups.setdefault((reading.lemma, reading.pos), []).append(cell)
    return [_table(lemma, pos, cells) for (lemma, pos), cells in groups.items()]


def render(paradigm: Sequence[Table]) -> str:
    """Tables as aligned text, with an empty line between them."""
    return "\n".join(map(_render_table, paradigm))


def _features(reading: Reading) -> dict[str, str]:
    named = categories(reading.tag)
    features = {name: value for name, value in named.items() if not name.isdigit()}
    features.pop("POS", None)
    unnamed = [value for name, value in named.items() if name.isdigit()]
    number = next((value for value in unnamed if value.lower() in _NUMBERS), None)
    if number and "Number" not in features:
        features["Number"] = number
        unnamed.remove(number)
    if unnamed:
        features[_UNNAMED] = " ".join(unnamed)
    return features


def _table(lemma: str, pos: str, cells: list[tuple[str, dict[str, str]]]) -> Table:
    names = sorted({name for _, features in cells for name in features}, key=_name_rank)
    values = {name: {features.get(name, "") for _, features in cells} for name in names}
    varying = [name for name in names if len(values[name]) > 1]
    shared = [
        value if name == _UNNAMED else f"{name}={value}"
        for name in names
        if name not in varying
        for value in values[name]
    ]
    across = [name for name in varying if name == "Number"]
    if "Gender" in varying and "Person" not in varying and varying != ["Gender", "Number"]:
        across.append("Gender")
    down = [name for name in varying if name not in across]
    grid: dict[tuple[str, ...], dict[tuple[str, ...], dict[str, None]]] = {}
    for form, features in cells:
        row, column = (tuple(features.get(name, "") for name in axis) for axis in (down, across))
        grid.setdefault(row, {}).setdefault(column, {})[form] = None
    columns = _in_order({column for row in grid.values() for column in row}, across)
    rows = [
        (list(row), [list(grid[row].get(column, ())) for column in columns])
        for row in _in_order(grid, down)
    ]
    return Table(lemma, pos, shared, down, [" ".join(filter(None, c)) for c in columns], rows)


def _name_rank(name: str) -> tuple[int, str]:
    return _ROW_ORDER.index(name) if name in _ROW_ORDER else len(_ROW_ORDER), name


def _in_order(keys: Iterable[tuple[str, ...]], names: list[str]) -> list[tuple[str, ...]]:
    def rank(name: str, value: str) -> list[tuple[int, str]]:
        ranks = _TENSE_RANKS if name == "Tense" else _RANKS
        return [
            (ranks.get(part.lower(), len(_RANKS)), part) for part in re.findall(r"[^ ,]+", value)
        ]

    return sorted(keys, key=lambda key: list(map(rank, names, key)))


def _render_table(table: Table) -> str:
    lines = [[*labels, *(", ".join(cell) for cell in cells)] for labels, cells in table.rows]
    if table.row_names or any(table.columns):
        lines.insert(0, [*table.row_names, *table.columns])
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    body = (
        "  ".join(c + " " * (width - _width(c)) for c, width in zip(line, widths, strict=True))
        for line in lines
    )
    title = "  ".join([table.lemma, table.pos, *table.shared])
    return "".join(f"{line.rstrip()}\n" for line in [title, *body])


def _width(text: str) -> int:
    """How many columns of a terminal the text fills."""
    visible = [c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf")]
    return len(visible) + sum(unicodedata.east_asian_width(c) in "WF" for c in visible)
