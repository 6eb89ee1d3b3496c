"""What morpho raises and warns about. Each message is complete without a traceback."""

import warnings
from contextvars import ContextVar

# The toolkit's errors are of the same family, and it may import nothing of ours.
from twolevel.errors import MorphoError as MorphoError
from twolevel.errors import suggestion as suggestion

# While this is set, in this thread alone, a warning is raised as an error.
STRICT = ContextVar("strict", default=False)

_SHOWN_CHARACTERS = 120


class UsageError(MorphoError):
    """Options that cannot work together."""


class ModelError(MorphoError):
    """A stored file that is missing, damaged or not ours."""


class SourceError(MorphoError):
    """A fault at a known place in a text file. Lines and columns count from 1; 0 is unknown."""

    def __init__(
        self, cause: str, file: object, line: int = 0, column: int = 0, text: str = ""
    ) -> None:
        super().__init__(cause, str(file), line, column, text)
        self.cause = cause
        self.file = str(file)
        self.line = line
        self.column = column
        self.text = text

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{place}: {self.cause}{_excerpt(self.text, self.column)}"


class MorphoWarning(UserWarning):
    """Input that was used, but deserves a look."""


def warn(message: str | MorphoError) -> None:
    if STRICT.get():
        raise message if isinstance(message, MorphoError) else MorphoError(message)
    warnings.warn(str(message), MorphoWarning, stacklevel=2)


def notice(message: str) -> None:
    """Say what was chosen for the user. Even when warnings are errors, this is none."""
    warnings.warn(message, MorphoWarning, stacklevel=2)


def _excerpt(text: str, column: int) -> str:
    """The line, cut to a window around the column, with a caret under it."""
    if not text:
        return ""
    start = max(0, column - _SHOWN_CHARACTERS + 20)
    window = text[start : start + _SHOWN_CHARACTERS]
    shown = "".join(c if c == "\t" or c.isprintable() else "\ufffd" for c in window)
    if not column:
        return f"\n  {shown}"
    indent = "".join(c if c == "\t" else " " for c in shown[: column - 1 - start])
    return f"\n  {shown}\n  {indent}^"
