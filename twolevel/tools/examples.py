"""Reads the examples that test a grammar (pair strings, rule comments, tables), and runs tables."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Literal, NamedTuple

from twolevel.diagnostics import Diagnostic, Source
from twolevel.symbols import LITERAL_ZERO
from twolevel.tools.results import Trace

_COMMENTED = re.compile(r"^[ \t]*!!([€$])[ \t]*(.*?)[ \t]*$", re.MULTILINE)
# Apertium's way: one pair string, perhaps with a comment of its own.
_COMMENTED_PAIRS = re.compile(r"^[ \t]*!@[ \t]+((?:%.|[^!\n])+)", re.MULTILINE)
# In a table: the word has no analysis, or the analysis no form.
NOTHING = "+?"

Lookup = Callable[[str], Iterable[str]]


class Example(NamedTuple):
    """`first` and `second` are a pair string and nothing, two aligned strings, or a table row."""

    kind: Literal["pairs", "aligned", "row"]
    first: str
    second: str
    passes: bool
    offset: int


class Outcome(NamedTuple):
    """How many examples were run, and a message at the line of each that failed."""

    total: int
    failures: list[Diagnostic]


def read_examples(source: Source, negative: bool) -> list[Example]:
    """The name tells the kind: .twol and .twolc hold comments, .tsv a table, the rest pairs."""
    if LITERAL_ZERO in source.text:
        raise source.error(source.text.index(LITERAL_ZERO), "control character U+0000")
    is_table = source.suffix == ".tsv"
    if source.suffix in (".twol", ".twolc"):
        return list(_commented(source))
    examples, offset = [], 0
    for line in source.text.split("\n"):
        if is_table and "\t" in line.strip(" "):
            cells = [cell.strip(" ") or cell for cell in line.rstrip("\t").split("\t")]
            if len(cells) == 2:
                examples.append(Example("row", cells[0], cells[1], not negative, offset))
            elif line.strip():
                raise source.error(offset, f"expected two columns, but found {len(cells)}")
        elif line.strip() and not line.lstrip().startswith("!"):
            if is_table:
                raise source.error(offset, "expected two columns with a tab between them")
            examples.append(Example("pairs", line, "", not negative, offset))
        offset += len(line) + 1
    return examples


def row_faults(
    rows: list[Example],
    generate: bool,
    lookup: Lookup | None,
    find: Callable[[str, bool, int], Collection[str]],
    trace_of: Callable[..., Trace],
) -> Iterator[tuple[int, str]]:
    """The offset of each row that fails, and why. `find` gives a text's answers, up to a limit."""
    expected: dict[str, dict[str, Example]] = {}
    for row in rows:
        expected.setdefault(row.first, {})[row.second] = row
    for given, answers in expected.items():
        first = next(iter(answers.values()))
        if lookup and first.passes and set(lookup(given)) == answers.keys() - {NOTHING}:
            continue
        found = find(given, generate, len(answers) + 100)
        if not first.passes:
            for answer in (answer for answer in answers if answer in found):
                yield answers[answer].offset, f"{given} should not give {answer}"
            continue
        for answer, row in answers.items():
            if answer not in found and answer != NOTHING:
                sides = (answer, given) if generate else (given, answer)
                trace = trace_of(*sides, generating=generate)
                if not trace:
                    yield row.offset, f"{given} should give {answer}, but {trace.stops[0].summary}"
        if extra := [answer for answer in found if answer not in answers]:
            yield first.offset, f"{given} also gives {first_few(extra)}"


def first_few(texts: list[str]) -> str:
    """Five of them for a message, and how many more there are."""
    more = f" and {len(texts) - 5} more" if len(texts) > 5 else ""
    return ", ".join(texts[:5]) + more


def _commented(source: Source) -> Iterator[Example]:
    for pairs in _COMMENTED_PAIRS.finditer(source.text):
        yield Example("pairs", pairs[1].rstrip(), "", True, pairs.start())
    comments = _COMMENTED.finditer(source.text)
    for above in comments:
        below = next(comments, None)
        if below is None or below[1] != above[1]:
            message = f"this lexical string needs its surface string on a second !!{above[1]} line"
            raise source.error(above.start(), message)
        yield Example("aligned", above[2], below[2], above[1] == "€", above.start())
