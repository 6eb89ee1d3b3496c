r"""The lines of a plain-text table, as `.tagset` and `.seg` files have them.

Spaces or tabs separate fields, and a field that begins with `#` starts a comment.
A backslash makes the next character ordinary, as in `\#` or `a\ priori`.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from morpho.errors import SourceError

_FIELD = re.compile(r"(?>\\.|[^\s\\]|\\$)++")


class Line(NamedTuple):
    """A line that says something. Its fields keep their backslashes."""

    fields: list[str]
    file: str
    number: int
    text: str

    @property
    def heading(self) -> str | None:
        """The name in a line such as `[roots]`."""
        first = self.fields[0]
        bracketed = len(self.fields) == 1 and first.startswith("[") and first.endswith("]")
        return first[1:-1] if bracketed else None

    def error(self, cause: str, field: int | None = None) -> SourceError:
        starts = [match.start() + 1 for match in _FIELD.finditer(self.text)]
        column = 0 if field is None else starts[field]
        return SourceError(cause, self.file, self.number, column, self.text)


def table_lines(lines: Iterable[str], file: str) -> Iterator[Line]:
    for number, text in enumerate(lines, 1):
        fields = _FIELD.findall(text)
        end = next((i for i, field in enumerate(fields) if field[0] == "#"), len(fields))
        if end:
            yield Line(fields[:end], file, number, text)


def unescape(field: str) -> str:
    return re.sub(r"\\(.)", r"\1", field) if "\\" in field else field
