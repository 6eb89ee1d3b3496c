"""The syntax tree of a CQL query: tests on one word, and patterns over a run of words."""

from typing import NamedTuple

from morpho.errors import SourceError

# The first and the last word of a hit.
BUILT_IN_LABELS = ("match", "matchend")


class Place(NamedTuple):
    """Where a piece of a query stands, so that a later stage can point at it."""

    query: str
    offset: int

    def error(self, cause: str) -> SourceError:
        start = self.query.rfind("\n", 0, self.offset) + 1
        line = self.query.count("\n", 0, start) + 1
        text = self.query[start:].partition("\n")[0]
        return SourceError(cause, "query", line, self.offset - start + 1, text)


class Value(NamedTuple):
    """A quoted string with its flags: `"citt."%cd`."""

    text: str
    literal: bool
    ignore_case: bool
    ignore_accents: bool


class Compare(NamedTuple):
    attribute: str
    value: Value
    place: Place


class Agree(NamedTuple):
    """Two attributes of one word are equal: `[word=lemma]`."""

    attribute: str
    other: str
    place: Place


class Not(NamedTuple):
    test: "Test"


class Junction(NamedTuple):
    """All of the tests, or any of them. `[]` is the conjunction of none."""

    conjunction: bool
    tests: tuple["Test", ...]


Test = Compare | Agree | Not | Junction


class Slot(NamedTuple):
    """One word that passes a test, or with `as_written`, also a whole token that does."""

    test: Test
    labels: tuple[str, ...] = ()
    as_written: bool = False


class Boundary(NamedTuple):
    """`<s>` or `</s>`."""

    closing: bool


class Series(NamedTuple):
    parts: tuple["Pattern", ...]


class Choice(NamedTuple):
    options: tuple["Pattern", ...]


class Repeat(NamedTuple):
    pattern: "Pattern"
    least: int
    most: int | None


Pattern = Slot | Boundary | Series | Choice | Repeat


class Reference(NamedTuple):
    """An attribute of a labelled word, `a.Gender`."""

    label: str
    attribute: str
    place: Place


class Condition(NamedTuple):
    """`a.Gender = b.Gender` or `a.lemma != "essere"`, tested on a whole hit."""

    left: Reference
    equal: bool
    right: Reference | Value


class Query(NamedTuple):
    text: str
    pattern: Pattern
    labels: tuple[str, ...]
    conditions: tuple[Condition, ...]
