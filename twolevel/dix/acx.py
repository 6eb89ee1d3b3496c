"""Reads an .acx file: the characters that analysis takes in the place of others."""

from twolevel.diagnostics import Source
from twolevel.dix.xml import Reader

_ELEMENTS = ("analysis-chars", "char", "equiv-char")


def parse_acx(source: Source) -> dict[str, list[str]]:
    reader = _Reader(source)
    reader.run()
    return {char: sorted(others - {char}) for char, others in reader.found.items() if others}


class _Reader(Reader):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.found: dict[str, set[str]] = {}
        self._depth = 0
        self._others: set[str] = set()
        self.start, self.end, self.text = self._start, self._end, lambda _: None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if self._depth and (name,) != _ELEMENTS[self._depth : self._depth + 1]:
            raise self.error(f"<{name}> cannot stand inside <{_ELEMENTS[self._depth - 1]}>")
        if self._depth:
            value = self.attribute(name, attributes, "value")
            if len(value) > 1:
                raise self.error(f'the value must be one character, not "{value}"')
            if name == "char":
                self._others = self.found.setdefault(value, set())
            else:
                self._others.add(value)
        self._depth += 1

    def _end(self, name: str) -> None:
        self._depth -= 1
