"""Reads the examples that test a grammar: pair strings, rule comments and tables."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from twolevel.diagnostics import Source
from twolevel.symbols import LITERAL_ZERO

_COMMENTED = re.compile(r"^[ \t]*!!([€$])[ \t]*(.*?)[ \t]*$", re.MULTILINE)
# Apertium's way: one pair string, perhaps with a comment of its own.
_COMMENTED_PAIRS = re.compile(r"^[ \t]*!@[ \t]+((?:%.|[^!\n])+)", re.MULTILINE)
# In a table: the word has no analysis, or the analysis no form.
NOTHING = "+?"


class Example(NamedTuple):
    """`first` and `second` are a pair string and nothing, two aligned strings, or a table row."""

    kind: Literal["pairs", "aligned", "row"]
    first: str
    second: str
    passes: bool
    offset: int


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
