"""The statements of a rule file, and a place in one of them."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator

from morpho.errors import SourceError

_STARTS = re.compile(r"\s*(?:module|block|set|select|remove|leave)(?:\s|$)")
_CODE = re.compile(r'(?>\\.?|"(?>\\.|[^"\\])*+"?|[^#"\\]++)*+')
_SPACE = re.compile(r"\s*")


class Statement:
    """A line that begins with a keyword, and the lines that continue it, without comments."""

    def __init__(self, file: str, lines: list[tuple[int, str, str]]) -> None:
        self._file, self._lines = file, lines
        self.line = lines[0][0]
        self._text = "\n".join(code for _, _, code in lines)
        self._starts = [0, *(match.end() for match in re.finditer("\n", self._text))]
        self.at = 0

    @property
    def finished(self) -> bool:
        return self.skip() == len(self._text)

    def skip(self) -> int:
        space = _SPACE.match(self._text, self.at)
        self.at = space.end() if space else self.at
        return self.at

    def take(self, expression: str, spaced: bool = True) -> re.Match[str] | None:
        """Step over what fits, if anything does. White space may come first if it is `spaced`."""
        space = _SPACE.match(self._text, self.at) if spaced else None
        match = re.compile(expression).match(self._text, space.end() if space else self.at)
        self.at = match.end() if match else self.at
        return match

    def word(self, *words: str) -> str | None:
        match = self.take(rf"(?:{'|'.join(words)})(?![^\s()])")
        return match[0] if match else None

    def expected(self, what: str) -> SourceError:
        found = self._text[self.skip() :].split(maxsplit=1)
        return self.error(f"expected {what}, found {found[0][:40] if found else 'the end'}")

    def error(self, cause: str, at: int | None = None) -> SourceError:
        at = self.at if at is None else at
        index = bisect_right(self._starts, at) - 1
        number, text, _ = self._lines[index]
        return SourceError(cause, self._file, number, at - self._starts[index] + 1, text)


def statements(lines: Iterable[str], file: str) -> Iterator[Statement]:
    group: list[tuple[int, str, str]] = []
    for number, line in enumerate(lines, 1):
        line = line.replace("\n", " ")
        match = _CODE.match(line)
        if code := match[0].rstrip() if match else "":
            if group and _STARTS.match(code):
                yield Statement(file, group)
                group = []
            group.append((number, line, code))
    if group:
        yield Statement(file, group)
